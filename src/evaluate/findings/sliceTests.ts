// Tests whether a system does far worse on a slice of the gold than on the rest.
import { SHORT_LIST } from './actions';
import { openErrorsOf, ratesOf } from './rates';
import {
  contrast,
  isFarAbove,
  MIN_ERRORS,
  restOf,
  shareOf,
  SIGNIFICANT,
  type Rate,
} from './significance';
import type { Failure, Slice } from './slices';
import type { Draft, Survey, Test } from './survey';
import { ASIDE, commonest, howMany, percent } from './wording';

/** A slice that fails this often is beyond the system, whatever else is true of its errors. */
const NEARLY_ALWAYS = 0.95;
const MOSTLY = 0.8;
const OFTEN = 1 / 3;
/** p < 0.01, when each distinct term counts once. */
const SIGNIFICANT_BY_TERM = Math.log(100);

function measure({ members }: Slice, failure: Failure, survey: Survey) {
  const [own, totals] = [members, survey.targets].map((items) => ratesOf(items, failure, survey));
  const against = (key: keyof typeof own): [Rate, Rate] => [
    own[key],
    restOf(totals[key], own[key]),
  ];
  return { all: against('all'), open: against('open'), byTerm: against('byTerm') };
}

type Rates = ReturnType<typeof measure>;

function isSignificant({ open }: Rates): boolean {
  return open[0].hits >= MIN_ERRORS && contrast(...open) >= SIGNIFICANT;
}

export function worseTests(slice: Slice): Test[] {
  return slice.failures.map((failure) => (survey) => {
    const rates = measure(slice, failure, survey);
    // Mentions of one word fail together, so the difference must also hold across distinct words.
    const holds = isSignificant(rates) && contrast(...rates.byTerm) >= SIGNIFICANT_BY_TERM;
    return holds && draftOf(slice, failure, rates, failure === 'any' ? slice.failures : ['any']);
  });
}

/** Like `worseTests`, but passes over a slice whose errors a short list of words may explain better. */
export function widelyWorseTests(slice: Slice): Test[] {
  return worseTests(slice).map((test) => (survey) => {
    const draft = test(survey);
    if (!draft) {
      return undefined;
    }
    const inShortList = commonest(draft.errors, ({ term }) => term)
      .slice(0, SHORT_LIST)
      .flat();
    const failingTerms = shareOf(ratesOf(slice.members, 'any', survey).byTerm);
    const isNarrow =
      inShortList.length >= MOSTLY * draft.errors.length &&
      failingTerms < (slice.isOfWords ? MOSTLY : OFTEN);
    return !isNarrow && draft;
  });
}

export function hopelessTest(slice: Slice): Test {
  return (survey) => {
    const leastTerms = slice.isOfWords ? MIN_ERRORS : 0;
    const { open, byTerm } = ratesOf(slice.members, 'any', survey);
    if (
      Math.min(shareOf(open), shareOf(byTerm)) < NEARLY_ALWAYS ||
      Math.round(byTerm.size) < leastTerms
    ) {
      return undefined;
    }
    // The few other errors are left to the tests that can say more about them.
    const isMissed = shareOf(ratesOf(slice.members, 'missed', survey).open) >= MOSTLY;
    const failure = isMissed && slice.failures.includes('missed') ? 'missed' : 'any';
    const rates = measure(slice, failure, survey);
    return (
      slice.failures.includes(failure) &&
      isSignificant(rates) &&
      draftOf(slice, failure, rates, slice.failures)
    );
  };
}

function draftOf(slice: Slice, failure: Failure, { all, open }: Rates, excluded: Failure[]): Draft {
  const errors = openErrorsOf(slice.members, failure);
  const mentions = `${howMany(errors)} ${slice.noun}`;
  const claim = {
    missed: `It misses ${mentions}`,
    mislinked: `It chooses the wrong concept for ${mentions}`,
    any: `It fails on ${mentions}`,
  }[failure];
  // The plain rates can be checked against the scores, but other faults may distort them.
  const isPlain =
    errors.length >= MOSTLY * all[0].hits && isFarAbove(shareOf(all[0]), shareOf(all[1]));
  const [own, rest] = (isPlain ? all : open).map((rate) => percent(shareOf(rate)));
  return {
    kind: `${slice.kind} ${failure}`,
    summary: `${claim}: ${own} of them, against ${rest} of the rest${isPlain ? '' : ASIDE}.`,
    errors,
    evidence: contrast(...open),
    excludes: excluded.map((other) => `${slice.kind} ${other}`),
    advice: slice.advice,
    action: slice.action?.(errors),
  };
}
