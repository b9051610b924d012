import { groupBy, sum } from '../../util/collections';
import { extent, union, type Span } from '../../text/span';
import { overlapSearch } from '../overlapSearch';
import type { Field, Rows } from './rows';
import { countsOf, type Counts } from './score';

/** Whether a mention's coverage comes from the best overlapping mention, or from all of them. */
export type Coverage = 'max' | 'sum';

/** Gives each mention partial credit: the share of its length that the other side covers. */
export function overlap(
  rows: Rows,
  fields: readonly Field[],
  recall: Coverage,
  precision: Coverage,
): Counts {
  const others = fields.filter((field) => !['span', 'start', 'end'].includes(field));
  const { table } = rows;
  const groups = table.keysOf(['docid', ...others]);
  const keys = table.keysOf(['span', ...others]);
  const [gold, system] = [rows.gold, rows.system].map((side) => keys.distinct(side));
  const spansOf = (row: number) => table.annotations[row].mention.spans;
  const credit = (own: readonly number[], opposite: readonly number[], coverage: Coverage) => {
    const finders = new Map<number, (span: Span) => Span[][]>();
    for (const [group, members] of groupBy(opposite, (row) => groups.of(row))) {
      finders.set(
        group,
        overlapSearch(members.map(spansOf), (spans) => spans),
      );
    }
    const shares = own.map((row) => {
      const overlapping = finders.get(groups.of(row))?.(extent(spansOf(row))) ?? [];
      return shareCovered(spansOf(row), overlapping, coverage);
    });
    return sum(shares);
  };
  return countsOf(
    credit(system, gold, precision),
    credit(gold, system, recall),
    system.length,
    gold.length,
  );
}

/** Characters that several nested mentions cover are counted once. */
function shareCovered(own: Span[], others: Span[][], coverage: Coverage): number {
  const shared = (cover: Span[]) =>
    sum(
      own.flatMap((a) =>
        cover.map((b) => Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start))),
      ),
    );
  const covered =
    coverage === 'sum'
      ? shared(union(others.flat()))
      : others.reduce((most, other) => Math.max(most, shared(other)), 0);
  return covered / shared(own);
}
