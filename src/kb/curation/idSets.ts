import { trigramSimilarity } from '../../text/distance';
import { memoize } from '../../util/collections';
import { compareText } from '../../util/strings';
import { keyOf } from '../../text/words';
import { isLoose } from '../concept';
import { splitId } from '../ids';
import type { Aggregation, Sense } from '../sense';
import type { Grouping } from '../settings';
import type { Lexicon } from './lexicon';

const MIN_SIMILARITY = 0.7;
/** Pairwise comparison is too slow beyond this many concepts, and such a label is uninformative. */
const MAX_COMPARED = 200;

interface Strategy {
  aggregation: Aggregation;
  /** Gets the indexes of two concepts. */
  areEquivalent(a: number, b: number): boolean;
}

const APART: Strategy = { aggregation: 'NO_STRATEGY', areEquivalent: () => false };

function strategyFor(grouping: Grouping, senses: readonly Sense[], lexicon: Lexicon): Strategy {
  const nameOf = memoize((concept: number) => keyOf(lexicon.conceptAt(concept).name));
  const areSimilar = (a: number, b: number) =>
    trigramSimilarity(nameOf(a), nameOf(b)) > MIN_SIMILARITY;
  switch (grouping) {
    case 'none':
      return APART;
    case 'crossReferences':
      // Concepts that list a label only as a loose synonym may cite one source and yet differ.
      return senses.every(({ scope }) => isLoose(scope))
        ? APART
        : { aggregation: 'RESOLVED_BY_XREF', areEquivalent: referenceTest(lexicon) };
    case 'name':
      return { aggregation: 'CUSTOM', areEquivalent: (a, b) => nameOf(a) === nameOf(b) };
    case 'similarity':
      return senses.every(({ caseSensitive }) => caseSensitive)
        ? { aggregation: 'RESOLVED_BY_SIMILARITY', areEquivalent: areSimilar }
        : { aggregation: 'MERGED_AS_NON_SYMBOLIC', areEquivalent: () => true };
  }
}

/** Tests whether two concepts share a reference. It reads only those that have cross-references. */
function referenceTest({ concepts, conceptAt }: Lexicon): Strategy['areEquivalent'] {
  const referencesOf = memoize((concept: number) => {
    const others = concepts.hasCrossReferences(concept) ? conceptAt(concept).crossReferences : [];
    const parts = [concepts.idAt(concept), ...others].map(splitId);
    return new Set(parts.map(({ namespace, local }) => `${namespace}:${local}`));
  });
  return (a, b) => {
    if (!concepts.hasCrossReferences(a) && !concepts.hasCrossReferences(b)) {
      return false;
    }
    const ofA = referencesOf(a);
    for (const reference of referencesOf(b)) {
      if (ofA.has(reference)) {
        return true;
      }
    }
    return false;
  };
}

/**
 * Groups the concepts of one key into sets of equivalent concepts, and records the set in each
 * sense. A label with a single set is unambiguous. Concepts of different classes are never
 * equivalent.
 */
export function groupIds(senses: readonly Sense[], lexicon: Lexicon, grouping: Grouping): void {
  if (senses.every(({ concept }) => concept === senses[0].concept)) {
    mark(senses, grouping === 'none' ? 'NO_STRATEGY' : 'UNAMBIGUOUS', () => 0);
    return;
  }
  const members = [...new Set(senses.map(({ concept }) => concept))]
    .map((index) => ({ index, id: lexicon.concepts.idAt(index) }))
    .sort((a, b) => compareText(a.id, b.id))
    .map(({ index }) => index);
  const strategy = members.length > MAX_COMPARED ? APART : strategyFor(grouping, senses, lexicon);
  const classOf = (concept: number) => lexicon.conceptAt(concept).className;
  const setOf = new Map<number, number>();
  let sets = 0;
  members.forEach((member, index) => {
    const fits = (other: number) =>
      strategy.areEquivalent(other, member) && classOf(other) === classOf(member);
    const equivalent = strategy === APART ? undefined : members.slice(0, index).find(fits);
    setOf.set(member, equivalent === undefined ? sets++ : (setOf.get(equivalent) ?? 0));
  });
  mark(senses, strategy.aggregation, (concept) => setOf.get(concept) ?? 0);
}

function mark(
  senses: readonly Sense[],
  aggregation: Aggregation,
  setOf: (concept: number) => number,
) {
  for (const sense of senses) {
    sense.aggregation = aggregation;
    sense.idSet = setOf(sense.concept);
  }
}
