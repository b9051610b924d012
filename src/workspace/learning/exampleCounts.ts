// The training examples of a text in a form that the editor can compare and send at each decision.
import type { IdRules } from '../../kb/idRules';
import { withClassLink } from '../../link/learning/classLinks';
import { exampleOf, hasExample } from '../../link/learning/memory';
import type { TrainingExample } from '../../link/learning/model';
import type { MentionData } from '../../model/mention';
import { concatMap, memoize, memoizeWeakly } from '../../util/collections';
import { isLearntFrom } from './trainingExamples';

/** How often each example occurs, by its JSON. In a difference, a count may be negative. */
export type ExampleCounts = Map<string, number>;

/** A stored mention and the words that it covers. */
interface QuotedMention {
  readonly words: string;
  readonly data: MentionData;
}

const jsonOf = memoizeWeakly(({ words, data }: QuotedMention) => {
  const { link, className } = withClassLink(data);
  return JSON.stringify({ words, link, className });
});

export function countExamples(
  mentions: Iterable<QuotedMention>,
  isGold: boolean,
  learnsClassesAlone = false,
): ExampleCounts {
  const counts: ExampleCounts = new Map();
  for (const mention of mentions) {
    const { data } = mention;
    const teaches = hasExample(data) || (learnsClassesAlone && data.className !== undefined);
    if (teaches && isLearntFrom(data, isGold)) {
      addCount(counts, jsonOf(mention), 1);
    }
  }
  return counts;
}

/** Returns what must be added to `before` to get `after`. */
export function differenceOf(after: ExampleCounts, before: ExampleCounts): ExampleCounts {
  const difference: ExampleCounts = new Map();
  after.forEach((count, json) => {
    if (!before.has(json)) {
      difference.set(json, count);
    }
  });
  before.forEach((count, json) => addCount(difference, json, (after.get(json) ?? 0) - count));
  return difference;
}

export function addCounts(counts: ExampleCounts, added: ExampleCounts): void {
  added.forEach((count, json) => addCount(counts, json, count));
}

function addCount(counts: ExampleCounts, json: string, added: number): void {
  const count = (counts.get(json) ?? 0) + added;
  if (count === 0) {
    counts.delete(json);
  } else {
    counts.set(json, count);
  }
}

/** Returns a function that turns counts back into examples. Equal examples are one object in all its results. */
export function exampleLister(rules: IdRules): (counts: ExampleCounts) => TrainingExample[] {
  const parse = memoize((json: string) => {
    const { words, ...data } = JSON.parse(json) as MentionData & { words: string };
    return exampleOf(words, data, rules);
  });
  return (counts) =>
    concatMap(counts, ([json, count]) => new Array<TrainingExample>(count).fill(parse(json)));
}
