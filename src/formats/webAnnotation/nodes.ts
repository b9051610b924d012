// JSON-LD helpers. Most values may be single or an array, and an id or an object. Contexts are
// never fetched.
import { isObject, type Fields } from '../common/fields';

export function valuesOf(value: unknown): unknown[] {
  if (value === undefined || value === null) {
    return [];
  }
  return Array.isArray(value) ? value : [value];
}

/** Returns the first non-empty string. */
export function firstString(...values: unknown[]): string | undefined {
  return values
    .flatMap(valuesOf)
    .find((each): each is string => typeof each === 'string' && !!each);
}

/** Expands a bare id to an object with that id. */
export function asObject(value: unknown): Fields {
  return isObject(value) ? value : { id: value };
}

export function idOf(value: unknown): string | undefined {
  const node = asObject(value);
  return firstString(node.id, node['@id']);
}

/** Returns vocabulary terms without their "oa:" prefix or namespace URL. */
export function termsOf(value: unknown): string[] {
  return valuesOf(value).flatMap((each) => idOf(each)?.replace(/^.*[:#/]/s, '') ?? []);
}

export function typesOf(node: Fields): string[] {
  return termsOf(node.type ?? node['@type']);
}

export function isA(node: Fields, ...types: string[]): boolean {
  return typesOf(node).some((type) => types.includes(type));
}

/** Returns a node's embedded text. Hypothesis and Open Annotation use their own keys for it. */
export function embeddedText({ value, text, chars }: Fields): string | undefined {
  return [value, text, chars].find((each) => typeof each === 'string');
}
