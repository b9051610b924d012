// Values as spreadsheets and data frames save them.
import type { Link } from '../../model/mention';
import { isNumber } from '../columns';
import { parseLink } from '../links';

const MAX_NUMBER_LENGTH = 30;
const GROUPED = /^[1-9]\d{0,2}([,.'’\s])\d{3}(\1\d{3})*$/;
const ZERO_DECIMALS = /[.,]0+$/;

/** "1.000" is a thousand, unless every number of its column has such decimals. */
export function hasDecimals(cells: string[]): boolean {
  return cells.every((cell) => cell === '' || ZERO_DECIMALS.test(cell));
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

export function parseLinkCell(cell: string): Link | undefined {
  if (/^(#?N\/A|NA|nan|NaN|<NA>)$/.test(cell)) {
    return undefined;
  }
  return /^(nil|none|null|--NME--)$/i.test(cell) ? { kind: 'nil' } : parseLink(cell);
}
