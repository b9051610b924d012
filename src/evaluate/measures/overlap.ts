import { groupBy } from '../../text/collections';
import { countLeading, extent, union, type Span } from '../../text/span';
import { distinct, keyMaker, type Field, type Row, type Rows } from './rows';
import { countsOf, sum, type Counts } from './score';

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
  const groupOf = keyMaker(rows, ['docid', ...others]);
  const keyOf = keyMaker(rows, ['span', ...others]);
  const [gold, system] = [rows.gold, rows.system].map((side) => [
    ...distinct(side, keyOf).values(),
  ]);
  const credit = (own: Row[], opposite: Row[], coverage: Coverage) => {
    const finders = new Map(
      [...groupBy(opposite, groupOf)].map(([group, members]) => [group, overlapFinder(members)]),
    );
    return sum(
      own.map((row) =>
        shareCovered(spansOf(row), finders.get(groupOf(row))?.(row) ?? [], coverage),
      ),
    );
  };
  return countsOf(
    credit(system, gold, precision),
    credit(gold, system, recall),
    system.length,
    gold.length,
  );
}

function spansOf({ annotation }: Row): Span[] {
  return annotation.mention.spans;
}

/** For rows in text order: finds the spans of those that may overlap another row. */
function overlapFinder(rows: Row[]): (row: Row) => Span[][] {
  const wholes = rows.map((row) => extent(spansOf(row)));
  let furthest = 0;
  const reach = wholes.map(({ end }) => (furthest = Math.max(furthest, end)));
  return (row) => {
    const { start, end } = extent(spansOf(row));
    const from = countLeading(rows.length, (index) => reach[index] <= start);
    const to = countLeading(rows.length, (index) => wholes[index].start < end);
    return rows.slice(from, to).map(spansOf);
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
