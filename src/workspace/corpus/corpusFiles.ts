// Which files of a corpus are read, and as what.
import { basename, dirname, extname, sep } from 'node:path';
import type { TextOptions } from '../../annotations/textDocument';
import type { Format } from '../../formats/format';
import { modelOutput } from '../../formats/modelOutput';
import { examine, isLikelyAnswer } from '../../formats/modelOutput/detect';
import { detectFormat, FORMATS, WRITABLE_FORMATS } from '../../formats/registry';
import { SIDECAR_SUFFIX, textFileOf } from '../../formats/sidecar';
import { textCorpusReader } from '../../formats/textCorpus';
import type { Input, InputOptions } from '../../io/input';
import type { Document } from '../../model/document';
import { fileError, InputError, type Problem, type ReportProblem } from '../../util/problems';
import { isFile } from '../../io/files';
import { archiveAt, withoutDocumentation, WORKBOOK_FILE, ZIP_FILE } from '../../io/archive';
import { filesIfFolder } from '../../io/folders';
import { openText } from './textEncoding';
import { isXmlFile, isXmlText } from '../../text/xml/prolog';

/** The name for `--from` that takes a file as plain text, whatever it looks like. */
export const PLAIN_TEXT = 'text';

export interface CorpusOptions extends TextOptions {
  /** Overrides detection. */
  format?: string;
  /** Whether a text without annotations is accepted. It is not as gold or as a system's output. */
  acceptPlainText?: boolean;
  /** The caller ignores mentions, so a text is read even if its mentions cannot be. */
  textsOnly?: boolean;
  /** In a folder, reads only the texts that have a sidecar. */
  sidecarsOnly?: boolean;
  /**
   * The caller has texts from elsewhere, and places a model's `pending` mentions itself: all of a
   * system's, and those of any other document that has no text.
   */
  keepsPending?: boolean;
}

const TEXT_FILE = /\.(txt|md|markdown|x?html?)(\.gz)?$/i;
const JSON_FILE = /\.jsonl?(\.gz)?$/i;
const RECORDS_FILE = /\.(csv|tsv|jsonl?|ndjson|xlsx)(\.gz)?$/i;
/** These files may be meant as a part of a corpus, so skipping one is reported. */
const DOCUMENT_FILE = /\.(pubtator|conll|n?xml|tei|xmi|xlsx?|ods|zip|docx?|odt|pdf|rtf)(\.gz)?$/i;
const ANNOTATION_FILE = /\.(pubtator|conll)(\.gz)?$/i;

/** Whether a file in a folder may be plain text. A table or a file of curations among texts is not. */
export function isTextFile(file: string): boolean {
  return TEXT_FILE.test(file);
}

/** Whether a document was read from a text file and its sidecar, which need not exist yet. */
export function isFromSidecar({ source }: Document): boolean {
  return source?.annotationPath?.endsWith(SIDECAR_SUFFIX) === true;
}

/** Tries the extension before the content, since a standoff file such as brat's may be empty. */
export function formatOfInput({ name, head }: Input): Format | undefined {
  const isOwnEnding = ({ hasTextApart, extension }: (typeof WRITABLE_FORMATS)[number]) =>
    hasTextApart && name.toLowerCase().endsWith(extension);
  const hasEnding = ({ endings }: Format) =>
    endings?.some((end) => name.toLowerCase().endsWith(end));
  return WRITABLE_FORMATS.find(isOwnEnding) ?? FORMATS.find(hasEnding) ?? detectFormat(head);
}

/**
 * A model's output may be as plain as a list of words or a reply with JSON in it. Such a file is read
 * as one only where annotations are expected.
 */
export function looseFormatOf({ name, head }: Input, options: CorpusOptions): Format | undefined {
  const fits = !options.acceptPlainText && examine(name, head, options.side ?? 'system').fits;
  return fits ? modelOutput : undefined;
}

type Decoding = Pick<InputOptions, 'encoding'>;

/** Opens a file just for its head. Returns the error if the file cannot be opened. */
export async function peek(file: string, { encoding }: Decoding): Promise<Input | InputError> {
  try {
    const input = await openText(file, {
      report: () => undefined,
      encoding,
      fits: holdsAnnotations,
    });
    await input.close();
    return input;
  } catch (error) {
    return fileError(file, error);
  }
}

/** Detects a file's format from its start. Undefined if the file is empty or cannot be read. */
export async function formatOfFile(
  file: string,
  options: Decoding = {},
): Promise<Format | undefined> {
  const input = await peek(file, options);
  return input instanceof InputError ? undefined : formatOfContent(input);
}

/** Like `formatOfFile`, but also finds a model's JSON that names no documents or offsets. */
export async function likelyFormatOfFile(file: string): Promise<Format | undefined> {
  const input = await peek(file, {});
  if (input instanceof InputError) {
    return undefined;
  }
  const isAnswer = () => JSON_FILE.test(file) && isLikelyAnswer(input.head);
  return formatOfContent(input) ?? (isAnswer() ? modelOutput : undefined);
}

function formatOfContent(input: Input): Format | undefined {
  const format = formatOfInput(input);
  return input.head.trim() === '' && !format?.mainFilesOf ? undefined : format;
}

/**
 * The file that is read in place of this one, as brat's a.ann is for a.txt. If the user has named a
 * format, only that one may claim it.
 */
export async function mainFileOf(
  file: string,
  exists: (path: string) => boolean | Promise<boolean> = isFile,
  options: Decoding & { format?: string } = {},
): Promise<string | undefined> {
  for (const format of FORMATS.filter(({ name }) => name === (options.format ?? name))) {
    for (const main of format.mainFilesOf?.(file) ?? []) {
      const fits =
        (await exists(main)) && ((await formatOfFile(file, options)) ?? format) === format;
      if (fits && (await formatOfFile(main, options)) === format) {
        return main;
      }
    }
  }
  return undefined;
}

