import { type Annotation, linkKey, type Sides } from './annotations';
import type { Counts, Score } from './report';

type Measure = (sides: Sides) => Counts;
type Filter = (annotation: Annotation) => boolean;
/** What must be equal for a match. One mention may stand for several things. */
type Keys = (annotation: Annotation) => unknown[][];

const any: Filter = () => true;
const isLinked: Filter = ({ mention }) => mention.link?.kind === 'concepts';
const isNil: Filter = ({ mention }) => mention.link?.kind === 'nil';

const span: Keys = ({ spanKey }) => [[spanKey]];
const spanAndClass: Keys = ({ spanKey, mention }) => [[spanKey, mention.className]];
const spanAndLink: Keys = (annotation) => [[annotation.spanKey, linkKey(annotation)]];
const spanClassAndLink: Keys = (annotation) => [
  [annotation.spanKey, annotation.mention.className, linkKey(annotation)],
];
const documentAndConcept: Keys = ({ document, ids }) => ids.map((id) => [document.id, id]);

/** By neleval's names, in its order. */
const MEASURES: Record<string, Measure> = {
  entity_match: sets(isLinked, documentAndConcept),
  strong_all_match: sets(any, spanAndLink),
  strong_link_match: sets(isLinked, spanAndLink),
  strong_linked_mention_match: sets(isLinked, span),
  strong_mention_match: sets(any, span),
  strong_nil_match: sets(isNil, span),
  strong_typed_all_match: sets(any, spanClassAndLink),
  strong_typed_link_match: sets(isLinked, spanClassAndLink),
  strong_typed_mention_match: sets(any, spanAndClass),
  strong_typed_nil_match: sets(isNil, spanAndClass),
};

export const MEASURE_NAMES = Object.keys(MEASURES);

export function scoreMeasures(sides: Sides): Record<string, Score> {
  return Object.fromEntries(
    Object.entries(MEASURES).map(([name, measure]) => [name, scoreOf(measure(sides))]),
  );
}

/** neleval's `sets` aggregator: each side is a set of keys, so a duplicate counts once. */
function sets(filter: Filter, keys: Keys): Measure {
  const keySet = (annotations: Annotation[]) => {
    const tuples = annotations.filter(filter).flatMap(keys);
    return new Set(tuples.map((tuple) => JSON.stringify(tuple)));
  };
  return (sides) => {
    const gold = keySet(sides.gold);
    const system = keySet(sides.system);
    const shared = [...gold].filter((key) => system.has(key)).length;
    return { ptp: shared, fp: system.size - shared, rtp: shared, fn: gold.size - shared };
  };
}

function scoreOf(counts: Counts): Score {
  const precision = ratio(counts.ptp, counts.ptp + counts.fp);
  const recall = ratio(counts.rtp, counts.rtp + counts.fn);
  const fscore = ratio(2 * precision * recall, precision + recall);
  return { ...counts, precision, recall, fscore };
}

/** Nothing out of nothing is 0, so that an empty output never looks perfect. */
function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}
