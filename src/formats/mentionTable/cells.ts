// Values as spreadsheets and data frames save them.
import type { Link } from '../../model/mention';
import { shorten } from '../../util/strings';
import { isNumber, splitCells } from '../columns';
import { parseLink } from '../links';

const MAX_NUMBER_LENGTH = 30;
const GROUPED = /^[1-9]\d{0,2}([,.'’\s])\d{3}(\1\d{3})*$/;
const ZERO_DECIMALS = /[.,]0+$/;

/** "1.000" is a thousand, unless every number of its column has such decimals. */
export function hasDecimals(cells: string[]): boolean {
  return cells.every((cell) => isMissing(cell) || ZERO_DECIMALS.test(cell));
}

/** Reads 1234 from "1234.0", "1,234", "1.234,00", "1 234" and "1.234E+3" too. */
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

/** A data frame saves the id 1 as "1.0". Beside "1.1" or "V58.6", though, that is an id as it is. */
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

/** Between tabs, quotes are a value's own, unless they stand around every cell that is no number. */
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

/** An empty cell, or what R, pandas, Excel and databases write for one. */
export function isMissing(cell: string): boolean {
  return /^(|#?N\/A|NA|nan|NaN|<NA>|\\N)$/.test(cell);
}

/** Such as D1, J45 or EX:7. Unlike a longer id, it could be something else. */
export function isShortCode(cell: string): boolean {
  return /^[A-Za-z]{1,10}[:_-]?\d[\w.]*$/.test(cell);
}

/** A list as Python, JSON and R write it. */
const LIST = /^(?:\[(.*)\]|\{(.*)\}|c\((.*)\)|\((['"].*)\))$/s;
const LIST_ITEM = /'([^']*)'|"([^"]*)"|([\w:.-]+)/g;

/** The link in a cell, if it has one, or why it cannot be read. */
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
