// Finds the attributes among the infons that hold no class, link or provenance.
import { STATUSES } from '../../model/mention';
import { attributeNameOf, looksLikeAttribute, splitFields } from '../attributeFields';
import { withoutEmpty } from '../common/fields';
import type { Extras } from './records';

/** INCEpTION's layer, BC5CDR's composites, NLM-Gene's method and PubTator 3's concept details. */
const STRUCTURAL = /^(type|CompositeRole|code|valid|biotype|normalized|accession|database)$/;

/** Moves the attributes out of the infons that are preserved in a mention's metadata. */
export function takeAttributes(extras: Extras) {
  const { infons = {}, classKey, linkKey } = extras;
  const { attributes, others } = splitFields(infons, (key, written) => {
    const value = scalarText(written);
    const isStatus = key === 'status' && STATUSES.some((status) => status === value);
    const hasRole = isStatus || STRUCTURAL.test(key) || key === classKey || key === linkKey;
    return !hasRole && looksLikeAttribute(key, value) ? value : undefined;
  });
  const notStrings = Object.entries(infons)
    .filter(([key, value]) => typeof value !== 'string' && !Object.hasOwn(others, key))
    .map(([key, value]) => [attributeNameOf(key), value] as const);
  const jsonValues = { ...extras.jsonValues, ...Object.fromEntries(notStrings) };
  return { attributes, extras: withoutEmpty({ ...extras, infons: others, jsonValues }) };
}

/** Returns an attribute's infon: the number or boolean that JSON had, unless it was changed. */
export function infonOf(name: string, value: string, { jsonValues = {} }: Extras): unknown {
  return scalarText(jsonValues[name]) === value ? jsonValues[name] : value;
}

function scalarText(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : '';
}
