// Tests for a few words or concepts that cause far more than their share of the errors.
import { concatMap, groupBy, memoize, memoizeWeakly } from '../../util/collections';
import { shorten } from '../../util/strings';
import { quoted } from '../causes/wording';
import { addingSynonyms, blockingTerms, SHORT_LIST } from './actions';
import { countOccurrences } from './occurrences';
import { MIN_ERRORS, shareOf, worstGroups, type Rate } from './significance';
import { plainly } from './structure';
import type { Draft, Item, Survey, Test } from './survey';
import { ASIDE, commonest, howMany, listed, percent, typicalOf } from './wording';

/** Up to this many groups are all reported. Of more, only a short list is. */
const WHOLE_LIST = 24;
/** A system that has a fault with a word shows it at more than a stray occurrence. */
const MIN_RATE = 0.2;
/** Groups with a smaller share of the errors are not where to start, however sure they are. */
const MIN_SHARE = 0.05;
/** How many groups a sentence names. */
const NAMED = 3;

interface Group extends Rate {
  errors: Item[];
}

/** Groups of errors, and what they are compared with. */
interface Sample {
  groups: Group[];
  whole: Rate;
  /** How many groups could have had errors. */
  groupCount: number;
}

/** `shown` has the errors of each group, the largest first. */
type Describe = (shown: Item[][], errors: Item[]) => Omit<Draft, 'errors' | 'evidence'>;

/** `rival` is the kind of finding that groups the same errors in another way. */
function draftOf({ groups, whole, groupCount }: Sample, describe: Describe, rival?: string) {
  const steady = groups.filter((group) => shareOf(group) >= MIN_RATE);
  const worst = worstGroups(steady, whole, groupCount);
  const isCut = worst.groups.length > WHOLE_LIST;
  const shown = worst.groups
    .sort((a, b) => b.hits - a.hits)
    .slice(0, isCut ? SHORT_LIST : undefined)
    .map(({ errors }) => errors);
  const errors = concatMap(shown, (same) => same);
  const draft =
    errors.length >= MIN_SHARE * whole.hits && plainly(errors, () => describe(shown, errors));
  // The rival would go on where the list was cut.
  const excludes = isCut && rival ? [rival] : [];
  return draft && { ...draft, evidence: worst.evidence, exampleCount: shown.length, excludes };
}

function recurrent(errors: Item[], keyOf: (item: Item) => string): Item[][] {
  return commonest(errors, keyOf).filter(({ length }) => length > 1);
}

type KeyOf = (item: Item) => string;

/** How many of the items that the system got right have each key. No finding changes that. */
const rightCounter = memoizeWeakly(({ targets }: Survey) =>
  memoize((keyOf: KeyOf) => {
    const counts = new Map<string, number>();
    const right = targets.filter(({ fault }) => !fault);
    right.forEach((item) => counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1));
    return { counts, total: right.length };
  }),
);

/** Compares each group of `errors` with the errors and right answers that have its key. */
function sampleOf(
  survey: Survey,
  errors: Item[],
  keyOf: KeyOf,
  groups = recurrent(errors, keyOf),
): Sample {
  if (groups.length === 0) {
    return { groups: [], whole: { hits: 0, size: 0 }, groupCount: 1 };
  }
  const right = rightCounter(survey)(keyOf);
  const wrong = groupBy(errors, keyOf);
  const sizeOf = (key: string) => (right.counts.get(key) ?? 0) + (wrong.get(key)?.length ?? 0);
  return {
    groups: groups.map((same) => ({
      errors: same,
      hits: same.length,
      size: sizeOf(keyOf(same[0])),
    })),
    whole: { hits: errors.length, size: errors.length + right.total },
    groupCount:
      right.counts.size + [...wrong.keys()].filter((key) => !right.counts.has(key)).length,
  };
}

const NOUNS = { missed: 'misses', mislinked: 'wrong links', extra: 'extra mentions' };

/** "412 of its 1,200 misses (34%)" */
function partOfAll(errors: Item[], survey: Survey, fault: keyof typeof NOUNS): string {
  const open = survey.errors(fault);
  const all = survey.items.filter((item) => item.fault === fault);
  if (errors.length === all.length) {
    return `all ${howMany(all)} of its ${NOUNS[fault]}`;
  }
  // Beside a much larger fault, the plain share would say little.
  const whole = 2 * open.length < all.length && errors.length < open.length ? open : all;
  const share = percent(errors.length / whole.length);
  return `${howMany(errors)} of its ${howMany(whole)} ${NOUNS[fault]} (${share}${whole === all ? '' : ASIDE})`;
}

/** "12 words, led by “a”, “b” and “c”, cause" */
function causing(shown: Item[][], noun: string, nameOf: (same: Item[]) => string): string {
  const names = listed(shown.slice(0, NAMED).map(nameOf));
  if (shown.length > NAMED) {
    return `${shown.length} ${noun}s, led by ${names}, cause`;
  }
  return shown.length === 1 ? `The ${noun} ${names} causes` : `The ${noun}s ${names} cause`;
}

function wordsCausing(shown: Item[][]): string {
  const areWords = shown.filter(([{ words }]) => /\s/.test(words)).length * 2 < shown.length;
  return causing(shown, areWords ? 'word' : 'phrase', (same) => quoted(typicalOf(same).words));
}

