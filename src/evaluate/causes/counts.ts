import { groupBy } from '../../util/collections';
import { compareText } from '../../util/strings';
import type { Case, CauseCounts } from './types';

/** Counts the cases by cause. A shifted span counts once. */
export function countCauses(cases: readonly Case[]): CauseCounts {
  const causes = cases.map(({ cause }) => cause).filter((cause) => cause !== undefined);
  const byClass = { KB: 0, DS: 0, AN: 0, NC: 0, SC: 0, NE: 0, UN: 0 };
  causes.forEach((cause) => byClass[cause.class]++);
  const byName = [...groupBy(causes, (cause) => `${cause.class} ${cause.name}`)]
    .sort(([a, first], [b, second]) => second.length - first.length || compareText(a, b))
    .map(([, group]) => ({ class: group[0].class, name: group[0].name, count: group.length }));
  return { byClass, byName };
}
