import { addTo } from '../util/collections';
import type { Concept } from './concept';
import { compactIri, idKey, keyOfParts, mayBeSameId, splitId, underscoredCurie } from './ids';
import { findKey, type PackedKeys } from './packed';
import { packGroups } from './sortKeys';

/** Maps the lower-cased local part of each id to the concepts that have such an id. */
export interface IdIndex {
  keys: PackedKeys;
  starts: Uint32Array;
  concepts: Uint32Array;
  /** The prefixes that the sources declare, each with its IRI. */
  prefixes: [string, string][];
}

/** Indexes the ids that `idsOf` returns for each concept. */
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
  // UTF-8 encodes all lone surrogates as U+FFFD. Replacing them first keeps the packed keys
  // distinct.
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

/**
 * Resolves an id to a single concept, expanding declared prefixes. Undefined if none or several
 * fit.
 */
export function lookUpId(
  index: IdIndex,
  id: string,
  conceptAt: (index: number) => Concept,
): number | undefined {
  const having = (exact: string) =>
    conceptsWithLocalId(index, exact).filter((candidate) => conceptAt(candidate).id === exact);
  const expanded = new Set(
    index.prefixes
      .filter(([prefix]) => id.toLowerCase().startsWith(`${prefix.toLowerCase()}:`))
      .flatMap(([prefix, address]) => having(compactIri(address + id.slice(prefix.length + 1)))),
  );
  if (expanded.size === 1 && having(id).length === 0) {
    return [...expanded][0];
  }
  return closestMatch(index, id, conceptAt);
}

/**
 * Tries the id as written, then in other spellings, then with a prefix on only one side. At each
 * stage, a main id wins over an alternative id.
 */
function closestMatch(
  index: IdIndex,
  id: string,
  conceptAt: (index: number) => Concept,
): number | undefined {
  const key = idKey(id);
  const candidates = candidatesFor(index, id);
  const tests = [
    (other: string) => other === id,
    (other: string) => idKey(other) === key,
    (other: string) => mayBeSameId(id, other),
  ];
  for (const fits of tests) {
    const asMain = candidates.filter((candidate) => fits(conceptAt(candidate).id));
    const asAlternative = candidates.filter((candidate) =>
      conceptAt(candidate).alternativeIds.some(fits),
    );
    // A merged term often remains as an obsolete concept, while its replacement has it as an
    // alternative id.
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

/** Looks up both EFO:1 and EFO_1, which may be the same id although their local parts differ. */
function candidatesFor(index: IdIndex, id: string): number[] {
  const curie = underscoredCurie(splitId(id));
  const other = curie ? keyOfParts(curie) : id.replace(/^(\w+):(?=\w+$)/, '$1_');
  const found = conceptsWithLocalId(index, id);
  return other === id ? found : [...new Set([...found, ...conceptsWithLocalId(index, other)])];
}
