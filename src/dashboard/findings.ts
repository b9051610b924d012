import { outcomesOf, type Answer, type Case } from '../evaluate/causes/types';
import { scoreOf, type Counts } from '../evaluate/measures/score';
import { isError } from '../evaluate/report';
import { groupBy } from '../text/collections';
import { positionsOf } from './filters';
import { groupCases, type Group, type Grouping } from './groups';
import type { Ratio } from './wording';

export interface Finding extends Group {
  grouping: Grouping;
  /** In link F1. */
  gain: number;
}

const isLinked = (answer?: Answer) => answer?.kind === 'concepts';

/** How much link F1 would rise if the system gave the gold's answer in these cases. */
export function gainOf(cases: Case[], links: Counts): number {
  const errors = cases.filter(({ outcome }) => isError(outcome));
  // A span with several mentions shows as one case, which may not count against both sides.
  const found = Math.min(links.fn, errors.filter(({ gold }) => isLinked(gold)).length);
  const dropped = Math.min(links.fp, errors.filter(({ system }) => isLinked(system)).length);
  const fixed = scoreOf({
    ptp: links.ptp + found,
    fp: links.fp - dropped,
    rtp: links.rtp + found,
    fn: links.fn - found,
  });
  return fixed.fscore - scoreOf(links).fscore;
}

/** Causes are far broader than words or concepts, so each kind has places of its own. */
const PLACES: [Grouping, number][] = [
  ['cause', 3],
  ['text', 3],
  ['concept', 2],
];

/** The groups of errors that cost the most link F1, the dearest first. */
export function topFindings(cases: Case[], indexes: number[], links: Counts): Finding[] {
  const errors = indexes.filter((index) => isError(cases[index].outcome));
  const findings: Finding[] = [];
  const gainOfGroup = (group: Group) =>
    gainOf(
      group.indexes.map((index) => cases[index]),
      links,
    );
  for (const [grouping, places] of PLACES) {
    const listed = new Set(findings.map((finding) => finding.indexes.join()));
    const best = groupCases(cases, errors, grouping)
      .map((group) => ({ ...group, grouping, gain: gainOfGroup(group) }))
      .filter((finding) => finding.gain > 0 && !listed.has(finding.indexes.join()))
      .sort((a, b) => b.gain - a.gain);
    findings.push(...best.slice(0, places));
  }
  return findings.sort((a, b) => b.gain - a.gain);
}

type Side = 'gold' | 'system';

const SIDES: Record<Ratio, Side[]> = {
  precision: ['system'],
  recall: ['gold'],
  fscore: ['gold', 'system'],
};

/** The positions of the errors that lower one ratio of a headline measure. */
export function casesBehind(cases: Case[], measure: string, ratio: Ratio): number[] {
  const costs = costTest(cases, measure);
  return positionsOf(
    cases,
    (item) => isError(item.outcome) && SIDES[ratio].some((side) => costs(item, side)),
  );
}

function costTest(cases: Case[], measure: string): (item: Case, side: Side) => boolean {
  if (measure === 'strong_mention_match') {
    return (item, side) => outcomesOf(item).includes(side === 'gold' ? 'missing' : 'extra');
  }
  if (measure !== 'entity_match') {
    return (item, side) => isLinked(item[side]);
  }
  const keysOf = (item: Case, side: Side) =>
    item[side]?.concepts.map(({ id }) => `${item.documentId}\t${id}`) ?? [];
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

/** A class, '' for a mention without one, or null where that side has no mention. */
export type ClassLabel = string | null;

/** The positions of the cases, by the gold's class and then by the system's. */
export function confusionOf(
  cases: Case[],
  indexes: number[],
): Map<ClassLabel, Map<ClassLabel, number[]>> {
  const classOf = (side: Side) => (index: number) => {
    const answer = cases[index][side];
    return answer ? (answer.className ?? '') : null;
  };
  return new Map(
    [...groupBy(indexes, classOf('gold'))].map(([gold, members]) => [
      gold,
      groupBy(members, classOf('system')),
    ]),
  );
}
