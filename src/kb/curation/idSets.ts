import { trigramSimilarity } from '../../text/distance';
import { compareText } from '../../util/strings';
import { keyOf } from '../../text/words';
import type { Concept } from '../concept';
import { splitId } from '../ids';
import type { Aggregation, Sense } from '../sense';
import type { Grouping } from '../settings';

const MIN_SIMILARITY = 0.7;
/** Pairwise comparison is too slow beyond this many concepts, and such a label is uninformative. */
const MAX_COMPARED = 200;

interface Strategy {
  aggregation: Aggregation;
  areEquivalent(a: Concept, b: Concept): boolean;
}

const APART: Strategy = { aggregation: 'NO_STRATEGY', areEquivalent: () => false };

function strategyFor(grouping: Grouping, senses: readonly Sense[]): Strategy {
  switch (grouping) {
    case 'none':
      return APART;
    case 'crossReferences':
      return { aggregation: 'RESOLVED_BY_XREF', areEquivalent: shareReference };
    case 'name':
      return { aggregation: 'CUSTOM', areEquivalent: (a, b) => keyOf(a.name) === keyOf(b.name) };
    case 'similarity':
      return senses.every(({ caseSensitive }) => caseSensitive)
        ? { aggregation: 'RESOLVED_BY_SIMILARITY', areEquivalent: haveSimilarNames }
        : { aggregation: 'MERGED_AS_NON_SYMBOLIC', areEquivalent: () => true };
  }
}

function shareReference(a: Concept, b: Concept): boolean {
  const referencesOf = ({ id, crossReferences }: Concept) =>
    [id, ...crossReferences].map(splitId).map(({ namespace, local }) => `${namespace}:${local}`);
  if (a.crossReferences.length + b.crossReferences.length === 0) {
    return false;
  }
  const ofA = new Set(referencesOf(a));
  return referencesOf(b).some((reference) => ofA.has(reference));
}

function haveSimilarNames(a: Concept, b: Concept): boolean {
  return trigramSimilarity(keyOf(a.name), keyOf(b.name)) > MIN_SIMILARITY;
}

/**
 * Groups the concepts of one key into sets of equivalent concepts, and records the set in each
 * sense. A label with a single set is unambiguous. Concepts of different classes are never
 * equivalent.
 */
export function groupIds(
  senses: readonly Sense[],
  concepts: readonly Concept[],
  grouping: Grouping,
): void {
  if (senses.every(({ concept }) => concept === senses[0].concept)) {
    mark(senses, grouping === 'none' ? 'NO_STRATEGY' : 'UNAMBIGUOUS', () => 0);
    return;
  }
  const members = [...new Set(senses.map(({ concept }) => concept))];
  members.sort((a, b) => compareText(concepts[a].id, concepts[b].id));
  const strategy = members.length > MAX_COMPARED ? APART : strategyFor(grouping, senses);
  const setOf = new Map<number, number>();
  let sets = 0;
  members.forEach((member, index) => {
    const fits = (other: number) =>
      concepts[other].className === concepts[member].className &&
      strategy.areEquivalent(concepts[other], concepts[member]);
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
