import * as v from 'valibot';
import { nonEmptyString, parseJsonLine } from '../../text/json';
import { compactIri } from '../ids';
import { COMMON_PREFIXES } from '../predicates';
import { CROSS_REFERENCE, DEFINITION, DEPRECATED, LABEL, TYPE } from '../roles';
import { jsonItems } from './jsonItems';
import type { KnowledgeBaseReader } from './reader';
import { CLASS, PROPERTY, Triples } from './triples';

const value = v.object({ val: v.nullish(v.string(), '') });
const propertyValue = v.object({ pred: v.nullish(v.string()), ...value.entries });

const nodeSchema = v.object({
  id: nonEmptyString,
  lbl: v.nullish(v.string()),
  type: v.nullish(v.string()),
  meta: v.nullish(
    v.object({
      definition: v.nullish(value),
      deprecated: v.nullish(v.boolean()),
      xrefs: v.nullish(v.array(value)),
      synonyms: v.nullish(v.array(propertyValue)),
      basicPropertyValues: v.nullish(v.array(propertyValue)),
    }),
  ),
});

const edgeSchema = v.object({ sub: nonEmptyString, pred: nonEmptyString, obj: nonEmptyString });

/** {"graphs": [{"nodes": [ */
const ITEM_DEPTH = 4;

/** The format's own short names of predicates. */
const SHORT_NAMES = new Map([
  ['type', TYPE],
  ['subPropertyOf', `${COMMON_PREFIXES.rdfs}subPropertyOf`],
  ['inverseOf', `${COMMON_PREFIXES.owl}inverseOf`],
]);

export const oboGraphs: KnowledgeBaseReader = {
  name: 'obographs',
  detect: (head) => /^\s*\{/.test(head) && /"graphs"\s*:\s*\[/.test(head),

  async *read(input, _settings, schema) {
    const triples = new Triples(input, schema);
    for await (const { key, json, line } of jsonItems(input, ITEM_DEPTH)) {
      const fault = ITEM_READERS.get(key)?.(json, triples);
      if (fault !== undefined) {
        input.skip(line, `in "${key}": ${fault}`);
      }
    }
    yield* triples.concepts();
  },
};

/** Each adds an item, or tells why it cannot. */
const ITEM_READERS = new Map([
  ['nodes', readNode],
  ['edges', readEdge],
]);

function readNode(json: string, triples: Triples): string | undefined {
  const node = parseJsonLine(nodeSchema, json);
  if (node.fault !== undefined) {
    return node.fault;
  }
  const { id, lbl, type, meta } = node.value;
  const add = (predicate: string | null | undefined, text: string | null | undefined) => {
    if (predicate && text) {
      triples.add(compactIri(id), compactIri(predicate), { text: text.trim() });
    }
  };
  add(TYPE, type === 'PROPERTY' ? PROPERTY : CLASS);
  add(LABEL, lbl);
  add(DEFINITION, meta?.definition?.val);
  add(DEPRECATED, meta?.deprecated ? 'true' : undefined);
  meta?.xrefs?.forEach(({ val }) => add(CROSS_REFERENCE, val));
  meta?.basicPropertyValues?.forEach(({ pred, val }) => add(pred, val));
  for (const { pred, val } of meta?.synonyms ?? []) {
    const name = /has(Exact|Narrow|Broad)Synonym$/.exec(pred ?? '')?.[0] ?? 'hasRelatedSynonym';
    add(COMMON_PREFIXES.oboInOwl + name, val);
  }
  return undefined;
}

function readEdge(json: string, triples: Triples): string | undefined {
  const edge = parseJsonLine(edgeSchema, json);
  if (edge.fault === undefined) {
    const { sub, pred, obj } = edge.value;
    const predicate = SHORT_NAMES.get(pred) ?? compactIri(pred);
    triples.add(compactIri(sub), predicate, { text: compactIri(obj), isId: true });
  }
  return edge.fault;
}
