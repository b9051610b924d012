// Rebuilds the text from the sentences' offsets, and locates each row in it.
import type { Sentence } from '../../model/document';
import type { Input } from '../../io/input';
import type { Span } from '../../text/span';
import { blanks, MAX_PADDING } from '../common/padding';
import { unescape } from './cells';
import { isPartOfToken, type Row, type WrittenSentence } from './parse';

/** A row whose span refers to the rebuilt text, and whose word is unescaped. */
export interface PlacedRow extends Row {
  /** The token's number in the document. A part of a token has that token's number. */
  tokenNumber: number;
}

interface SheetText {
  text: string;
  sentences: Sentence[];
  rows: PlacedRow[];
}

const MISPLACED =
  'the offsets do not count UTF-16 units from the start of the document; tokens are found by their words';

/**
 * The file omits the text between sentences, so gaps are filled with spaces and a final line break.
 */
export function textOf(written: WrittenSentence[], input: Input): SheetText {
  const result: SheetText = { text: '', sentences: [], rows: [] };
  let padding = 0;
  for (const sentence of written) {
    const content = contentOf(sentence);
    const isFirst = result.text === '';
    const wanted = writtenStart(sentence, content) - result.text.length;
    const gap = wanted >= 0 && padding + wanted <= MAX_PADDING ? wanted : Number(!isFirst);
    padding += gap;
    result.text += blanks(gap, !isFirst);

    const origin = result.text.length;
    result.text += content;
    const metadata = sentence.id === undefined ? undefined : { webanno: { id: sentence.id } };
    result.sentences.push({ start: origin, end: result.text.length, metadata });
    addRows(sentence.rows, { content, origin }, result.rows, input);
  }
  return result;
}

function contentOf({ lines, rows }: WrittenSentence): string {
  return lines.length > 0 ? lines.join('\n') : joinWords(rows.filter((row) => !isPartOfToken(row)));
}

/** Joins words, with a space wherever the offsets leave a gap. */
export function joinWords(rows: Row[]): string {
  return rows
    .map(({ word, start }, index) =>
      index > 0 && start !== rows[index - 1].end ? ` ${word}` : word,
    )
    .join('');
}

/** Returns a sentence's start offset, allowing for leading spaces that no token covers. */
function writtenStart({ rows }: WrittenSentence, content: string): number {
  const first = rows.at(0);
  return first ? first.start - Math.max(0, content.indexOf(first.word)) : -1;
}

/** A sentence's text, and where it starts in the document. */
interface Passage {
  content: string;
  origin: number;
}

function addRows(rows: Row[], passage: Passage, placed: PlacedRow[], input: Input): void {
  let tokenNumber = placed.at(-1)?.tokenNumber ?? 0;
  let token: Span = { start: passage.origin, end: passage.origin };
  // How far the last token was from its offsets. The next rows probably have the same shift.
  let shift = 0;
  for (const row of rows) {
    const isPart = isPartOfToken(row);
    const expected = row.start + shift;
    const found = findWord(row.word, passage, expected, isPart ? token.start : token.end);
    const { start, word } = found ?? { start: expected, word: row.word };
    const span = { start, end: start + word.length };
    if (!found) {
      input.warnOnce(row.line, 'a token is not in the text of its sentence');
    } else if (span.start !== row.start || span.end !== row.end) {
      input.warnOnce(row.line, MISPLACED);
    }
    if (!isPart) {
      tokenNumber++;
      token = found ? span : token;
      shift = start - row.start;
    }
    placed.push({ ...row, ...span, word, tokenNumber });
  }
}

/**
 * Finds a word at its expected offset, or else at its next occurrence. Only some versions escape
 * words.
 */
function findWord(written: string, { content, origin }: Passage, expected: number, from: number) {
  const spellings = [written, unescape(written)];
  const isExpected = (word: string) =>
    expected >= origin && content.startsWith(word, expected - origin);
  const exact = spellings.find(isExpected);
  if (exact !== undefined && (expected >= from || exact === '')) {
    return { start: expected, word: exact };
  }
  return spellings
    .map((word) => ({ start: origin + content.indexOf(word, from - origin), word }))
    .find(({ start }) => start >= origin);
}
