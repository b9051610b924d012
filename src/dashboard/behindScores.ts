import type { Answer, Case } from '../evaluate/causes/types';
import { definitionOf } from '../evaluate/measures/measure';
import { AGGREGATORS } from '../evaluate/measures/registry';
import { isError } from '../evaluate/outcomes';
import { positionsOf } from './filters';
import type { Ratio } from './wording';

type Side = 'gold' | 'system';

/** Whether one side's answer in a case lowers the score. */
type CostTest = (item: Case, side: Side) => boolean;

const SIDES: Record<Ratio, Side[]> = {
  precision: ['system'],
  recall: ['gold'],
  fscore: ['gold', 'system'],
};

const KIND_OF_FILTER = new Map<string, Answer['kind']>([
  ['is_linked', 'concepts'],
  ['is_nil', 'nil'],
]);

/** Returns which view can explain a measure's scores: the cases, the clusters, or neither. */
export function whatIsBehind(measure: string): 'cases' | 'clusters' | undefined {
  const { aggregator, fields } = definitionOf(measure);
  if (AGGREGATORS.get(aggregator)?.addsUp === false) {
    return 'clusters';
  }
  const isAboutSpans = aggregator === 'sets' && fields.includes('span') && !fields.includes('eid');
  return isAboutSpans || measure === 'entity_match' ? 'cases' : undefined;
}

/** Returns the indexes of the cases that lower a measure's precision, recall or F1. */
export function casesBehind(cases: Case[], measure: string, ratio: Ratio): number[] {
  const costs = measure === 'entity_match' ? documentCosts(cases) : spanCosts(measure);
  return positionsOf(cases, (item) => SIDES[ratio].some((side) => costs(item, side)));
}

function spanCosts(measure: string): CostTest {
  const { filter, fields } = definitionOf(measure);
  const kind = KIND_OF_FILTER.get(filter);
  const counts = (answer?: Answer) => answer !== undefined && (!kind || answer.kind === kind);
  const isMatch = ({ gold, system, shifted, outcome }: Case) =>
    counts(gold) &&
    counts(system) &&
    !shifted &&
    !(fields.includes('kbid') && isError(outcome)) &&
    !(fields.includes('type') && gold?.className !== system?.className);
  return (item, side) => counts(item[side]) && !isMatch(item);
}

function documentCosts(cases: Case[]): CostTest {
  const keysOf = (item: Case, side: Side) =>
    item[side]?.concepts.map(({ id }) => `${item.documentId}\t${id}\t${item.misplaced ?? false}`) ??
    [];
  // The two sides of a correct link may write an id differently, so add both forms to each side.
  const conceptsOf = (side: Side) =>
    new Set(
      cases.flatMap((item) =>
        (isError(item.outcome) ? [side] : SIDES.fscore).flatMap((own) => keysOf(item, own)),
      ),
    );
  const opposite = { gold: conceptsOf('system'), system: conceptsOf('gold') };
  return (item, side) => keysOf(item, side).some((key) => !opposite[side].has(key));
}
