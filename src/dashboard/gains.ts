import type { Answer, Case } from '../evaluate/causes/types';
import { scoreOf, type Counts } from '../evaluate/measures/score';
import { isError } from '../evaluate/outcomes';
import { groupCases, type Group, type Grouping } from './groups';

export interface Gain extends Group {
  grouping: Grouping;
  /** The rise in link F1 if these errors were fixed. */
  gain: number;
}

const isLinked = (answer?: Answer) => answer?.kind === 'concepts';

/** Returns how much link F1 would rise if the system gave the gold's answer in these cases. */
export function gainOf(cases: Case[], links: Counts): number {
  const errors = cases.filter(({ outcome }) => isError(outcome));
  // Cap at the totals: a span with several mentions is one case, and may not count on both sides.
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

/** How many groups of each kind are shown. Causes are broad, and would crowd out the others. */
const PLACES: [Grouping, number][] = [
  ['cause', 3],
  ['text', 3],
  ['concept', 2],
];

/** Returns the groups of errors that cost the most link F1, most costly first. */
export function topGains(cases: Case[], indexes: number[], links: Counts): Gain[] {
  const errors = indexes.filter((index) => isError(cases[index].outcome));
  const groups: Gain[] = [];
  const gainOfGroup = (group: Group) =>
    gainOf(
      group.indexes.map((index) => cases[index]),
      links,
    );
  for (const [grouping, places] of PLACES) {
    const listed = new Set(groups.map((group) => group.indexes.join()));
    const explained = errors.filter((index) => cases[index].cause?.class !== 'UN');
    const best = groupCases(cases, grouping === 'cause' ? explained : errors, grouping)
      .map((group) => ({ ...group, grouping, gain: gainOfGroup(group) }))
      .filter((group) => group.gain > 0 && !listed.has(group.indexes.join()))
      .sort((a, b) => b.gain - a.gain);
    groups.push(...best.slice(0, places));
  }
  return groups.sort((a, b) => b.gain - a.gain);
}
