import type { Case } from '../evaluate/causes/types';
import { groupBy } from '../util/collections';
import { collapseSpace, compareText } from '../util/strings';
import { describeAnswer, describeCause } from './wording';

export const LABELS = {
  text: ({ gold, system }: Case) => collapseSpace((gold ?? system)?.words ?? '').toLowerCase(),
  concept: ({ gold, system }: Case) =>
    describeAnswer(gold?.kind === 'concepts' ? gold : (system ?? gold)),
  cause: ({ cause }: Case) => (cause ? describeCause(cause) : 'No cause'),
};

export type Grouping = keyof typeof LABELS;

export interface Group {
  label: string;
  /** Indexes into the system's cases. */
  indexes: number[];
}

/** Groups cases by text, concept or cause, largest group first. */
export function groupCases(cases: Case[], indexes: number[], grouping: Grouping): Group[] {
  return groupsOf(indexes, (index) => LABELS[grouping](cases[index]));
}

export function groupsOf(indexes: number[], labelOf: (index: number) => string): Group[] {
  return [...groupBy(indexes, labelOf)]
    .map(([label, members]) => ({ label, indexes: members }))
    .sort((a, b) => b.indexes.length - a.indexes.length || compareText(a.label, b.label));
}

/** A row of the error list. Its key stays the same after a refresh. */
export type ListRow =
  | { kind: 'case'; key: string; index: number; group?: Group }
  | { kind: 'group'; key: string; group: Group; isOpen: boolean };

/** Looks up its key only when asked. Visiting every case of a long list would delay each fix. */
class CaseRow {
  readonly kind = 'case';

  constructor(
    private readonly cases: Case[],
    readonly index: number,
    readonly group?: Group,
  ) {}

  get key(): string {
    return this.cases[this.index].id;
  }
}

export function caseRows(cases: Case[], indexes: number[], group?: Group): ListRow[] {
  return indexes.map((index) => new CaseRow(cases, index, group));
}

export function groupRows(cases: Case[], groups: Group[], openLabels: string[]): ListRow[] {
  const open = new Set(openLabels);
  return groups.flatMap((group): ListRow[] => {
    const isOpen = open.has(group.label);
    const members = isOpen ? caseRows(cases, group.indexes, group) : [];
    return [{ kind: 'group', key: `group ${group.label}`, group, isOpen }, ...members];
  });
}

/**
 * Returns the index of the row with this key, or the nearest valid index if that row is gone. `isGone`
 * can save the search.
 */
export function findRow(
  rows: ListRow[],
  place?: { key: string; row: number },
  isGone: (key: string) => boolean = () => false,
): number {
  if (!place) {
    return 0;
  }
  if (rows[place.row]?.key === place.key) {
    return place.row;
  }
  const found = isGone(place.key) ? -1 : rows.findIndex(({ key }) => key === place.key);
  return found >= 0 ? found : Math.max(0, Math.min(place.row, rows.length - 1));
}
