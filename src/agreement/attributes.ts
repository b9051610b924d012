// The attributes on which annotators are compared.
import { looksLikeAttribute } from '../formats/attributeFields';
import { isObject } from '../formats/common/fields';
import { isFormatNamespace } from '../formats/metadataNames';
import type { Attributes, Mention } from '../model/mention';
import type { Scheme } from '../model/scheme';
import { compareText } from '../util/strings';

/**
 * The values that are not the default, sorted by name. Where no scheme declares an attribute, its
 * default is "false". A user's own metadata counts too.
 */
export function attributesOf(mention: Mention, scheme?: Scheme): Attributes {
  const defaultOf = (name: string) =>
    (scheme?.attributes.find((one) => one.name === name) ?? { default: 'false' }).default;
  const entries = Object.entries({ ...inOwnMetadata(mention), ...mention.attributes });
  const set = entries.filter(([name, value]) => value !== defaultOf(name));
  return Object.fromEntries(set.sort(([a], [b]) => compareText(a, b)));
}

function inOwnMetadata({ metadata = {} }: Mention): Attributes {
  const entries = Object.entries(metadata)
    .filter(([namespace]) => !isFormatNamespace(namespace))
    .flatMap((entry) => (isObject(entry[1]) ? Object.entries(entry[1]) : [entry]))
    .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)])
    .filter(([name, value]) => value !== 'null' && looksLikeAttribute(name, value));
  return Object.fromEntries(entries) as Attributes;
}

/** Formats attributes as in "Negated, Severity: mild". */
export function describeAttributes(attributes: Attributes): string {
  return Object.entries(attributes)
    .map(([name, value]) => (value === 'true' ? name : `${name}: ${value}`))
    .join(', ');
}
