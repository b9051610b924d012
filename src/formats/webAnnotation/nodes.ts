// JSON-LD lets most values be one or many, and a name or an object. No context is ever fetched.
import { isObject, type Fields } from '../common/fields';

export function valuesOf(value: unknown): unknown[] {
  if (value === undefined || value === null) {
    return [];
  }
  return Array.isArray(value) ? value : [value];
}

/** The first that is a string with something in it. */
export function firstString(...values: unknown[]): string | undefined {
  return values
    .flatMap(valuesOf)
    .find((each): each is string => typeof each === 'string' && !!each);
}

/** A name stands for the object with that id. */
export function asObject(value: unknown): Fields {
  return isObject(value) ? value : { id: value };
}

export function idOf(value: unknown): string | undefined {
  const node = asObject(value);
  return firstString(node.id, node['@id']);
}

/** Terms of the vocabulary, without "oa:" or its address. */
export function termsOf(value: unknown): string[] {
  return valuesOf(value).flatMap((each) => idOf(each)?.replace(/^.*[:#/]/s, '') ?? []);
}

export function typesOf(node: Fields): string[] {
  return termsOf(node.type ?? node['@type']);
}

export function isA(node: Fields, ...types: string[]): boolean {
  return typesOf(node).some((type) => types.includes(type));
}

/** Text within the file. Hypothesis and Open Annotation have keys of their own for it. */
export function embeddedText({ value, text, chars }: Fields): string | undefined {
  return [value, text, chars].find((each) => typeof each === 'string');
}
