import { compareText } from '../../text/strings';
import { scoreParts, type Measure } from './measure';
import { partition, sampleOf, type Rows } from './rows';
import { meanScore, sumCounts, type Score } from './score';

/** Scores for each class, or for each document. */
export interface Breakdown {
  parts: {
    /** Null for the mentions without a class. */
    name: string | null;
    /** As in neleval, a part that only the system has is in neither average. */
    inGold: boolean;
    measures: Record<string, Score>;
  }[];
  /** From the parts' summed counts. */
  micro: Record<string, Score>;
  /** The mean of the parts' scores. */
  macro: Record<string, Score>;
}

/** Each side is cut up by its own value, so a mention of the wrong class counts against two parts. */
export function breakDown(
  rows: Rows,
  field: 'type' | 'docid',
  measures: readonly Measure[],
): Breakdown {
  const parts = partition(rows, field)
    .map((part) => {
      const { document, mention } = sampleOf(part);
      const name = field === 'docid' ? document.id : (mention.className ?? null);
      return {
        name,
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
