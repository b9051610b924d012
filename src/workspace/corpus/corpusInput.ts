// Reads one file of a corpus as what it is: annotations, many texts, a page or one text.
import { formatNamed } from '../../formats/registry';
import { mentionTable } from '../../formats/mentionTable';
import { placePending } from '../../formats/modelOutput/place';
import { whyUnknown } from '../../formats/nearestFormat';
import { neleval } from '../../formats/neleval';
import { isSidecar, SIDECAR_SUFFIX } from '../../formats/sidecar';
import { isHtml, structureOf } from '../../formats/structure';
import { textCorpusReader, type Reader } from '../../formats/textCorpus';
import { idOfFile, markupOfFile, type Document } from '../../model/document';
import { htmlToText, isHtmlFile } from '../../text/html';
import type { Input } from '../../io/input';
import { checkWellFormed } from '../../io/xml';
import { isXmlText } from '../../text/xml/prolog';
import { fileError, InputError } from '../../util/problems';
import {
  formatOfInput,
  isTextFile,
  looseFormatOf,
  PLAIN_TEXT,
  type CorpusOptions,
} from './corpusFiles';
import { isFile } from '../../io/files';
import { readTextDocument } from '../../annotations/textDocument';
import { withSchemeClasses } from './markupClasses';

const NOT_PROSE = {
  JSON: 'this is JSON in no known format; a corpus has a record for each text, with the key "text"',
  XML: 'this is XML in no known format, and its tags are no text; only TEI and JATS are read as texts',
  'a table':
    'this is a table with no column of texts or of offsets; head them "text", or "start" and "end"',
};

/**
 * `name` is the file's path within the corpus. In a folder, a refused file is skipped; a file that
 * was named itself throws.
 */
export async function* readInput(
  input: Input,
  name: string,
  options: CorpusOptions,
  { inFolder = false } = {},
): AsyncGenerator<Document> {
  const hasSidecar = input.path !== undefined && (await isFile(input.path + SIDECAR_SUFFIX));
  const acceptsText = options.acceptPlainText && (!inFolder || isTextFile(name));
  const isPage = isHtmlFile(name) || (isHtml(input.head) && !markupOfFile(name));
  // A sidecar's decisions were made in the file as it is, markup and all.
  if (acceptsText && !options.format && !hasSidecar && isPage) {
    const id = isHtmlFile(name) ? name : idOfFile(name);
    yield { id, text: htmlToText(await input.text()), sections: [], mentions: [] };
    return;
  }
  if (isXmlText(input.head) && [undefined, PLAIN_TEXT, 'tei'].includes(options.format)) {
    yield* readXmlText(input, name, options, { hasSidecar, inFolder });
    return;
  }
  const isText = options.format === PLAIN_TEXT || (hasSidecar && input.head.trim() === '');
  const mayHoldTexts = !hasSidecar && (!inFolder || options.acceptPlainText === true);
  const mayBeAnswer = !hasSidecar && (!inFolder || options.side === 'system');
  const found = isText ? undefined : readerOf(input, options, { mayHoldTexts, mayBeAnswer });
  // A sidecar outweighs numbers that only look like a table of mentions.
  const isDecidedProse =
    hasSidecar && !options.format && found === mentionTable && !structureOf(name, input.head);
  const reader = isDecidedProse ? undefined : found;
  if (reader) {
    if (hasSidecar) {
      // A corpus file is often a .txt, so someone may have made a decision in it in the editor.
      input.warn(undefined, `read as ${reader.name}; its sidecar is read only if you name it`);
    }
    const documents = (options.textsOnly && reader.readTexts?.(input)) || reader.read(input);
    for await (const document of documents) {
      const isWaiting =
        options.keepsPending && (document.text === undefined || input.side === 'system');
      yield document.pending && !isWaiting
        ? placePending(document, document.text, input)
        : document;
    }
    return;
  }
  const refusal = isText || hasSidecar ? undefined : refusalOf(input, acceptsText);
  if (refusal === undefined) {
    yield await readTextDocument(input, name, options);
    return;
  }
  await input.close();
  if (!inFolder) {
    throw new InputError(input.name, 1, refusal);
  }
  // In a folder of gold data, a text without a sidecar has not been annotated yet.
  if (acceptsText) {
    input.skip(undefined, refusal);
  }
}

/** TEI or JATS. Decisions are read even from a file that an edit has broken. */
async function* readXmlText(
  input: Input,
  name: string,
  options: CorpusOptions,
  { hasSidecar, inFolder }: { hasSidecar: boolean; inFolder: boolean },
): AsyncGenerator<Document> {
  const document = await readTextDocument(input, name, options);
  try {
    checkWellFormed(input.name, document.text ?? '');
  } catch (error) {
    const { problem } = fileError(input.name, error);
    if (!hasSidecar && !inFolder) {
      throw error;
    }
    options.report(hasSidecar ? { ...problem, severity: 'warning' } : problem);
    if (!hasSidecar) {
      return;
    }
  }
  yield await withSchemeClasses(document);
}

function readerOf(
  input: Input,
  options: CorpusOptions,
  { mayHoldTexts, mayBeAnswer }: { mayHoldTexts: boolean; mayBeAnswer: boolean },
): Reader | undefined {
  const named = formatNamed(options.format ?? '');
  const format = named ?? formatOfInput(input);
  const asAnswer = () => (mayBeAnswer ? looseFormatOf(input, options) : undefined);
  // A table of texts may have numbers in its second and third column, as neleval's files do.
  const isOpen = named
    ? named === mentionTable && !named.detect(input.head)
    : !format || format === neleval;
  const known = (mayHoldTexts && isOpen && textCorpusReader(input)) || format;
  // A system's output is expected to hold more than texts.
  return format || options.side !== 'system' ? (known ?? asAnswer()) : (asAnswer() ?? known);
}

/**
 * Returns the reason why a file in no known format cannot be read as plain text, if there is one.
 */
function refusalOf(input: Input, acceptsText: boolean | undefined): string | undefined {
  const { name, head } = input;
  if (isSidecar(head)) {
    return `these decisions need their text: name the file TEXT${SIDECAR_SUFFIX}, beside TEXT`;
  }
  if (!acceptsText) {
    return whyUnknown(input);
  }
  const structure = input.isSheet ? 'a table' : structureOf(name, head);
  return (
    structure && `${NOT_PROSE[structure]}. To read it as one text all the same, use --from text`
  );
}
