import { sum } from '../../util/collections';

/** Precision is ptp / (ptp + fp), and recall is rtp / (rtp + fn). */
export interface Counts {
  ptp: number;
  fp: number;
  rtp: number;
  fn: number;
}

export interface Score extends Counts {
  precision: number;
  recall: number;
  fscore: number;
}

export const COUNT_NAMES = ['ptp', 'fp', 'rtp', 'fn'] as const;
export const RATIO_NAMES = ['precision', 'recall', 'fscore'] as const;
export const SCORE_NAMES = [...COUNT_NAMES, ...RATIO_NAMES] as const;

/** Builds counts from the true positives for precision and for recall, and each side's total. */
export function countsOf(ptp: number, rtp: number, systemTotal: number, goldTotal: number): Counts {
  return { ptp, fp: systemTotal - ptp, rtp, fn: goldTotal - rtp };
}

export function scoreOf({ ptp, fp, rtp, fn }: Counts): Score {
  const precision = ratio(ptp, ptp + fp);
  const recall = ratio(rtp, rtp + fn);
  return {
    ptp,
    fp,
    rtp,
    fn,
    precision,
    recall,
    fscore: ratio(2 * precision * recall, precision + recall),
  };
}

/** 0 / 0 is 0, so that an empty output never looks perfect. */
function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

export function sumCounts(all: readonly Counts[]): Counts {
  const total = { ptp: 0, fp: 0, rtp: 0, fn: 0 };
  for (const { ptp, fp, rtp, fn } of all) {
    total.ptp += ptp;
    total.fp += fp;
    total.rtp += rtp;
    total.fn += fn;
  }
  return total;
}

/**
 * Averages each field separately, so the F score is not derived from the mean precision and recall.
 */
export function meanScore(all: readonly Score[]): Score {
  const means = SCORE_NAMES.map((name) => [
    name,
    ratio(sum(all.map((score) => score[name])), all.length),
  ]);
  return Object.fromEntries(means) as Score;
}

/** The ranks at which the recall of candidates is given. */
export const CUTOFFS = [1, 3, 5, 10] as const;
