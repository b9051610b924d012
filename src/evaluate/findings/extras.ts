// Tests for what a system's extra mentions have in common, apart from their words.
import { groupBy } from '../../util/collections';
import { isLowercased, MAX_LOWERCASE_SHARE } from '../causes/wording';
import { aboveChance, contrast, SIGNIFICANT } from './significance';
import { plainly } from './structure';
import type { Item, Test } from './survey';

/** A stray mention seldom has both the words and the concept of a gold mention in its document. */
const CHANCE_REPEAT = 0.05;

export const unmarkedRepeats: Test = (survey) => {
  const extras = survey.errors('extra').filter(({ words, gold }) => words !== '' && !gold);
  const terms = new Set(extras.map(({ term }) => term));
  const keyOf = ({ term, subject }: Item) => `${term}\n${subject.linkKey}\n${subject.document.id}`;
  const marked = new Set(survey.targets.filter(({ term }) => terms.has(term)).map(keyOf));
  const errors = extras.filter((item) => marked.has(keyOf(item)));
  return (
    aboveChance({ hits: errors.length, size: extras.length }, CHANCE_REPEAT) >= SIGNIFICANT &&
    plainly(errors, (count) => ({
      kind: 'unmarkedRepeats',
      summary: `${count} of its extra mentions are words that the gold marks in the same way elsewhere in the document.`,
      advice: 'Either the context matters here, or the gold has missed them.',
      action: { kind: 'showSuspects' },
    }))
  );
};

export const commonNouns: Test = (survey) => {
  const isLower = ({ words }: Item) => words !== '' && isLowercased(words);
  if (survey.targets.filter(isLower).length > survey.targets.length * MAX_LOWERCASE_SHARE) {
    return undefined;
  }
  const answers = groupBy(
    survey.items.filter(({ system, isTaken }) => system && !isTaken),
    isLower,
  );
  const [lower, others] = [true, false].map((key) => {
    const all = answers.get(key) ?? [];
    const errors = all.filter(({ fault }) => fault === 'extra');
    return { errors, hits: errors.length, size: all.length };
  });
  return (
    contrast(lower, others) >= SIGNIFICANT &&
    plainly(lower.errors, (count) => ({
      kind: 'commonNouns',
      summary: `It marks ${count} phrases in lower case, where the gold is one of proper names.`,
      advice: 'Keep only proper names.',
    }))
  );
};
