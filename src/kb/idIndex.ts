import { Column } from '../util/column';
import type { Concept } from './concept';
import { groupValues, renumber } from './grouping';
import { compactIri, idKey, keyOfParts, mayBeSameId, splitId, underscoredCurie } from './ids';
import { findKey, type PackedKeys } from './packed';
import { sortKeys } from './sortKeys';
import { TextSet } from './textList';

/** Maps the lower-cased local part of each id to the concepts that have such an id. */
export interface IdIndex {
  keys: PackedKeys;
  starts: Uint32Array;
  concepts: Uint32Array;
  /** The prefixes that the sources declare, each with its IRI. */
  prefixes: [string, string][];
}

export class IdIndexBuilder {
  private readonly distinct = new TextSet();
  /** Pairs of a key's number and a concept that has it. */
  private readonly keys = new Column();
  private readonly concepts = new Column();

  /** To be called once for each concept, in order. */
  add(concept: number, ids: readonly string[]): void {
    const keys = ids.map(indexKey);
    for (const key of keys.length > 1 ? new Set(keys) : keys) {
      this.keys.push(this.distinct.add(key));
      this.concepts.push(concept);
    }
  }

  finish(prefixes: IdIndex['prefixes'] = []): IdIndex {
    const { keys, ranks } = sortKeys(this.distinct.intoList());
    const sorted = renumber(this.keys.range(), ranks);
    const { starts, values } = groupValues(sorted, this.concepts.range(), ranks.length);
    return { keys, starts, concepts: values, prefixes };
  }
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
