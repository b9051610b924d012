import type { Answer, Case } from '../evaluate/causes/types';
import { definitionOf } from '../evaluate/measures/measure';
import { AGGREGATORS } from '../evaluate/measures/registry';
import { isError } from '../evaluate/report';
import { positionsOf } from './filters';
import type { Ratio } from './wording';

type Side = 'gold' | 'system';

/** Whether a side's answer in a case counts against the score. */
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

/** What explains a measure's scores: single cases, whole clusters, or nothing that we can show. */
export function whatIsBehind(measure: string): 'cases' | 'clusters' | undefined {
  const { aggregator, fields } = definitionOf(measure);
  if (AGGREGATORS.get(aggregator)?.addsUp === false) {
    return 'clusters';
  }
  const isAboutSpans = aggregator === 'sets' && fields.includes('span') && !fields.includes('eid');
  return isAboutSpans || measure === 'entity_match' ? 'cases' : undefined;
}

/** The positions of the cases that lower one ratio of a measure that has cases behind it. */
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
  // The sides of a right link may spell one id differently, so each has both spellings.
  const conceptsOf = (side: Side) =>
    new Set(
      cases.flatMap((item) =>
        (isError(item.outcome) ? [side] : SIDES.fscore).flatMap((own) => keysOf(item, own)),
      ),
    );
  const opposite = { gold: conceptsOf('system'), system: conceptsOf('gold') };
  return (item, side) => keysOf(item, side).some((key) => !opposite[side].has(key));
}
