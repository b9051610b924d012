// Parses cell values as spreadsheets and data frames write them.
import type { Link } from '../../model/mention';
import { shorten } from '../../util/strings';
import { isNumber, splitCells } from '../columns';
import { parseLink } from '../links';

const MAX_NUMBER_LENGTH = 30;
const GROUPED = /^[1-9]\d{0,2}([,.'’\s])\d{3}(\1\d{3})*$/;
const ZERO_DECIMALS = /[.,]0+$/;

/** Whether every number in a column ends in zero decimals. If not, "1.000" means a thousand. */
export function hasDecimals(cells: string[]): boolean {
  return cells.every((cell) => isMissing(cell) || ZERO_DECIMALS.test(cell));
}

/** Parses a non-negative integer. Accepts "1234.0", "1,234", "1.234,00", "1 234" and "1.234E+3". */
export function parseWhole(written: string, withDecimals = false): number | undefined {
  if (written.length > MAX_NUMBER_LENGTH) {
    return undefined;
  }
  const cell = written.normalize('NFKC');
  const isGrouped = GROUPED.test(cell) && !withDecimals;
  const whole = isGrouped ? cell : cell.replace(ZERO_DECIMALS, '');
  const digits = GROUPED.test(whole) ? whole.replace(/\D/g, '') : whole.replace(',', '.');
  const value = isNumber(digits) ? Number(digits) : NaN;
  return Number.isSafeInteger(value) && value >= 0 ? value : undefined;
}

const ID_WITH_DECIMALS = /^(-?\d+)[.,]00?$/;

/**
 * Whether a data frame has saved integer ids as "1.0". False if ids such as "1.1" or "V58.6" occur.
 */
export function haveGainedDecimals(ids: string[]): boolean {
  const withDecimals = ids.filter((id) => /\d[.,]\d/.test(id));
  return withDecimals.length > 0 && withDecimals.every((id) => ID_WITH_DECIMALS.test(id));
}

export function withoutDecimals(id: string): string {
  return id.replace(ID_WITH_DECIMALS, '$1');
}

/** The two numbers of "12-17", "12:17" or "(12, 17)". */
export function splitRange(cell: string): [string, string] | undefined {
  const match = /^[([]?(\d+)\s*(?:[-–:,;]|\.\.)\s*(\d+)[)\]]?$/.exec(cell);
  return match ? [match[1], match[2]] : undefined;
}

export function parseScore(cell: string): number | undefined {
  const digits = cell.normalize('NFKC').replace(',', '.').replace(/\s?%$/, '');
  if (digits.length > MAX_NUMBER_LENGTH || !isNumber(digits)) {
    return undefined;
  }
  return Number(digits) / (cell.endsWith('%') ? 100 : 1);
}

/** Splits a TSV line. Quotes are removed only if every non-numeric cell has them. */
export function unquotedCells(line: string): string[] {
  const cells = splitCells(line);
  if (!line.includes('"')) {
    return cells;
  }
  const isQuoted = (cell: string) => /^".*"$/.test(cell);
  const areQuoted =
    cells.some(isQuoted) &&
    cells.every((cell) => isQuoted(cell) || isNumber(cell) || isMissing(cell));
  return areQuoted
    ? cells.map((cell) => (isQuoted(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell))
    : cells;
}

/** Whether a cell is empty or holds a missing-value marker of R, pandas, Excel or a database. */
export function isMissing(cell: string): boolean {
  return /^(|#?N\/A|NA|nan|NaN|<NA>|\\N)$/.test(cell);
}

/** Matches values such as D1, J45 or EX:7, which may be ids but are too short to be sure. */
export function isShortCode(cell: string): boolean {
  return /^[A-Za-z]{1,10}[:_-]?\d[\w.]*$/.test(cell);
}

/** A list as Python, JSON and R write it. */
const LIST = /^(?:\[(.*)\]|\{(.*)\}|c\((.*)\)|\((['"].*)\))$/s;
const LIST_ITEM = /'([^']*)'|"([^"]*)"|([\w:.-]+)/g;

/** Returns the link in a cell, undefined if it is empty, or an error message. */
export function parseLinkCell(cell: string): Link | undefined | string {
  const items = LIST.exec(cell)?.slice(1).join('');
  if (items === undefined) {
    const isNil = /^(nil|none|null)$/i.test(cell);
    return isMissing(cell) ? undefined : parseLink(isNil ? 'NIL' : cell);
  }
  if (/[^\s,]/.test(items.replace(LIST_ITEM, '')) || /['"], *0?\.\d/.test(items)) {
    return `a link must be an id or a list of ids, not "${shorten(cell)}"`;
  }
  const ids = Array.from(items.matchAll(LIST_ITEM), (match) => match.slice(1).join(''));
  return parseLink(ids.join('|'));
}
