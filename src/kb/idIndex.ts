import { addTo } from '../text/collections';
import type { Concept } from './concept';
import { compactIri, splitId, type IdParts } from './ids';
import { findKey, packGroups, type PackedKeys } from './packed';

/** From the local part of each id and alternative id, in lower case, to the concepts that have it. */
export interface IdIndex {
  keys: PackedKeys;
  starts: Uint32Array;
  concepts: Uint32Array;
  /** The prefixes that the sources declare, each with the address it stands for. */
  prefixes: [string, string][];
}

/** Indexes the ids that `idsOf` gives for each concept. */
export function buildIdIndex(
  concepts: readonly Concept[],
  idsOf: (concept: Concept) => string[],
  prefixes: IdIndex['prefixes'] = [],
): IdIndex {
  const groups = new Map<string, number[]>();
  concepts.forEach((concept, index) => {
    for (const key of idsOf(concept).map(indexKey)) {
      if (groups.get(key)?.at(-1) !== index) {
        addTo(groups, key, index);
      }
    }
  });
  const { keys, starts, values } = packGroups(groups);
  return { keys, starts, concepts: new Uint32Array(values), prefixes };
}

function indexKey(id: string): string {
  // UTF-8 has one replacement for all lone surrogates, and keys must stay distinct once packed.
  return splitId(id)
    .local.toLowerCase()
    .replace(/\p{Cs}/gu, '\ufffd');
}

/** The concepts that have an id with this local part, in any case and under any prefix. */
export function conceptsWithLocalId(index: IdIndex, id: string): number[] {
  const key = findKey(index.keys, indexKey(id));
  return key === undefined
    ? []
    : [...index.concepts.subarray(index.starts[key], index.starts[key + 1])];
}

/** The one concept that has this id, which may be written with a prefix that its source declares. */
export function lookUpId(
  index: IdIndex,
  id: string,
  conceptAt: (index: number) => Concept,
): number | undefined {
  const having = (exact: string) =>
    conceptsWithLocalId(index, exact).filter((candidate) => conceptAt(candidate).id === exact);
  const expanded = new Set(
    index.prefixes
      .filter(([prefix]) => id.startsWith(`${prefix}:`))
      .flatMap(([prefix, address]) => having(compactIri(address + id.slice(prefix.length + 1)))),
  );
  if (expanded.size === 1 && having(id).length === 0) {
    return [...expanded][0];
  }
  return closestReading(index, id, conceptAt);
}

/**
 * The closer reading wins: as written, then under an equal prefix,
 * then with a prefix on one side only; and in each, a main id before an alternative one.
 */
function closestReading(
  index: IdIndex,
  id: string,
  conceptAt: (index: number) => Concept,
): number | undefined {
  const wanted = splitId(id);
  const candidates = conceptsWithLocalId(index, id);
  const readings = [
    (other: string) => other === id,
    (other: string) => agree(wanted, splitId(other), (a, b) => a.namespace === b.namespace),
    (other: string) => agree(wanted, splitId(other), mayShareNamespace),
  ];
  for (const fits of readings) {
    const asMain = candidates.filter((candidate) => fits(conceptAt(candidate).id));
    const asAlternative = candidates.filter((candidate) =>
      conceptAt(candidate).alternativeIds.some(fits),
    );
    // A term that was merged away often stays behind as obsolete, beside its heir's alternative id.
    const current = [asMain, asAlternative].map((found) =>
      found.filter((candidate) => !conceptAt(candidate).obsolete),
    );
    const found = [...current, asMain, asAlternative].find(({ length }) => length > 0);
    if (found) {
      return found.length === 1 ? found[0] : undefined;
    }
  }
  return undefined;
}

function agree(a: IdParts, b: IdParts, test: (a: IdParts, b: IdParts) => boolean): boolean {
  return a.local === b.local && test(a, b);
}

/** One is bare, or is an address that names the other's prefix, as …/onto/yso/p1 does yso:p1. */
function mayShareNamespace(a: IdParts, b: IdParts): boolean {
  const names = (url: IdParts, curie: IdParts) =>
    url.isUrl && url.namespace.split(/[./#]/).includes(curie.namespace);
  return a.namespace === '' || b.namespace === '' || names(a, b) || names(b, a);
}
