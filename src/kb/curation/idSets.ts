import { trigramSimilarity } from '../../text/distance';
import { memoizeWeakly } from '../../util/collections';
import { compareText } from '../../util/strings';
import { keyOf } from '../../text/words';
import type { Concept } from '../concept';
import { splitId } from '../ids';
import type { Aggregation, Sense } from '../sense';
import type { Grouping } from '../settings';
import type { Lexicon } from './lexicon';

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

const referencesOf = memoizeWeakly(
  ({ id, crossReferences }: Concept) =>
    new Set(
      [id, ...crossReferences].map(splitId).map(({ namespace, local }) => `${namespace}:${local}`),
    ),
);

function shareReference(a: Concept, b: Concept): boolean {
  if (a.crossReferences.length + b.crossReferences.length === 0) {
    return false;
  }
  const ofA = referencesOf(a);
  return [...referencesOf(b)].some((reference) => ofA.has(reference));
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
  { concepts, conceptAt }: Lexicon,
  grouping: Grouping,
): void {
  if (senses.every(({ concept }) => concept === senses[0].concept)) {
    mark(senses, grouping === 'none' ? 'NO_STRATEGY' : 'UNAMBIGUOUS', () => 0);
    return;
  }
  const members = [...new Set(senses.map(({ concept }) => concept))]
    .map((index) => ({ index, id: concepts.idAt(index) }))
    .sort((a, b) => compareText(a.id, b.id))
    .map(({ index }) => index);
  const strategy = members.length > MAX_COMPARED ? APART : strategyFor(grouping, senses);
  const compared = strategy === APART ? [] : members.map(conceptAt);
  const setOf = new Map<number, number>();
  let sets = 0;
  members.forEach((member, place) => {
    const own = compared[place];
    const first = compared.findIndex(
      (other) =>
        other === own || (other.className === own.className && strategy.areEquivalent(other, own)),
    );
    setOf.set(member, first < 0 || first === place ? sets++ : (setOf.get(members[first]) ?? 0));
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
