// Finds the regions whose scores a change of the gold can move.
import type { Document } from '../../model/document';
import { linkedIds, type Mention } from '../../model/mention';
import type { Span } from '../../text/span';
import { addTo, commonEnds, concatMap, groupBy, memoizeWeakly } from '../../util/collections';
import { documentsOf, type Corpus } from '../corpus';
import { regionOf, regionsOfEdit, type GoldVersion, type Regions } from './excerpts';

/** Where two versions differ in their mentions or in their corrections. */
export function differingRegions(before: GoldVersion, after: GoldVersion): Regions {
  const regions: Regions = new Map();
  for (const correction of unshared(before.corrections, after.corrections)) {
    if (correction.action === 'edit') {
      regionsOfEdit(correction).forEach((region) => addTo(regions, correction.document, region));
    }
  }
  for (const [id, copies] of before.original === after.original ? [] : after.original.documents) {
    const earlier = before.original.documents.get(id) ?? [];
    if (earlier !== copies) {
      // Even without a differing mention, the document may have gained or lost its only rejection.
      regions.set(id, [...(regions.get(id) ?? []), ...differingMentions(earlier, copies)]);
    }
  }
  return regions;
}

/** Returns the items of both lists that lie between their common start and their common end. */
function unshared<Item>(first: Item[], second: Item[]): Item[] {
  const [a, b] = [first, second].map((list) => list.map((item) => JSON.stringify(item)));
  const [start, end] = commonEnds(a, b);
  return [first, second].flatMap((list) => list.slice(start, list.length - end));
}

function differingMentions(before: Document[], after: Document[]): Span[] {
  const keyOf = (mention: Mention) => JSON.stringify({ ...mention, sourceLine: undefined });
  const all = [before, after].flatMap((copies, side) =>
    copies.flatMap((copy) => copy.mentions.map((_, position) => ({ copy, position, side }))),
  );
  return [...groupBy(all, ({ copy, position }) => keyOf(copy.mentions[position])).values()]
    .filter((equal) => 2 * equal.filter(({ side }) => side === 0).length !== equal.length)
    .map(([{ copy, position }]) => regionOf(copy, position));
}

/** A place where a side uses an id. */
export interface IdOccurrence {
  documentId: string;
  region: Span;
  id: string;
}

/** For each id, triples of a document's index, a start and an end, in one flat list to save memory. */
export const indexOfIds = memoizeWeakly((corpus: Corpus) => {
  const documents = documentsOf(corpus);
  const byId = new Map<string, number[]>();
  documents.forEach((document, index) =>
    document.mentions.forEach((mention, position) => {
      for (const id of linkedIds(mention)) {
        const { start, end } = regionOf(document, position);
        const places = byId.get(id);
        if (places) {
          places.push(index, start, end);
        } else {
          byId.set(id, [index, start, end]);
        }
      }
    }),
  );
  return { documentIds: documents.map(({ id }) => id), byId };
});

/** Finds these ids, as they are written, in the gold, in its corrections and in a system's output. */
export function occurrencesOf(ids: ReadonlySet<string>, gold: GoldVersion, system: Corpus) {
  const found: IdOccurrence[] = [];
  if (ids.size === 0) {
    return found;
  }
  for (const { documentIds, byId } of [gold.original, system].map(indexOfIds)) {
    for (const id of ids) {
      const places = byId.get(id) ?? [];
      for (let at = 0; at < places.length; at += 3) {
        const region = { start: places[at + 1], end: places[at + 2] };
        found.push({ documentId: documentIds[places[at]], region, id });
      }
    }
  }
  for (const edit of gold.corrections.filter((one) => one.action === 'edit')) {
    for (const id of edit.add?.ids?.filter((each) => ids.has(each)) ?? []) {
      regionsOfEdit(edit).forEach((region) =>
        found.push({ documentId: edit.document, region, id }),
      );
    }
  }
  return found;
}

type KindOf = (id: string) => string;

/** Returns the occurrences of each document that has several kinds. */
export function inMixedDocuments(all: IdOccurrence[], kindOf: KindOf): IdOccurrence[][] {
  const byDocument = groupBy(all, ({ documentId }) => documentId);
  return [...byDocument.values()].filter((own) => isMixed(own, kindOf));
}

/** Keeps those of one document's occurrences that lie among others of another kind, with no gap. */
export function whereKindsMeet(own: IdOccurrence[], kindOf: KindOf): IdOccurrence[] {
  const runs: IdOccurrence[][] = [];
  let end = -Infinity;
  for (const occurrence of own.toSorted((a, b) => a.region.start - b.region.start)) {
    if (occurrence.region.start > end) {
      runs.push([occurrence]);
    } else {
      runs[runs.length - 1].push(occurrence);
    }
    end = Math.max(end, occurrence.region.end);
  }
  return concatMap(runs, (run) => (isMixed(run, kindOf) ? run : []));
}

function isMixed(some: IdOccurrence[], kindOf: KindOf): boolean {
  const first = some[0].id;
  return some.some(({ id }) => id !== first && kindOf(id) !== kindOf(first));
}

export function withOccurrences(regions: Regions, occurrences: IdOccurrence[]): Regions {
  const all = new Map(Array.from(regions, ([id, spans]) => [id, [...spans]]));
  occurrences.forEach(({ documentId, region }) => addTo(all, documentId, region));
  return all;
}
