import { isPlaced } from '../../model/mention';
import { concatMap, groupBy } from '../../util/collections';
import type { Annotation, GoldAndSystem } from '../annotations';
import { parseMeasures, scoreParts } from '../measures/measure';
import { toRows } from '../measures/rows';
import { scoreOf, type Score } from '../measures/score';
import type { Item, Survey } from './survey';

/**
 * Returns the present score, and a function that scores the output in which some errors have the
 * gold's answer. The measure adds up over spans, so only the spans that change are scored again.
 */
export function rescorer(survey: Survey) {
  const [measure] = parseMeasures([survey.measure]);
  const score = (sides: GoldAndSystem) => scoreParts(measure.count(toRows(sides)));
  const present = scoreParts(measure.count(survey.run.rows));
  const mentionsAt = mentionFinder(survey);
  const ifFixed = (errors: Item[]): Score => {
    const { gold, system } = mentionsAt(errors);
    const [before, after] = [system, gold].map((answers) => score({ gold, system: answers }));
    const total = (key: 'ptp' | 'fp' | 'rtp' | 'fn') => present[key] - before[key] + after[key];
    return scoreOf({ ptp: total('ptp'), fp: total('fp'), rtp: total('rtp'), fn: total('fn') });
  };
  return { present, ifFixed };
}

/** An item shows one mention of each side, but a span may have several. */
function mentionFinder({ run, hasSpans }: Survey): (errors: Item[]) => GoldAndSystem {
  const [goldAt, systemAt] = [run.sides.gold, run.sides.system].map(sharedSpans);
  return (errors) => {
    const all = (side: 'gold' | 'system', shared: Map<string, Annotation[]>) =>
      concatMap(errors, ({ [side]: one }) => {
        const isShared = one && hasSpans && shared.size > 0 && isPlaced(one.mention);
        return (isShared ? shared.get(one.spanKey) : undefined) ?? (one ? [one] : []);
      });
    return { gold: all('gold', goldAt), system: all('system', systemAt) };
  };
}

/** Groups by span the mentions that start where a neighbour does. The list must be sorted. */
function sharedSpans(side: Annotation[]): Map<string, Annotation[]> {
  const startOf = (index: number) =>
    (side[index] as Annotation | undefined)?.mention.spans[0].start;
  const crowded = side.filter(
    (_, at) => startOf(at) === startOf(at - 1) || startOf(at) === startOf(at + 1),
  );
  return groupBy(crowded, ({ spanKey }) => spanKey);
}
