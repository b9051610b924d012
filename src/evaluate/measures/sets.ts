import { groupBy } from '../../util/collections';
import { maxMatchingWeight } from './assignment';
import type { Field, Rows } from './rows';
import { countsOf, type Counts } from './score';

/** What a system's class is worth for a gold class. Pairs not listed are worth 1 if equal, else 0. */
export type TypeWeights = { gold: string; system: string; weight: number }[];

/** Each side is a set of keys. */
export function sets(rows: Rows, fields: readonly Field[], typeWeights?: TypeWeights): Counts {
  const { table } = rows;
  const keys = table.keysOf(fields);
  // Each part of a composite counts alone, unless its span or its cluster is compared.
  const isWhole = fields.some((field) => ['span', 'start', 'end', 'eid'].includes(field));
  const gold = keys.distinct(isWhole ? rows.gold : table.inParts(rows.gold));
  const system = keys.distinct(isWhole ? rows.system : table.inParts(rows.system));
  const shared =
    typeWeights && fields.includes('type')
      ? weighTypes({ gold, system, table }, fields, typeWeights)
      : keys.countAmong(gold, system);
  return countsOf(shared, shared, system.length, gold.length);
}

/** Several classes on one span are paired in the best way, so that none is credited twice. */
function weighTypes(
  { gold, system, table }: Rows,
  fields: readonly Field[],
  typeWeights: TypeWeights,
): number {
  const untyped = table.keysOf(fields.filter((field) => field !== 'type'));
  const weights = new Map(
    typeWeights.map((entry) => [`${entry.gold}\t${entry.system}`, entry.weight]),
  );
  const classOf = (row: number) => table.annotations[row].mention.className;
  const columns = groupBy(system.keys(), (column) => untyped.of(system[column]));
  const edges = gold.map((row) =>
    (columns.get(untyped.of(row)) ?? []).map((column) => {
      const listed = weights.get(`${classOf(row)}\t${classOf(system[column])}`);
      return { column, weight: listed ?? Number(classOf(row) === classOf(system[column])) };
    }),
  );
  return maxMatchingWeight(edges, system.length);
}
