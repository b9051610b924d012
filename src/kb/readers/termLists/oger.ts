// OGER's term lists have a row for each term of a concept, in one of three orders of columns.
import type { Input } from '../../../io/input';
import type { Row } from '../../../io/table';
import { groupBy } from '../../../util/collections';
import { createConcept, namedLabels } from '../../concept';
import { compactIri } from '../../ids';
import type { KnowledgeBaseReader } from '../reader';
import { headingsOf, isIntact, rowsOf, sampleOf } from './rows';

const FIELDS = ['cui', 'resource', 'original_id', 'term', 'preferred_term', 'entity_type'] as const;
type Field = (typeof FIELDS)[number];
type Entry = Record<Field, string>;

/** The Bio Term Hub's order, then those that OGER calls "6" and "4". More columns may follow. */
const ORDERS: (readonly Field[])[] = [
  FIELDS,
  ['original_id', 'term', 'entity_type', 'preferred_term', 'resource', 'cui'],
  ['original_id', 'term', 'entity_type', 'preferred_term'],
];

interface Layout {
  order: readonly string[];
  firstLine: number;
}

export const oger: KnowledgeBaseReader = {
  name: 'oger',
  isTable: true,
  detect: (head) => layoutOf(sampleOf(head)) !== undefined,

  async *read(input) {
    const { order, firstLine } = layoutOf(sampleOf(input.head)) ?? { order: FIELDS, firstLine: 1 };
    const columns = FIELDS.map((field) => order.indexOf(field));
    const idOf = distinctIds(input);
    for await (const row of rowsOf(input)) {
      if (row.line < firstLine || row.isComment || !isIntact(input, row, columns)) {
        continue;
      }
      const entry = entryOf(row, order);
      const { cui, term, preferred_term: name, entity_type: type } = entry;
      if (entry.original_id === '' || term === '') {
        input.skip(row.line, `this row has no ${term === '' ? 'term' : 'id'}`);
      } else if (entry.original_id !== 'original_id') {
        yield createConcept(idOf(entry, row.line), {
          name,
          labels: namedLabels(name, [term]),
          className: type || undefined,
          crossReferences: /^C\d{7}$/.test(cui) ? [`UMLS:${cui}`] : [],
        });
      }
    }
  },
};

/** OGER escapes with a backslash. */
function entryOf({ cells }: Row, order: readonly string[]): Entry {
  const cellOf = (field: Field) => (cells[order.indexOf(field)] ?? '').replace(/\\(.)/g, '$1');
  return Object.fromEntries(FIELDS.map((field) => [field, cellOf(field)])) as Entry;
}

function layoutOf(sample: Row[]): Layout | undefined {
  const needed = ['original_id', 'term', 'preferred_term'];
  const header = sample.find((row) => needed.every((field) => headingsOf(row).includes(field)));
  if (header) {
    return { order: headingsOf(header), firstLine: header.line + 1 };
  }
  const rows = sample.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const order = ORDERS.find((each) => fits(rows, each));
  return order && { order, firstLine: rows[0].line };
}

/** Without a header, only what the columns hold tells a term list from any other table. */
function fits(rows: Row[], order: readonly Field[]): boolean {
  const entries = rows
    .filter(({ cells }) => cells.length >= order.length)
    .map((row) => entryOf(row, order));
  const concepts = [...groupBy(entries, (each) => `${each.resource} ${each.original_id}`).values()];
  const nearlyAll = (test: (entry: Entry) => boolean) =>
    entries.filter(test).length >= 0.9 * entries.length;
  const isKind = (field: Field) =>
    nearlyAll((entry) => /^\p{L}[^:]*$/u.test(entry[field]) && !/\d{3}/.test(entry[field])) &&
    new Set(entries.map((entry) => entry[field])).size <= Math.max(6, concepts.length / 2);
  const hasOneName = (terms: Entry[]) =>
    new Set(terms.map((each) => each.preferred_term)).size === 1;
  const isPreferred = (entry: Entry) =>
    entry.term.toLowerCase() === entry.preferred_term.toLowerCase();
  return (
    entries.length > rows.length / 2 &&
    // A first row without a code is the header of some other table.
    /[\d:]/.test(entries[0].original_id) &&
    nearlyAll(({ original_id: id }) => /^\S+$/.test(id)) &&
    nearlyAll(({ preferred_term: name }) => /\p{L}/u.test(name)) &&
    isKind('entity_type') &&
    (!order.includes('resource') || isKind('resource')) &&
    concepts.filter(hasOneName).length >= 0.9 * concepts.length &&
    (entries.some(isPreferred) || (order === FIELDS && nearlyAll(hasKey)))
  );
}

function hasKey({ cui }: Entry): boolean {
  return /^(C?\d+|CUI-less)$/.test(cui);
}

/** Gene 9606 is not taxon 9606, so a number gets a prefix if an earlier resource has used it. */
function distinctIds(input: Input) {
  const owners = new Map<string, string>();
  let hasWarned = false;
  return ({ original_id: id, resource }: Entry, line: number): string => {
    const owner = /^\d+$/.test(id) ? (owners.get(id) ?? resource) : undefined;
    if (owner === undefined) {
      return compactIri(id);
    }
    if (owner === resource) {
      owners.set(id, owner);
      return id;
    }
    const prefixed = `${resource.replace(/\W+/g, '_')}:${id}`;
    if (!hasWarned) {
      hasWarned = true;
      const cause = `${owner} and ${resource} both have the id ${id}`;
      input.warn(line, `${cause}, so such ids get a prefix in the later resource: ${prefixed}`);
    }
    return prefixed;
  };
}
