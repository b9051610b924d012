// Tests for how a system's wrong concept relates to the right one.
import { splitId } from '../../kb/ids';
import { concatMap, groupBy } from '../../util/collections';
import { shorten } from '../../util/strings';
import type { Annotation } from '../annotations';
import type { Concepts } from '../causes/concepts';
import { areSpellings } from '../causes/idSpellings';
import { aboveChance, SIGNIFICANT } from './significance';
import { plainly } from './structure';
import type { Item, Survey, Test } from './survey';
import { commonest } from './wording';

function localIds(side: Annotation | undefined): string {
  return String(side?.ids.map((id) => splitId(id).local).sort());
}

export const otherPrefixes: Test = (survey) =>
  plainly(
    survey.errors('mislinked').filter(({ gold, system }) => localIds(gold) === localIds(system)),
    (count) => ({
      kind: 'prefixes',
      summary: `${count} of its wrong links differ from the gold's only in the prefix of the id.`,
      advice: 'If both sides mean the same vocabulary, compare ids without prefixes.',
      action: {
        kind: 'rescore',
        label: 'Score without prefixes',
        options: { ignorePrefixes: true, exactIds: false, literal: false },
      },
    }),
  );

export const otherSpellings: Test = (survey) => {
  const lowerCased = (side?: Annotation) => String(side?.ids).toLowerCase();
  const errors = survey
    .errors('mislinked')
    .filter(
      ({ gold, system }) =>
        areSpellings(lowerCased(gold), lowerCased(system)) &&
        !(survey.concepts.of(gold) && survey.concepts.of(system)),
    );
  return plainly(errors, (count) => ({
    kind: 'idSpellings',
    summary: `${count} of its wrong links differ from the gold's only in the case or encoding of the id.`,
    advice: 'Write ids as the gold does, or declare them the same.',
  }));
};

/** The prefix of an id, and the pattern of the rest, such as "D0" for "D003920". */
function formOf(id: string) {
  const { namespace, local } = splitId(id);
  return { prefix: namespace.toUpperCase(), pattern: local.replace(/\d+/g, '0') };
}

export const otherVocabulary: Test = (survey) => {
  const wrong = survey.errors('mislinked');
  const ids = new Set(
    concatMap(wrong.length > 0 ? survey.targets : [], ({ subject }) => subject.ids),
  );
  const forms = Array.from(ids, formOf);
  const prefixes = new Set(forms.map(({ prefix }) => prefix));
  // Where the gold writes no prefix, any prefix may name its vocabulary.
  const barePatterns = new Set(forms.flatMap(({ prefix, pattern }) => (prefix ? [] : pattern)));
  const isForeign = ({ prefix, pattern }: ReturnType<typeof formOf>) =>
    !prefixes.has(prefix) && !barePatterns.has(pattern);
  const foreignOf = ({ system }: Item) =>
    system?.ids
      .filter((id) => !ids.has(id))
      .map(formOf)
      .find(isForeign)?.prefix ?? '';
  const errors = survey.targets.some(({ fault }) => !fault) ? wrong.filter(foreignOf) : [];
  return plainly(errors, (count) => ({
    kind: 'otherVocabulary',
    summary: `It links ${count} mentions into a vocabulary that the gold never uses, such as ${shorten(foreignOf(commonest(errors, foreignOf)[0][0]))}.`,
    advice: "Map these ids to the gold's vocabulary. Many may then be right.",
  }));
};

export const unknownIds: Test = (survey) => {
  const { concepts } = survey;
  const isStale = (id: string) =>
    (concepts.get(id)?.obsolete ?? !concepts.get(id)) && !concepts.isInGold(id);
  const errors = survey
    .errors()
    .filter(
      ({ system, subject }) =>
        system?.ids.some(isStale) && concepts.isMeantFor(subject.mention.className),
    );
  return plainly(errors, (count) => ({
    kind: 'unknownIds',
    summary: `It gives ${count} mentions an id that is unknown to the knowledge base, or obsolete.`,
    advice: 'Have it choose among the current concepts of this knowledge base.',
  }));
};

type Relation = (right: string, chosen: string, concepts: Concepts) => boolean;

/** How many pairs of unrelated mentions are compared, to see how often a relation holds anyway. */
const CHANCE_SAMPLE = 1000;
/** A prime stride, which scatters the sample over the corpus. */
const STRIDE = 7919;

function relationTest(kind: string, holds: Relation, what: string, advice: string): Test {
  return (survey) => {
    const related = (gold?: Annotation, system?: Annotation) =>
      gold?.ids.length === 1 &&
      system?.ids.length === 1 &&
      gold.linkKey !== system.linkKey &&
      holds(gold.ids[0], system.ids[0], survey.concepts);
    const wrong = survey.errors('mislinked');
    const errors = wrong.filter(({ gold, system }) => related(gold, system));
    if (errors.length === 0) {
      return undefined;
    }
    const { gold: all } = survey.run.sides;
    let byChance = 1;
    for (let trial = 0; trial < CHANCE_SAMPLE; trial++) {
      byChance += Number(
        related(wrong[trial % wrong.length].gold, all[(trial * STRIDE) % all.length]),
      );
    }
    const rate = { hits: errors.length, size: wrong.length };
    return (
      aboveChance(rate, byChance / (CHANCE_SAMPLE + 1)) >= SIGNIFICANT &&
      plainly(errors, (count) => ({
        kind,
        summary: `It links ${count} mentions to ${what} of the gold's concept.`,
        advice,
      }))
    );
  };
}

const PREFER_SPECIFIC = 'Prefer the most specific concept that the words or the document support.';

export const parent = relationTest(
  'parent',
  (right, chosen, concepts) => concepts.isParent(chosen, right),
  'the parent',
  PREFER_SPECIFIC,
);

export const ancestor = relationTest(
  'ancestor',
  (right, chosen, concepts) => concepts.isAncestor(chosen, right),
  'a more distant ancestor',
  PREFER_SPECIFIC,
);

export const descendant = relationTest(
  'descendant',
  (right, chosen, concepts) => concepts.isAncestor(right, chosen),
  'a child or other descendant',
  'Choose a narrower concept only if the words say what narrows it.',
);

export const sibling = relationTest(
  'sibling',
  (right, chosen, concepts) => concepts.areSiblings(right, chosen),
  'a sibling',
  'Give more weight to the words that tell siblings apart, such as numbers and types.',
);

function byRank(survey: Survey): Map<number | undefined, Item[]> {
  const found = survey.measure === 'strong_link_match' ? survey.errors() : [];
  const listing = found.filter(({ system }) => system?.mention.meanings.length);
  return groupBy(listing, ({ gold }) => gold && survey.run.ranks.get(gold));
}

export const undecided: Test = (survey) =>
  plainly(
    byRank(survey)
      .get(1)
      ?.filter(({ fault }) => fault === 'missed') ?? [],
    (count) => ({
      kind: 'undecided',
      summary: `It leaves ${count} mentions unlinked although its first candidate is right.`,
      advice:
        'Let it link at a lower confidence. The F1 leaves out the wrong links that this adds.',
    }),
  );

export const secondCandidate: Test = (survey) => {
  const ranks = byRank(survey);
  const [second, third] = [2, 3].map((rank) => ranks.get(rank) ?? []);
  // In a random order, the third place is as likely as the second.
  return (
    second.length >= 2 * third.length &&
    plainly(second, (count) => ({
      kind: 'secondCandidate',
      summary: `The right concept was its second candidate for ${count} mentions.`,
      advice: 'The candidates are there, so work on their ranking.',
    }))
  );
};
