// Tests for the ways in which a system's spans miss the gold's boundaries.
import { memoizeWeakly } from '../../util/collections';
import { boundaryFault, type BoundaryKind } from '../causes/boundaries';
import { quoted } from '../causes/wording';
import { aboveChance, MIN_ERRORS, SIGNIFICANT } from './significance';
import { plainly } from './structure';
import type { Item, Test } from './survey';
import { commonest, listed } from './wording';

const CHECK_TOKENS = 'Check how it splits words and counts offsets.';

const KINDS: Record<BoundaryKind, { says: (count: string) => string; advice: string }> = {
  dropsLeading: {
    says: (count) => `It drops a leading modifier from ${count} mentions`,
    advice: 'Extend a match to the left over its modifiers, and link the whole phrase.',
  },
  dropsTrailing: {
    says: (count) => `It drops the last words of ${count} mentions`,
    advice: 'Extend a match to the end of its phrase.',
  },
  addsLeading: {
    says: (count) => `It starts ${count} mentions too early, with words that the gold leaves out`,
    advice: "Trim what the gold's guidelines do not count as part of a name.",
  },
  addsTrailing: {
    says: (count) => `It ends ${count} mentions too late, with words that the gold leaves out`,
    advice: "Trim what the gold's guidelines do not count as part of a name.",
  },
  punctuation: {
    says: (count) => `${count} of its spans differ from the gold's only in punctuation`,
    advice: 'Treat brackets, quotes and full stops at the ends as the gold does.',
  },
  insideWord: {
    says: (count) => `${count} of its spans start or end inside a word`,
    advice: CHECK_TOKENS,
  },
};

/** About the share of misses that an unrelated extra mention happens to overlap. */
const CHANCE_OVERLAP = 0.02;

const faultOf = memoizeWeakly(
  ({ gold, system }: Item) => (gold && system && boundaryFault(gold, system)) ?? null,
);

function boundaryTest(kind: BoundaryKind): Test {
  return (survey) => {
    const errors = survey.errors('boundary').filter((item) => faultOf(item)?.kind === kind);
    const sameLink = errors.filter(({ gold, system }) => gold?.linkKey === system?.linkKey);
    const rate = { hits: errors.length, size: errors.length + survey.errors('missed').length };
    const isReal =
      sameLink.length >= Math.max(MIN_ERRORS, errors.length / 2) ||
      aboveChance(rate, CHANCE_OVERLAP) >= SIGNIFICANT;
    return (
      isReal &&
      plainly(errors, (count) => ({
        kind,
        summary: `${KINDS[kind].says(count)}${commonWords(errors)}.`,
        advice: KINDS[kind].advice,
      }))
    );
  };
}

function commonWords(errors: Item[]): string {
  const all = errors.map((item) => faultOf(item)?.words ?? '').filter(Boolean);
  const common = commonest(all, (words) => words.toLowerCase())
    .filter(({ length }) => length >= MIN_ERRORS)
    .slice(0, 3);
  return common.length > 0 ? `, most often ${listed(common.map(([words]) => quoted(words)))}` : '';
}

export const BOUNDARY_TESTS = (Object.keys(KINDS) as BoundaryKind[]).map(boundaryTest);
