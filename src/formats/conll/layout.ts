import type { Mention } from '../../model/mention';
import type { Input } from '../../io/input';
import type { Span } from '../../text/span';

/** One line of a file with a token on each line. */
export interface Token {
  word: string;
  /** Empty if the line is invalid. */
  cells: string[];
  line: number;
  /** Whether a blank line precedes the token. */
  followsBlank: boolean;
}

/** A mention by the indexes of its first and last token. */
export interface TokenMention extends Omit<Mention, 'spans' | 'status' | 'sourceLine'> {
  first: number;
  last: number;
}

/** The meaning of the columns in one CoNLL variant. */
export interface Layout {
  name: 'aida' | 'coreference' | 'hipe' | 'iob';
  split(line: string): string[];
  isHeader?(cells: string[]): boolean;
  /** Whether lines before the header cannot be tokens. */
  needsHeader?: boolean;
  wordOf(cells: string[]): string;
  /** Returns an error message if the cells are not a valid token. */
  faultOf(cells: string[]): string | undefined;
  /** Returns the token's offsets in the original text. */
  offsetsOf?(cells: string[]): Span | undefined;
  endsSentence?(cells: string[]): boolean;
  mentionsOf(tokens: Token[], input: Input, documentId: string): TokenMention[];
}

export function splitAtTabs(line: string): string[] {
  return line.split('\t').map((cell) => cell.trim());
}

/** Splits at tabs if the line has any, otherwise at spaces. */
export function splitAtBlanks(line: string): string[] {
  return line.trim().includes('\t') ? splitAtTabs(line.trimEnd()) : line.trim().split(/ +/);
}

export function isWholeNumber(cell = ''): boolean {
  return /^\d{1,15}$/.test(cell);
}

/** Whether most rows have two adjacent integers, like the offsets in a table of mentions. */
export function haveNumberPairs(rows: string[][]): boolean {
  return holdsForMost(rows, (cells) =>
    cells.some((cell, at) => isWholeNumber(cell) && isWholeNumber(cells[at + 1])),
  );
}

/**
 * The share of lines that must fit a layout, so that a few corrupt lines do not prevent detection.
 */
const MIN_FITTING_SHARE = 0.8;

export function holdsForMost<Row>(rows: Row[], test: (row: Row) => boolean): boolean {
  return rows.filter(test).length >= MIN_FITTING_SHARE * rows.length;
}