function conceptsCausing(shown: Item[][], side: 'gold' | 'system', { concepts }: Survey): string {
  return causing(shown, 'concept', ([{ [side]: one }]) =>
    (one?.ids ?? []).map((id) => shorten(concepts.nameOf(id) ?? id)).join(' + '),
  );
}

const termOf = ({ term }: Item) => term;
const linkOf = ({ subject }: Item) => subject.linkKey;
const answerOf = ({ system }: Item) => system?.linkKey ?? '';
const hasWords = ({ words }: Item) => words !== '';

export const missedWords: Test = (survey) => {
  const misses = survey.errors('missed').filter(hasWords);
  return draftOf(
    sampleOf(survey, misses, termOf),
    (shown, errors) => ({
      kind: 'missedWords',
      summary: `${wordsCausing(shown)} ${partOfAll(errors, survey, 'missed')}.`,
      advice: 'Add them to its vocabulary or its training data, or see what filters them out.',
      action: addingSynonyms(errors, survey),
    }),
    'missedConcepts',
  );
};

export const missedConcepts: Test = (survey) => {
  const misses = survey.comparesLinks ? survey.errors('missed') : [];
  return draftOf(
    sampleOf(survey, misses, linkOf),
    (shown, errors) => ({
      kind: 'missedConcepts',
      summary: `${conceptsCausing(shown, 'gold', survey)} ${partOfAll(errors, survey, 'missed')}.`,
      advice: 'Check that it knows these concepts, and under which names.',
      action: addingSynonyms(errors, survey),
    }),
    'missedWords',
  );
};

export const confusedConcepts: Test = (survey) => {
  const wrong = survey.errors('mislinked');
  const pairs = recurrent(wrong, (item) => linkOf(item) + answerOf(item));
  return draftOf(sampleOf(survey, wrong, linkOf, pairs), (shown, errors) => ({
    kind: 'confusions',
    summary: `It confuses ${shown.length > 1 ? `the same ${shown.length} pairs` : 'one pair'} of concepts in ${partOfAll(errors, survey, 'mislinked')}.`,
    advice: 'Teach it these pairs. If a pair is one thing under two ids, declare the ids the same.',
  }));
};

/** Compares groups of wrong answers with all the answers that have their concept. */
function sampleOfAnswers(survey: Survey, errors: Item[], groups: Item[][]): Sample {
  const sample = sampleOf(survey, errors, answerOf, groups);
  // Chance spreads wrong answers over rare concepts too, so each counts as more frequent than it is.
  sample.groups.forEach((group) => (group.size += sample.whole.size / sample.groupCount));
  return { ...sample, whole: { hits: errors.length, size: 2 * sample.whole.size } };
}

export const defaultConcepts: Test = (survey) => {
  const wrong = survey.errors('mislinked');
  const groups = recurrent(wrong, answerOf).filter(
    (same) => new Set(same.map(linkOf)).size >= MIN_ERRORS,
  );
  return draftOf(sampleOfAnswers(survey, wrong, groups), (shown, errors) => ({
    kind: 'defaultConcepts',
    summary: `${conceptsCausing(shown, 'system', survey)} ${partOfAll(errors, survey, 'mislinked')}, by standing in for many others.`,
    advice: 'Look for a default, a strong prior or a name that is too general.',
  }));
};

/** For output without texts. Where there are words, they say more than the concepts. */
export const extraConcepts: Test = (survey) => {
  const extras = survey.errors('extra').filter((item) => survey.comparesLinks && !hasWords(item));
  return draftOf(sampleOfAnswers(survey, extras, recurrent(extras, answerOf)), (shown, errors) => ({
    kind: 'extraConcepts',
    summary: `${conceptsCausing(shown, 'system', survey)} ${partOfAll(errors, survey, 'extra')}.`,
    advice: "Check whether the gold's guidelines cover these concepts.",
  }));
};

/** Searching the texts is the costly part, so only the commonest extras are searched for. */
const SEARCHED_TERMS = 200;

/** Frequent words attract stray mentions too, so extras are compared with occurrences in the text. */
export const extraWords: Test = (survey) => {
  const extras = survey.errors('extra').filter((item) => hasWords(item) && !item.gold);
  const found = extras.length > 0 ? rightCounter(survey)(termOf).counts : undefined;
  const common = recurrent(extras, termOf)
    .filter((same) => same.length > (found?.get(same[0].term) ?? 0))
    .slice(0, SEARCHED_TERMS);
  if (common.length === 0) {
    return undefined;
  }
  const texts = new Map(
    survey.items.map(({ subject: { document } }) => [document.id, document.text ?? '']),
  );
  const { counts, total } = countOccurrences(
    common.map((same) => typicalOf(same).words),
    texts.values(),
  );
  const groups = common.map((errors, index) => ({
    errors,
    hits: errors.length,
    size: Math.max(errors.length, counts[index]),
  }));
  const sample = { groups, whole: { hits: extras.length, size: total }, groupCount: total };
  return draftOf(sample, (shown, errors) => ({
    kind: 'extraWords',
    summary: `${wordsCausing(shown)} ${partOfAll(errors, survey, 'extra')}.`,
    advice: 'The gold mostly leaves them unmarked. Block them, unless its guidelines ask for them.',
    action: blockingTerms(errors, survey),
  }));
};
