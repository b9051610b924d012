import { groupBy } from '../../util/collections';
import { compareText } from '../../util/strings';
import { type Feature, formatValue } from './features';
import { categoryLabel } from './splits';

export interface Grouping {
  /** The category, number or range, or null for the rows that have no value. */
  group: string | null;
  /** Such as `class = Disease` or `size 3 to 7`. */
  label: string;
  rows: number[];
}

/** A numeric feature with more distinct values than this is grouped into ranges. */
const MOST_VALUES = 8;
const RANGES = 5;

/** Groups rows by a feature. Rows with a missing value form a group of their own. */
export function subgroupsOf(feature: Feature, rows: readonly number[]): Grouping[] {
  const { name, values } = feature;
  const known = rows.filter((row) => values[row] !== null);
  const missing = rows.filter((row) => values[row] === null);
  const groups =
    feature.kind === 'number'
      ? rangesOf(name, known, (row) => Number(values[row]))
      : [...groupBy(known, (row) => String(values[row]))]
          .sort((a, b) => compareText(a[0], b[0]))
          .map(([group, own]) => ({ group, label: categoryLabel(name, group), rows: own }));
  const rest = { group: null, label: categoryLabel(name, null), rows: missing };
  return missing.length > 0 ? [...groups, rest] : groups;
}

/** Groups rows into ranges of similar size. Equal values stay in the same range. */
function rangesOf(name: string, rows: number[], valueOf: (row: number) => number): Grouping[] {
  const levels = [...groupBy(rows, valueOf)].sort((a, b) => a[0] - b[0]);
  const ranges: Grouping[] = [];
  let rowsLeft = rows.length;
  let start = 0;
  let count = 0;
  levels.forEach(([value, own], level) => {
    count += own.length;
    if (levels.length > MOST_VALUES && count < rowsLeft / (RANGES - ranges.length)) {
      return;
    }
    const isOneValue = start === level;
    const group = isOneValue
      ? formatValue(value)
      : `${formatValue(levels[start][0])} to ${formatValue(value)}`;
    const inRange = levels.slice(start, level + 1).flatMap(([, atLevel]) => atLevel);
    const label = isOneValue ? categoryLabel(name, group) : `${name} ${group}`;
    ranges.push({ group, label, rows: inRange.sort((a, b) => a - b) });
    rowsLeft -= count;
    start = level + 1;
    count = 0;
  });
  return ranges;
}
