import { sum } from '../../util/collections';
import { compareText } from '../../util/strings';

/** A column with one value for each cluster or mention. Null is a missing value. */
export type Feature =
  | { name: string; kind: 'number'; values: (number | null)[] }
  | { name: string; kind: 'category'; values: (string | null)[] };

/** A table of features that the user supplied. */
export interface FeatureTable {
  /** The file name, for error messages. */
  name: string;
  /** The heading of the column of ids. */
  key: string;
  /** The id of each row's cluster, concept or document. */
  ids: string[];
  features: Feature[];
}

export function numbers(name: string, values: (number | undefined)[]): Feature {
  return { name, kind: 'number', values: values.map((value) => value ?? null) };
}

export function categories(name: string, values: (string | undefined)[]): Feature {
  return { name, kind: 'category', values: values.map((value) => value ?? null) };
}

/** Returns the feature restricted to these rows. An undefined row gets a missing value. */
export function selectRows(feature: Feature, rows: readonly (number | undefined)[]): Feature {
  const select = <Value>(values: Value[]) =>
    rows.map((row) => (row === undefined ? null : values[row]));
  return feature.kind === 'number'
    ? { ...feature, values: select(feature.values) }
    : { ...feature, values: select(feature.values) };
}

/** Returns a table's features with their rows in the order of `ids`. */
export function featuresById(table: FeatureTable, ids: readonly string[]): Feature[] {
  const rowOf = new Map(table.ids.map((id, row) => [id, row]));
  const rows = ids.map((id) => rowOf.get(id));
  return table.features.map((feature) => selectRows(feature, rows));
}

/** Reduces each group of rows to one value: the mean of numbers, or the commonest category. */
export function summarizeGroups(feature: Feature, groups: readonly number[][]): Feature {
  const present = <Value>(values: (Value | null)[]) =>
    groups.map((rows) => rows.map((row) => values[row]).filter((value) => value !== null));
  // Averaging equal fractions can add rounding error, which would make equal groups differ.
  const typical = (values: number[]) => (isUniform(values) ? (values.at(0) ?? null) : mean(values));
  return feature.kind === 'number'
    ? { ...feature, values: present(feature.values).map(typical) }
    : { ...feature, values: present(feature.values).map((values) => commonest(values) ?? null) };
}

/**
 * Merges lists of features. The last feature with a given name wins, and empty ones are dropped.
 */
export function joinFeatures(...lists: Feature[][]): Feature[] {
  const known = lists.flat().filter(({ values }) => values.some((value) => value !== null));
  return [...new Map(known.map((feature) => [feature.name, feature])).values()];
}

export function countValues<Value>(values: Iterable<Value>): Map<Value, number> {
  const counts = new Map<Value, number>();
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return counts;
}

/** Returns the most frequent value. Ties are broken alphabetically. */
export function commonest(values: readonly string[]): string | undefined {
  if (isUniform(values)) {
    return values.at(0);
  }
  return [...countValues(values)].sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]))[0][0];
}

export function isUniform(values: readonly unknown[]): boolean {
  return values.every((value) => value === values[0]);
}

export function mean(values: readonly number[]): number | null {
  return values.length === 0 ? null : sum(values) / values.length;
}

/** Formats a number for a label: integers exactly, others rounded to a few digits. */
export function formatValue(value: number): string {
  const isLarge = Math.abs(value) >= 100;
  return String(Number(isLarge ? value.toFixed(2) : value.toPrecision(4)));
}
