import { concatMap } from '../../util/collections';
import { seededRandom } from '../../util/random';
import { Keys } from '../measures/keys';
import type { Measure } from '../measures/measure';
import { partition, sampleOf, type Rows } from '../measures/rows';
import {
  RATIO_NAMES,
  SCORE_NAMES,
  scoreOf,
  sumCounts,
  type Counts,
  type Score,
} from '../measures/score';

// Confidence intervals and significance tests. All of them resample whole documents.

export interface Resampling {
  trials: number;
  seed: number;
}

export const DEFAULT_RESAMPLING: Resampling = { trials: 2500, seed: 0 };

/** One measure's counts, by document id. */
type DocumentCounts = ReadonlyMap<string, Counts>;

/** Returns the per-document counts of each measure. */
export function countByDocument(rows: Rows, measures: readonly Measure[]): DocumentCounts[] {
  const parts = partition(
    rows,
    Keys.from(rows.table.annotations, ({ document }) => document.id),
  );
  return measures.map(
    (measure) =>
      new Map(parts.map((part) => [sampleOf(part).document.id, sumCounts(measure.count(part))])),
  );
}

const NOTHING: Counts = { ptp: 0, fp: 0, rtp: 0, fn: 0 };

/** Lines up several sets of counts on one sorted list of documents, with zeros for gaps. */
function aligned(...systems: DocumentCounts[]): Counts[][] {
  const ids = [...new Set(systems.flatMap((counts) => [...counts.keys()]))].sort();
  return systems.map((counts) => ids.map((id) => counts.get(id) ?? NOTHING));
}

/**
 * Packs four counts per document into a typed array, because resampling reads them millions of
 * times.
 */
function packed(documents: Counts[]): Float64Array {
  return Float64Array.from(concatMap(documents, ({ ptp, fp, rtp, fn }) => [ptp, fp, rtp, fn]));
}

function scoreDrawn(documents: Float64Array, picks: Int32Array): Score {
  let ptp = 0;
  let fp = 0;
  let rtp = 0;
  let fn = 0;
  for (let index = 0; index < picks.length; index++) {
    const at = 4 * picks[index];
    ptp += documents[at];
    fp += documents[at + 1];
    rtp += documents[at + 2];
    fn += documents[at + 3];
  }
  return scoreOf({ ptp, fp, rtp, fn });
}

/** Fills `picks` with random integers below `bound`. */
function draw(picks: Int32Array, bound: number, random: () => number): void {
  for (let index = 0; index < picks.length; index++) {
    picks[index] = random() * bound;
  }
}

const LEVELS = [90, 95, 99] as const;

/** The lower and upper bound for each ratio and each confidence level in per cent. */
export type Intervals = Record<
  (typeof RATIO_NAMES)[number],
  Record<(typeof LEVELS)[number], [number, number]>
>;

/** Returns bootstrap intervals for each measure. All measures are scored on the same resamples. */
export function bootstrapIntervals(
  measures: DocumentCounts[],
  { trials, seed }: Resampling,
): Intervals[] {
  const tables = aligned(...measures).map(packed);
  const random = seededRandom(seed);
  const picks = new Int32Array(measures.at(0)?.size ?? 0);
  const scores = Array.from({ length: trials }, () => {
    draw(picks, picks.length, random);
    return tables.map((documents) => scoreDrawn(documents, picks));
  });
  return measures.map((_, measure) => intervalsOf(scores.map((trial) => trial[measure])));
}

function intervalsOf(scores: Score[]): Intervals {
  const intervals = RATIO_NAMES.map((name) => {
    const sorted = Float64Array.from(scores, (score) => score[name]).sort();
    const bounds = LEVELS.map((level) => [
      level,
      [percentile(sorted, (100 - level) / 2), percentile(sorted, (100 + level) / 2)],
    ]);
    return [name, Object.fromEntries(bounds) as unknown];
  });
  return Object.fromEntries(intervals) as Intervals;
}

/** Interpolates at the 1-based rank q(n + 1) / 100, as neleval does. */
function percentile(sorted: Float64Array, q: number): number {
  const place = Math.min(Math.max((q * (sorted.length + 1)) / 100 - 1, 0), sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (place % 1) * (sorted[Math.ceil(place)] - below);
}

interface PValues {
  /** In the direction of the difference that was observed. */
  oneSided: number;
  twoSided: number;
}

interface Difference {
  /** The first system's value minus the second's. */
  diff: number;
  permutation: PValues;
  bootstrap: PValues;
}

export type Differences = Record<keyof Score, Difference>;

/** Allows for floating-point error when differences are compared. */
const TOLERANCE = 1e-12;

/**
 * Tests the difference between two systems with a paired permutation test and a paired bootstrap.
 */
export function pairedTests(
  first: DocumentCounts,
  second: DocumentCounts,
  { trials, seed }: Resampling,
): Differences {
  const [a, b] = aligned(first, second);
  const size = a.length;
  const random = seededRandom(seed);
  const picks = new Int32Array(size);
  // In each table, index i is one system's counts for a document, and i + size the other's.
  const tables = [packed(a.concat(b)), packed(b.concat(a))];
  const scoreBoth = () => tables.map((documents) => scoreDrawn(documents, picks));
  const permuted = Array.from({ length: trials }, () => {
    for (let index = 0; index < size; index++) {
      picks[index] = index + size * Math.floor(2 * random());
    }
    return scoreBoth();
  });
  // Skip the bootstrap for one document: all resamples are equal, so any difference would look
  // certain.
  const resampled = Array.from({ length: size > 1 ? trials : 0 }, () => {
    draw(picks, size, random);
    return scoreBoth();
  });
  const observed = [a, b].map((documents) => scoreOf(sumCounts(documents)));

  const differences = SCORE_NAMES.map((name) => {
    const difference = ([one, other]: Score[]) => one[name] - other[name];
    return [
      name,
      toDifference(difference(observed), permuted.map(difference), resampled.map(difference)),
    ];
  });
  return Object.fromEntries(differences) as Differences;
}

function toDifference(diff: number, permuted: number[], resampled: number[]): Difference {
  const direction = diff < 0 ? -1 : 1;
  const size = Math.abs(diff) - TOLERANCE;
  const p = (values: number[], isAsExtreme: (value: number) => boolean) =>
    (values.filter(isAsExtreme).length + 1) / (values.length + 1);
  // A resample with no difference counts against significance, or equal systems would differ.
  const reversed = size < 0 ? 1 : p(resampled, (value) => direction * value <= TOLERANCE);
  return {
    diff,
    permutation: {
      oneSided: p(permuted, (value) => direction * value >= size),
      twoSided: p(permuted, (value) => Math.abs(value) >= size),
    },
    bootstrap: { oneSided: reversed, twoSided: Math.min(1, 2 * reversed) },
  };
}
