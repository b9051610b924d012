import type { Document } from '../../model/document';
import { addTo } from '../../util/collections';
import { compareText } from '../../util/strings';
import { categories, countValues, type Feature, isUniform, numbers, selectRows } from './features';

type Leaf = string | number | boolean;

/**
 * The fields of metadata that say what kind of document each row is in. Formats keep their own
 * bookkeeping in metadata too. It is told apart by its values, so no format needs to be known here.
 */
export function metadataFeatures(idOfRow: string[], documents: Iterable<Document>): Feature[] {
  // Copies of one document count as one.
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
 * A field that is the same throughout, as a file's layout is, sorts nothing. Nor does one that most
 * documents have to themselves, as a title or an id, unless its fractions show it to be a measurement.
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

/** The strings, numbers and truth values in nested objects, by their paths. Lists and spans have none. */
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
