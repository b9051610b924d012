import type { Document } from '../../model/document';
import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { firstLines, type WritableFormat } from '../format';
import { placeMentions, type WrittenMention } from '../placing';
import { aida, looksLikeAida } from './aida';
import { blocksOf, startOfDocument, type Block } from './blocks';
import { coreference } from './coreference';
import { exported, isExported, writeIob } from './exported';
import { hipeLayout } from './hipe';
import { iobLayout } from './iob';
import { findIobColumns } from './iobColumns';
import { haveNumberPairs, holdsForMost, splitAtBlanks, type Layout } from './layout';
import { spreadsheetSplit } from './separators';
import { textOf } from './text';

/** Enough lines to include some mentions, and few enough to check on every file that is opened. */
const SAMPLE_LINES = 2000;

/** Formats with one token on each line. The text is rebuilt from the tokens. */
export const conll: WritableFormat = {
  name: 'conll',
  title: 'CoNLL or IOB',
  extension: '.conll',
  needsText: true,
  detect: (head) => findLayout(head) !== undefined,
  read,
  write: writeIob,
};

function findLayout(head: string, side?: Input['side']): Layout | undefined {
  const lines = firstLines(head, SAMPLE_LINES);
  const body = lines.filter((line) => !/^"?(#|-DOCSTART-)/.test(line));
  const start = lines.slice(0, 5).find((line) => startOfDocument(line) !== undefined);
  if (start?.includes('begin document')) {
    return holdsFor(coreference, body) ? coreference : undefined;
  }
  if (isExported(lines.at(0) ?? '', body)) {
    return exported;
  }
  const split = spreadsheetSplit(body);
  const hipe = hipeLayout(body) ?? (split && hipeLayout(body, split));
  if (hipe) {
    return hipe;
  }
  if (looksLikeAida(body)) {
    return aida;
  }
  const columns = findIobColumns(body.map(splitAtBlanks), start !== undefined, side);
  if (columns) {
    return iobLayout(columns, body);
  }
  const rows = split ? body.map(split).filter((cells) => cells.some(Boolean)) : [];
  const cellColumns = haveNumberPairs(rows) ? undefined : findIobColumns(rows, false, side);
  if (cellColumns) {
    return iobLayout(cellColumns, body, split);
  }
  return start?.startsWith('-DOCSTART-') && holdsFor(aida, body) ? aida : undefined;
}

function holdsFor(layout: Layout, lines: string[]): boolean {
  return holdsForMost(lines, (line) => layout.faultOf(layout.split(line)) === undefined);
}

async function* read(input: Input): AsyncGenerator<Document> {
  const layout = findLayout(input.head, input.side);
  if (!layout) {
    await input.close();
    const message = 'expected a token on each line, with a column of tags such as O and B-LOC';
    throw new InputError(input.name, 1, message);
  }
  for await (const block of blocksOf(input, layout)) {
    yield toDocument(block, layout, input);
  }
}

function toDocument({ id, tokens, comments }: Block, layout: Layout, input: Input): Document {
  const { text, spans, sentences } = textOf(tokens, layout, input);
  const written = layout
    .mentionsOf(tokens, input, id)
    .map(({ first, last, ...mention }): WrittenMention => {
      const span = { start: spans[first].start, end: spans[last].end };
      return {
        ...mention,
        spans: [span],
        quoted: text.slice(span.start, span.end),
        status: mention.link ? 'SELECTED' : 'TO_DISAMBIGUATE',
        sourceLine: tokens[first].line,
      };
    });
  return {
    id,
    text,
    sections: [],
    sentences,
    mentions: placeMentions(text, written, { unit: 'utf16' }, input),
    metadata: { conll: { layout: layout.name, ...(comments.length > 0 && { comments }) } },
    source: { annotationPath: input.path },
  };
}
