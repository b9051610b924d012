import { concatMap, groupBy } from '../../util/collections';
import type { Field, Rows } from '../measures/rows';
import { countsOf, scoreOf, type Score } from '../measures/score';

/** The score when only mentions with at least this confidence are kept. */
export interface CurvePoint extends Score {
  threshold: number;
  /** The threshold rounded down as far as the score stays the same, for people to read and type. */
  rounded: number;
}

/** The point of a curve with the highest F1. Of equal ones, it has the lowest threshold. */
export interface BestThreshold extends CurvePoint {
  /** What the curve scores: links or, if a side has none, mentions. */
  measure: 'strong_link_match' | 'strong_mention_match';
}

interface Curve {
  curve: CurvePoint[];
  bestThreshold?: BestThreshold;
}

const MAX_POINTS = 200;
const DECIMALS = { least: 3, most: 15 };

/**
 * Returns the score at each confidence threshold, highest threshold first. Long curves are thinned
 * but keep the best F1. Empty unless confidences vary. Mentions without one are always kept.
 */
export function thresholdCurve(rows: Rows): Curve {
  const isLinked = (row: number) => rows.table.annotations[row].ids.length > 0;
  const [gold, system] = [rows.gold.filter(isLinked), rows.system.filter(isLinked)];
  const hasLinks = gold.length > 0 && system.length > 0;
  const points = hasLinks
    ? pointsOf({ ...rows, gold, system }, ['span', 'kbid'])
    : pointsOf(rows, ['span']);
  if (points.length < 2) {
    return { curve: [] };
  }
  const best = points.reduce(
    (at, { fscore }, index) => (fscore >= points[at].fscore ? index : at),
    0,
  );
  const pointAt = (index: number): CurvePoint => ({
    ...points[index],
    rounded: roundDown(points[index].threshold, points.at(index + 1)?.threshold),
  });
  const stride = Math.ceil(points.length / MAX_POINTS);
  const measure = hasLinks ? 'strong_link_match' : 'strong_mention_match';
  return {
    curve: [...points.keys()]
      .filter((index) => index % stride === 0 || index === best || index + 1 === points.length)
      .map(pointAt),
    bestThreshold: { measure, ...pointAt(best) },
  };
}

function roundDown(threshold: number, nextLower = -Infinity): number {
  for (let decimals = DECIMALS.least; decimals <= DECIMALS.most; decimals++) {
    const nearest = Number(threshold.toFixed(decimals));
    const down =
      nearest > threshold ? Number((nearest - 10 ** -decimals).toFixed(decimals)) : nearest;
    if (down > nextLower && down <= threshold) {
      return down;
    }
  }
  return threshold;
}

function pointsOf(rows: Rows, fields: Field[]): Omit<CurvePoint, 'rounded'>[] {
  const { annotations } = rows.table;
  const keys = rows.table.keysOf(fields);
  const confidenceOf = (row: number) =>
    annotations[row].mention.provenance?.confidence ?? Number.MAX_VALUE;
  const gold = keys.distinct(rows.gold);
  // Sorting the distinct scores is much faster than sorting the rows by score.
  const byConfidence = groupBy(rows.system, confidenceOf);
  const descending = Float64Array.from(byConfidence.keys()).sort().reverse();
  const system = keys.distinct(concatMap(descending, (score) => byConfidence.get(score) ?? []));

  const points: Omit<CurvePoint, 'rounded'>[] = [];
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
  return points;
}
