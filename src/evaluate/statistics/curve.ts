import { concatMap, groupBy } from '../../util/collections';
import type { Rows } from '../measures/rows';
import { countsOf, scoreOf, type Score } from '../measures/score';

/** The `strong_link_match` score when only links with at least this confidence are kept. */
export interface CurvePoint extends Score {
  threshold: number;
}

const MAX_POINTS = 200;

/**
 * Returns the score at each confidence threshold, highest threshold first. Long curves are thinned
 * but keep the best F1. Empty unless confidences vary. Links without a confidence are always kept.
 */
export function thresholdCurve(rows: Rows): CurvePoint[] {
  const { annotations } = rows.table;
  const keys = rows.table.keysOf(['span', 'kbid']);
  const isLinked = (row: number) => annotations[row].ids.length > 0;
  const confidenceOf = (row: number) =>
    annotations[row].mention.provenance?.confidence ?? Number.MAX_VALUE;
  const gold = keys.distinct(rows.gold.filter(isLinked));
  // Sorting the distinct scores is much faster than sorting the rows by score.
  const byConfidence = groupBy(rows.system.filter(isLinked), confidenceOf);
  const descending = Float64Array.from(byConfidence.keys()).sort().reverse();
  const system = keys.distinct(concatMap(descending, (score) => byConfidence.get(score) ?? []));

  const points: CurvePoint[] = [];
  let right = 0;
  keys.placesAmong(system, gold).forEach((placeInGold, index) => {
    right += Number(placeInGold >= 0);
    const threshold = confidenceOf(system[index]);
    const isLastOfItsScore =
      index + 1 === system.length || confidenceOf(system[index + 1]) < threshold;
    if (isLastOfItsScore && threshold < Number.MAX_VALUE) {
      points.push({ threshold, ...scoreOf(countsOf(right, right, index + 1, gold.length)) });
    }
  });
  if (points.length < 2) {
    return [];
  }
  const best = points.reduce((a, b) => (b.fscore >= a.fscore ? b : a));
  const stride = Math.ceil(points.length / MAX_POINTS);
  return points.filter(
    (point, index) => index % stride === 0 || point === best || index + 1 === points.length,
  );
}