/**
 * The files below a folder, or in an archive of several. `root` is the folder that holds them all,
 * so that a zipped folder gives the ids that the folder gives.
 */
export async function corpusFolderAt(path: string) {
  const archive = await archiveAt(path);
  const files = archive?.isWorkbook ? undefined : await filesIfFolder(path);
  if (!files || !archive) {
    return files && { root: path, files };
  }
  const data = withoutDocumentation(files);
  let root = dirname(data.at(0) ?? path);
  while (!data.every((file) => file.startsWith(root + sep))) {
    root = dirname(root);
  }
  return data.length > 1 ? { root, files: data } : undefined;
}

/** Whether a file or a sheet holds annotations. */
export function holdsAnnotations(input: Input): boolean {
  return formatOfContent(input) !== undefined;
}

/** The texts and the annotation files among a folder's files, whatever their extensions. */
export async function corpusFilesAmong(files: string[], options: CorpusOptions): Promise<string[]> {
  const all = new Set(files);
  const chosen: string[] = [];
  const unknown: string[] = [];
  const xmlTexts: string[] = [];
  for (const file of all) {
    const hasSidecar = all.has(file + SIDECAR_SUFFIX);
    if (file.endsWith(SIDECAR_SUFFIX)) {
      reportIfOrphan(file, all, options.report);
    } else if (options.sidecarsOnly) {
      if (hasSidecar) {
        chosen.push(file);
      }
    } else if (!hasSidecar && (await isXmlTextFile(file, options))) {
      xmlTexts.push(file);
    } else {
      const main = await mainFileOf(file, (path) => all.has(path), options);
      if (main === undefined) {
        const isRead = hasSidecar || (!whyCopy(file, all) && (await isWanted(file, options)));
        (isRead ? chosen : unknown).push(file);
      } else if (hasSidecar) {
        options.report(unreadSidecar(file, main));
      }
    }
  }
  // Beside annotated files, TEI without a sidecar has not been annotated yet. Alone, it is a corpus.
  const isAnnotated = (file: string) => !isTextFile(file) || all.has(file + SIDECAR_SUFFIX);
  const xml = options.acceptPlainText || !chosen.some(isAnnotated) ? xmlTexts : [];
  const read = new Set([...chosen, ...xml]);
  const strays = await straysToRead(unknown, chosen, all, options);
  return [...[...all].filter((file) => read.has(file)), ...strays];
}

export async function isXmlTextFile(file: string, options: Decoding = {}): Promise<boolean> {
  const input = isXmlFile(file.replace(/\.gz$/i, '')) && (await peek(file, options));
  return input !== false && !(input instanceof InputError) && isXmlText(input.head);
}

/** Says why a file is probably a second copy of what the folder holds. */
function whyCopy(file: string, all: ReadonlySet<string>): string | undefined {
  if (ZIP_FILE.test(file)) {
    return 'it is an archive, which is read only if you name it';
  }
  const saved = ['.csv', '.tsv'].map((ending) => file.replace(WORKBOOK_FILE, ending));
  const other = saved.find((table) => table !== file && all.has(table));
  return other && `${basename(other)} is beside it`;
}

/** Whether a file without a sidecar is read. With the format `text`, annotation files are not. */
async function isWanted(file: string, options: CorpusOptions): Promise<boolean> {
  if (isTextFile(file) || options.format === PLAIN_TEXT) {
    return isTextFile(file);
  }
  const input = await peek(file, options);
  if (input instanceof InputError) {
    return false;
  }
  const mayHoldTexts = options.acceptPlainText === true && RECORDS_FILE.test(file);
  const mayBeAnswer = options.side === 'system' && JSON_FILE.test(file);
  return Boolean(
    formatOfContent(input) ??
    ((mayHoldTexts && textCorpusReader(input)) || (mayBeAnswer && looseFormatOf(input, options))),
  );
}

function reportIfOrphan(sidecar: string, all: Set<string>, report: ReportProblem): void {
  if (!all.has(textFileOf(sidecar))) {
    const message = `its text, ${basename(textFileOf(sidecar))}, is missing`;
    report({ severity: 'error', file: sidecar, message });
  }
}

/**
 * The warning for a text whose sidecar is ignored, because the text belongs to an annotation file.
 */
export function unreadSidecar(text: string, main: string): Problem {
  const message = `read with ${basename(main)}; its sidecar is read only if you name it`;
  return { severity: 'warning', file: text, message };
}

/**
 * A file in no known format, but with the extension of the files that are read, is probably
 * damaged. It is read if the user named the format, and reported if not.
 */
async function straysToRead(
  unknown: string[],
  chosen: string[],
  all: ReadonlySet<string>,
  options: CorpusOptions,
) {
  const endings = new Set(chosen.filter((file) => !isTextFile(file)).map((file) => extname(file)));
  const isStray = (file: string) => endings.has(extname(file));
  if (options.format !== undefined) {
    return chosen.length === 0 ? unknown : unknown.filter(isStray);
  }
  for (const file of unknown.filter((each) => isStray(each) || DOCUMENT_FILE.test(each))) {
    const input = await peek(file, options);
    const cause =
      whyCopy(file, all) ??
      (input instanceof InputError ? input.problem.message : 'it is in no known annotation format');
    // An unreadable file with the corpus's extension is lost data. A spreadsheet may be anything.
    const isLost = (isStray(file) && input instanceof InputError) || ANNOTATION_FILE.test(file);
    options.report({
      severity: isLost ? 'error' : 'warning',
      file,
      message: `passed over, as ${cause}`,
    });
  }
  return [];
}
