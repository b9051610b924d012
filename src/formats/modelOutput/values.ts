// Tests for the values in a model's output.
import { looksLikeId } from '../common/toolExports';
import { looksLikeCode } from '../linkFields';

/** Returns a number, also from a string: scripts save NumPy's numbers with `default=str`. */
export function numberOf(value: unknown): number | undefined {
  const isNumeral = typeof value === 'string' && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value);
  return typeof value === 'number' || isNumeral ? Number(value) : undefined;
}

export function isNumber(value: unknown): boolean {
  return numberOf(value) !== undefined;
}

export function isWhole(value: unknown): boolean {
  return Number.isSafeInteger(numberOf(value));
}

export function isString(value: unknown): value is string {
  return typeof value === 'string';
}

export function isFilled(value: unknown): value is string {
  return isString(value) && value.trim() !== '';
}

export function isListOf<Item>(
  value: unknown,
  test: (item: unknown) => item is Item,
): value is Item[] {
  return Array.isArray(value) && value.length > 0 && value.every(test);
}

/** Whether a string is an id, and can hardly be words. */
export function isClearId(value: string): boolean {
  return (looksLikeId(value) && /\d|^http|^NIL$/.test(value)) || looksLikeCode(value);
}

/** Whether a string has the shape of an id. So do some words, such as "p53". */
export function mayBeId(value: string): boolean {
  return isClearId(value) || /^[A-Za-z]{0,3}\d[\d.]*$/.test(value);
}

/** Whether a string is a tag such as O or B-PER. */
export function isTag(value: unknown): value is string {
  return isString(value) && /^(O|[BI]|[BIMELSU]-.+|[BI]_.+)$/.test(value);
}
