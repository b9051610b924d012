import { groupBy } from '../../util/collections';
import { maxMatchingWeight } from './assignment';
import type { Field, Rows } from './rows';
import { countsOf, type Counts } from './score';

/**
 * Partial credit for a system class against a gold class. Unlisted pairs get 1 if equal, else 0.
 */
export type TypeWeights = { gold: string; system: string; weight: number }[];

/** Compares the set of gold keys with the set of system keys. */
export function sets(rows: Rows, fields: readonly Field[], typeWeights?: TypeWeights): Counts {
  const { table } = rows;
  const keys = table.keysOf(fields);
  // Each part of a composite link counts separately, unless spans or clusters are compared.
  const isWhole = fields.some((field) => ['span', 'start', 'end', 'eid'].includes(field));
  const gold = keys.distinct(isWhole ? rows.gold : table.inParts(rows.gold));
  const system = keys.distinct(isWhole ? rows.system : table.inParts(rows.system));
  const shared =
    typeWeights && fields.includes('type')
      ? weighTypes({ gold, system, table }, fields, typeWeights)
      : keys.countAmong(gold, system);
  return countsOf(shared, shared, system.length, gold.length);
}

/**
 * Sums the type weights. Several classes on one span are matched one to one, so that none is
 * credited twice.
 */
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
