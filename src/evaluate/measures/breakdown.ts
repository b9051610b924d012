import { compareText } from '../../util/strings';
import type { Annotation } from '../annotations';
import { Keys } from './keys';
import { scoreParts, type Measure } from './measure';
import { partition, sampleOf, type Rows } from './rows';
import { meanScore, sumCounts, type Score } from './score';

/** Scores for each class, or for each document. */
export interface Breakdown {
  parts: {
    /** Null for the mentions without a class. */
    name: string | null;
    /** As in neleval, a part that only the system has is left out of both averages. */
    inGold: boolean;
    measures: Record<string, Score>;
  }[];
  /** Computed from the summed counts of the parts. */
  micro: Record<string, Score>;
  /** The mean of the parts' scores. */
  macro: Record<string, Score>;
}

/**
 * Scores each part separately. Each side is partitioned by its own values, so a mention with the
 * wrong class counts against two parts.
 */
export function breakDown(
  rows: Rows,
  partOf: (annotation: Annotation) => string | undefined,
  measures: readonly Measure[],
): Breakdown {
  const parts = partition(rows, Keys.from(rows.table.annotations, partOf))
    .map((part) => {
      return {
        name: partOf(sampleOf(part)) ?? null,
        inGold: part.gold.length > 0,
        counts: measures.map((measure) => measure.count(part)),
      };
    })
    .sort((a, b) => compareText(a.name ?? '', b.name ?? ''));
  const averaged = parts.filter(({ inGold }) => inGold);
  const byMeasure = (score: (index: number) => Score) =>
    Object.fromEntries(measures.map(({ name }, index) => [name, score(index)]));
  return {
    parts: parts.map(({ name, inGold, counts }) => ({
      name,
      inGold,
      measures: byMeasure((index) => scoreParts(counts[index])),
    })),
    micro: byMeasure((index) => {
      const all = averaged.map(({ counts }) => counts[index]);
      return scoreParts(
        (all.at(0) ?? []).map((_, half) => sumCounts(all.map((halves) => halves[half]))),
      );
    }),
    macro: byMeasure((index) => meanScore(averaged.map(({ counts }) => scoreParts(counts[index])))),
  };
}
