// Helpers for reading other tools' JSON, whose shape cannot be trusted.
import * as v from 'valibot';
import { verbatimObject } from '../../io/json';

export type Fields = Record<string, unknown>;

/** Scripts may write a number in quotes. */
export const numeric = v.pipe(
  v.unknown(),
  v.transform((value) =>
    typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value,
  ),
  v.number(),
);

export const wholeNumber = v.pipe(numeric, v.safeInteger('must be a whole number'));

export const offset = v.pipe(wholeNumber, v.minValue(0, 'must not be negative'));

/** Accepts a string or a number, since tools write ids and labels as either. */
export const nameOrNumber = v.pipe(v.union([v.string(), v.number()]), v.transform(String));

export function isObject(value: unknown): value is Fields {
  return v.is(verbatimObject, value);
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Returns the first value that is a number or a non-empty string, as a string. */
export function firstName(...values: unknown[]): string | undefined {
  const names = values.filter((value) => typeof value === 'string' || typeof value === 'number');
  return names.map(String).find((name) => name !== '');
}

export function omit(fields: Fields, ...keys: string[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));
}

export function isEmpty(value: unknown): boolean {
  return typeof value === 'object'
    ? Object.keys(value ?? {}).length === 0
    : value === undefined || value === '';
}

export function withoutEmpty<Value extends object>(value: Value): Partial<Value> {
  const entries = Object.entries(value).filter(([, field]) => !isEmpty(field));
  return Object.fromEntries(entries) as Partial<Value>;
}
