import { distinct, keyMaker, type Row, type Rows } from '../measures/rows';
import { countsOf, scoreOf, type Score } from '../measures/score';

/** `strong_link_match` if only the links with at least this confidence are kept. */
export interface CurvePoint extends Score {
  threshold: number;
}

const MAX_POINTS = 200;

/**
 * From the highest threshold to the lowest, with the best F1 among them. Empty unless the system gives
 * different scores. A link without a score is always kept.
 */
export function thresholdCurve(rows: Rows): CurvePoint[] {
  const keyOf = keyMaker(rows, ['span', 'kbid']);
  const isLinked = ({ annotation }: Row) => annotation.ids.length > 0;
  const confidenceOf = ({ annotation }: Row) =>
    annotation.mention.provenance?.confidence ?? Number.MAX_VALUE;
  const gold = distinct(rows.gold.filter(isLinked), keyOf);
  const byConfidence = rows.system
    .filter(isLinked)
    .sort((a, b) => confidenceOf(b) - confidenceOf(a));
  const system = [...distinct(byConfidence, keyOf)];

  const points: CurvePoint[] = [];
  let right = 0;
  system.forEach(([key, row], index) => {
    right += Number(gold.has(key));
    const threshold = confidenceOf(row);
    const isLastOfItsScore =
      index + 1 === system.length || confidenceOf(system[index + 1][1]) < threshold;
    if (isLastOfItsScore && threshold < Number.MAX_VALUE) {
      points.push({ threshold, ...scoreOf(countsOf(right, right, index + 1, gold.size)) });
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
