import { clusterKey, linkKey, type Annotation, type Sides } from '../annotations';

/** neleval's names for what a measure can compare. */
export const FIELDS = ['docid', 'start', 'end', 'span', 'type', 'kbid', 'eid'] as const;
export type Field = (typeof FIELDS)[number];

/** A mention whose fields are small numbers, equal where the values are, on both sides alike. */
export interface Row extends Record<Field, number> {
  annotation: Annotation;
  /** The `kbid` of each part of its link. */
  parts: number[];
}

export interface Rows {
  gold: Row[];
  system: Row[];
  /** How many values each field has. */
  sizes: Record<Field, number>;
}

export function toRows(sides: Sides): Rows {
  const codes = Object.fromEntries(FIELDS.map((field) => [field, new Map<unknown, number>()]));
  const code = (field: Field, value: unknown) => {
    const known = codes[field];
    return known.get(value) ?? known.set(value, known.size).size - 1;
  };
  const toRow = (annotation: Annotation): Row => {
    const { document, mention, spanKey, ids } = annotation;
    const link = linkKey(annotation);
    const kbid = code('kbid', link);
    return {
      annotation,
      docid: code('docid', document.id),
      start: code('start', mention.spans[0].start),
      end: code('end', mention.spans.at(-1)?.end),
      span: code('span', spanKey),
      type: code('type', mention.className),
      kbid,
      eid: code('eid', clusterKey(annotation)),
      parts: ids.length > 1 ? ids.map((id) => code('kbid', linkKey({ ids: [id] }))) : [kbid],
    };
  };
  const gold = sides.gold.map(toRow);
  const system = sides.system.map(toRow);
  const sizes = Object.fromEntries(FIELDS.map((field) => [field, codes[field].size]));
  return { gold, system, sizes: sizes as Rows['sizes'] };
}

/** Gives each row a number that is equal where all of these fields are. */
export function keyMaker({ sizes }: Rows, fields: readonly Field[]): (row: Row) => number {
  // A span says which document, start and end it has, and a cluster which link.
  const isImplied = (field: Field) =>
    (fields.includes('span') && ['docid', 'start', 'end'].includes(field)) ||
    (fields.includes('eid') && field === 'kbid');
  const needed = fields.filter((field) => !isImplied(field));
  if (needed.reduce((product, field) => product * sizes[field], 1) > Number.MAX_SAFE_INTEGER) {
    const known = new Map<string, number>();
    return (row) => {
      const tuple = needed.map((field) => row[field]).join();
      return known.get(tuple) ?? known.set(tuple, known.size).size - 1;
    };
  }
  return (row) => needed.reduce((key, field) => key * sizes[field] + row[field], 0);
}

/** The first row of each key: a duplicate counts once. */
export function distinct(rows: readonly Row[], keyOf: (row: Row) => number): Map<number, Row> {
  const byKey = new Map<number, Row>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!byKey.has(key)) {
      byKey.set(key, row);
    }
  }
  return byKey;
}

/** Cuts both sides up by the value of one field on each. */
export function partition(rows: Rows, field: Field): Rows[] {
  const parts = Array.from({ length: rows.sizes[field] }, (): Rows => ({
    gold: [],
    system: [],
    sizes: rows.sizes,
  }));
  rows.gold.forEach((row) => parts[row[field]].gold.push(row));
  rows.system.forEach((row) => parts[row[field]].system.push(row));
  return parts;
}

/** Any one mention of a part, to tell which part it is. */
export function sampleOf({ gold, system }: Rows): Annotation {
  return (gold.at(0) ?? system[0]).annotation;
}
