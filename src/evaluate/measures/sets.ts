import { groupBy } from '../../text/collections';
import { maxMatchingWeight } from './assignment';
import { distinct, keyMaker, type Field, type Row, type Rows } from './rows';
import { countsOf, sum, type Counts } from './score';

/** What a system's class is worth for a gold class. Pairs not listed are worth 1 if equal, else 0. */
export type TypeWeights = { gold: string; system: string; weight: number }[];

/** Each side is a set of keys. */
export function sets(rows: Rows, fields: readonly Field[], typeWeights?: TypeWeights): Counts {
  const keyOf = keyMaker(rows, fields);
  // Where no span is compared, each part of a composite counts alone.
  const isAboutSpans = fields.some((field) => ['span', 'start', 'end'].includes(field));
  const split = (row: Row) =>
    row.parts.length > 1 ? row.parts.map((kbid) => ({ ...row, kbid })) : row;
  const [gold, system] = [rows.gold, rows.system].map((side) =>
    distinct(isAboutSpans ? side : side.flatMap(split), keyOf),
  );
  const shared =
    typeWeights && fields.includes('type')
      ? weighTypes(
          [...gold.values()],
          [...system.values()],
          keyMaker(
            rows,
            fields.filter((field) => field !== 'type'),
          ),
          typeWeights,
        )
      : sum(Array.from(gold.keys(), (key) => Number(system.has(key))));
  return countsOf(shared, shared, system.size, gold.size);
}

/** Several classes on one span are paired in the best way, so that none is credited twice. */
function weighTypes(
  gold: Row[],
  system: Row[],
  untypedKey: (row: Row) => number,
  typeWeights: TypeWeights,
): number {
  const weights = new Map(
    typeWeights.map((entry) => [`${entry.gold}\t${entry.system}`, entry.weight]),
  );
  const classOf = ({ annotation }: Row) => annotation.mention.className;
  const columns = groupBy(system.keys(), (column) => untypedKey(system[column]));
  const edges = gold.map((row) =>
    (columns.get(untypedKey(row)) ?? []).map((column) => {
      const listed = weights.get(`${classOf(row)}\t${classOf(system[column])}`);
      return { column, weight: listed ?? Number(row.type === system[column].type) };
    }),
  );
  return maxMatchingWeight(edges, system.length);
}
