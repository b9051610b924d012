import type { Document } from '../../model/document';
import { addTo } from '../../util/collections';
import { compareText } from '../../util/strings';
import { categories, countValues, type Feature, isUniform, numbers, selectRows } from './features';

type Leaf = string | number | boolean;

/**
 * Turns document metadata into features. Readers also store bookkeeping in metadata; such fields
 * are filtered out by their values, so this code need not know any format.
 */
export function metadataFeatures(idOfRow: string[], documents: Iterable<Document>): Feature[] {
  // Documents with the same id count as one.
  const places = new Map<string, number>();
  const fields = new Map<string, [place: number, value: Leaf][]>();
  for (const { id, metadata } of documents) {
    const place = places.get(id) ?? places.size;
    places.set(id, place);
    leavesOf(metadata, 'document').forEach(([name, value]) => addTo(fields, name, [place, value]));
  }
  const rows = idOfRow.map((id) => places.get(id));
  return [...fields]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, entries]) => ({ name, byPlace: new Map(entries) }))
    .filter(({ byPlace }) => sortsDocuments([...byPlace.values()], places.size))
    .map(({ name, byPlace }) => {
      const values = Array.from(places.values(), (place) => byPlace.get(place));
      return selectRows(featureOf(name, values), rows);
    });
}

/**
 * Whether a field usefully groups documents. A constant field does not. Nor does one that is mostly
 * unique, such as a title or an id, unless it holds fractional numbers (a measurement).
 */
function sortsDocuments(values: Leaf[], documentCount: number): boolean {
  if (values.length === documentCount && isUniform(values)) {
    return false;
  }
  const isMeasured =
    values.every((value) => typeof value === 'number') && !values.every(Number.isInteger);
  const unshared = [...countValues(values).values()].filter((count) => count === 1).length;
  return isMeasured || unshared <= values.length / 2;
}

function featureOf(name: string, values: (Leaf | undefined)[]): Feature {
  if (values.every((value) => value === undefined || typeof value === 'number')) {
    return numbers(name, values);
  }
  const texts = values.map((value) => value?.toString());
  return categories(name, texts);
}

/** Flattens nested objects into paths and primitive values. Arrays and spans are skipped. */
function leavesOf(value: unknown, path: string): [string, Leaf][] {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') {
    return [[path, value]];
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value) || isSpan(value)) {
    return [];
  }
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, `${path}.${key}`));
}

function isSpan({ start, end }: { start?: unknown; end?: unknown }): boolean {
  return typeof start === 'number' && typeof end === 'number';
}
