import type { Mention } from '../../model/mention';
import type { Input } from '../../io/input';
import type { Span } from '../../text/span';

/** One line of a file with a token on each line. */
export interface Token {
  word: string;
  /** None if the line is faulty. */
  cells: string[];
  line: number;
  /** Whether a blank line stands before it. */
  followsBlank: boolean;
}

/** A mention by the indexes of its first and last token. */
export interface TokenMention extends Omit<Mention, 'spans' | 'status' | 'sourceLine'> {
  first: number;
  last: number;
}

/** What the columns mean in one of the formats that go by the name of CoNLL. */
export interface Layout {
  name: 'aida' | 'coreference' | 'hipe' | 'iob';
  split(line: string): string[];
  isHeader?(cells: string[]): boolean;
  /** Whether lines before the header cannot be tokens. */
  needsHeader?: boolean;
  wordOf(cells: string[]): string;
  /** Why these cells are no token's, if they are not. */
  faultOf(cells: string[]): string | undefined;
  /** Where the token stands in the original text. */
  offsetsOf?(cells: string[]): Span | undefined;
  endsSentence?(cells: string[]): boolean;
  mentionsOf(tokens: Token[], input: Input, documentId: string): TokenMention[];
}

export function splitAtTabs(line: string): string[] {
  return line.split('\t').map((cell) => cell.trim());
}

/** At tabs if there are any between the cells, and otherwise at spaces. */
export function splitAtBlanks(line: string): string[] {
  return line.trim().includes('\t') ? splitAtTabs(line.trimEnd()) : line.trim().split(/ +/);
}

export function isWholeNumber(cell = ''): boolean {
  return /^\d{1,15}$/.test(cell);
}

/** Whether rows have a start and an end, as those of a table of mentions do. */
export function haveNumberPairs(rows: string[][]): boolean {
  return holdsForMost(rows, (cells) =>
    cells.some((cell, at) => isWholeNumber(cell) && isWholeNumber(cells[at + 1])),
  );
}

/** A few damaged lines must not hide a layout. */
const MIN_FITTING_SHARE = 0.8;

export function holdsForMost<Row>(rows: Row[], test: (row: Row) => boolean): boolean {
  return rows.filter(test).length >= MIN_FITTING_SHARE * rows.length;
}
