// Finds the best split of a regression tree node on one feature.

import { compareText } from '../../util/strings';
import { type Feature, formatValue } from './features';

export interface Split {
  feature: string;
  /** For a categorical split, the category whose rows go right. Null means a missing value. */
  category?: string | null;
  /**
   * Values up to the threshold go left. In a categorical split the category is 1 and others are 0.
   */
  threshold: number;
}

export interface Cut {
  split: Split;
  /** The reduction in the weighted sum of squared errors. */
  gain: number;
  goesLeft: (row: number) => boolean;
  labels: [left: string, right: string];
}

export interface Totals {
  count: number;
  weight: number;
  /** The weighted sum of the target. */
  sum: number;
}

/** The rows of a tree node, and the functions that score a split of them. */
interface Sample {
  rows: readonly number[];
  weightOf: (row: number) => number;
  targetOf: (row: number) => number;
  /** Returns the gain of splitting off some rows, or -Infinity if that split is not allowed. */
  gainOf: (part: Totals) => number;
  /** Gains closer than this count as equal, and the first split wins. */
  tolerance: number;
}

/** Finds the best split of a sample on one feature, if there is any. */
export type Cutter = (sample: Sample) => Cut | undefined;

export function cutterOf(feature: Feature): Cutter {
  return feature.kind === 'number'
    ? numberCutter(feature.name, feature.values)
    : categoryCutter(feature.name, feature.values);
}

function numberCutter(name: string, values: (number | null)[]): Cutter {
  // Missing values sort below all others. ER-Evaluation uses -1, which fails for negative features.
  const least = values.reduce<number>((lowest, value) => Math.min(lowest, value ?? 0), 0);
  const missing = 2 * least - 1;
  const valueOf = (row: number) => values[row] ?? missing;
  return (sample) => {
    const levels = [...totalsBy(sample, valueOf)].sort((a, b) => a[0] - b[0]);
    const left = { count: 0, weight: 0, sum: 0 };
    const gains = levels.slice(0, -1).map(([, { count, weight, sum }]) => {
      left.count += count;
      left.weight += weight;
      left.sum += sum;
      return sample.gainOf(left);
    });
    const best = firstBest(gains, sample.tolerance);
    if (best === undefined) {
      return undefined;
    }
    const [below, above] = [levels[best][0], levels[best + 1][0]];
    const bound = boundBetween(below, above);
    const orMissing = levels[0][0] === missing ? ' or missing' : '';
    return {
      split: { feature: name, threshold: (below + above) / 2 },
      gain: gains[best],
      goesLeft: (row) => valueOf(row) <= below,
      labels:
        below === missing
          ? [`${name} is missing`, `${name} is known`]
          : [`${name} ≤ ${bound}${orMissing}`, `${name} > ${bound}`],
    };
  };
}

/** Returns a short number x with `below` ≤ x < `above`, for a label. */
function boundBetween(below: number, above: number): string {
  const fits = (text: string) => below <= Number(text) && Number(text) < above;
  return [below, (below + above) / 2].map(formatValue).find(fits) ?? String(below);
}

/** Splits one category from the rest, like one-hot encoding but without building the columns. */
function categoryCutter(name: string, values: (string | null)[]): Cutter {
  return (sample) => {
    const levels = [...totalsBy(sample, (row) => values[row])].sort(([a], [b]) =>
      a === null || b === null ? Number(a === null) - Number(b === null) : compareText(a, b),
    );
    const gains = levels.map(([, totals]) => sample.gainOf(totals));
    const best = firstBest(gains, sample.tolerance);
    if (best === undefined) {
      return undefined;
    }
    const [category] = levels[best];
    const isNot = category === null ? `${name} is known` : `${name} ≠ ${category}`;
    const rest = levels.length === 2 ? categoryLabel(name, levels[1 - best][0]) : isNot;
    return {
      split: { feature: name, category, threshold: 0.5 },
      gain: gains[best],
      goesLeft: (row) => values[row] !== category,
      labels: [rest, categoryLabel(name, category)],
    };
  };
}

export function categoryLabel(name: string, category: string | null): string {
  return category === null ? `${name} is missing` : `${name} = ${category}`;
}

function totalsBy<Level>({ rows, weightOf, targetOf }: Sample, levelOf: (row: number) => Level) {
  const totals = new Map<Level, Totals>();
  for (const row of rows) {
    const level = levelOf(row);
    const own = totals.get(level) ?? { count: 0, weight: 0, sum: 0 };
    own.count++;
    own.weight += weightOf(row);
    own.sum += weightOf(row) * targetOf(row);
    totals.set(level, own);
  }
  return totals;
}

/** Returns the index of the first gain that is within `tolerance` of the maximum. */
export function firstBest(gains: readonly number[], tolerance: number): number | undefined {
  const greatest = gains.reduce((best, gain) => Math.max(best, gain), -Infinity);
  return greatest === -Infinity
    ? undefined
    : gains.findIndex((gain) => gain >= greatest - tolerance);
}
