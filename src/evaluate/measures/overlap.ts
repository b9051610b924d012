import { groupBy, sum } from '../../text/collections';
import { countLeading, extent, union, type Span } from '../../text/span';
import type { Field, Rows } from './rows';
import { countsOf, type Counts } from './score';

/** A mention is covered by the best single one of the other side, or by all of them together. */
export type Coverage = 'max' | 'sum';

/** Each mention earns the share of its length that the other side covers. */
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
    const finders = new Map<number, Finder>();
    for (const [group, members] of groupBy(opposite, (row) => groups.of(row))) {
      finders.set(group, overlapFinder(members.map(spansOf)));
    }
    const shares = own.map((row) => {
      const overlapping = finders.get(groups.of(row))?.(spansOf(row)) ?? [];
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

/** Given the spans of a mention, finds those of each mention that may overlap it. */
type Finder = (spans: Span[]) => Span[][];

/** The mentions are in text order. */
function overlapFinder(mentions: Span[][]): Finder {
  const wholes = mentions.map(extent);
  let furthest = 0;
  const reach = wholes.map(({ end }) => (furthest = Math.max(furthest, end)));
  return (spans) => {
    const { start, end } = extent(spans);
    const from = countLeading(wholes.length, (index) => reach[index] <= start);
    const to = countLeading(wholes.length, (index) => wholes[index].start < end);
    return mentions.slice(from, to);
  };
}

/** Characters that two nested mentions cover count once. */
function shareCovered(own: Span[], others: Span[][], coverage: Coverage): number {
  const shared = (cover: Span[]) =>
    sum(
      own.flatMap((a) =>
        cover.map((b) => Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start))),
      ),
    );
  const covered =
    coverage === 'sum' ? shared(union(others.flat())) : Math.max(0, ...others.map(shared));
  return covered / shared(own);
}
