import * as v from 'valibot';
import type { Input } from '../../io/input';
import { nonEmptyString, parseJsonLine } from '../../io/json';
import { counted, shorten } from '../../util/strings';
import { compactIri } from '../ids';
import { COMMON_PREFIXES, IS_A, PARENT_PREDICATES, predicateId } from '../predicates';
import { CROSS_REFERENCE, DEFINITION, DEPRECATED, LABEL, SUBPROPERTY, TYPE } from '../roles';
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

/** The nesting level of nodes and edges: {"graphs": [{"nodes": [ */
const ITEM_DEPTH = 4;

/** The format's own short names of predicates. */
const SHORT_NAMES = new Map([
  ['type', TYPE],
  ['subClassOf', IS_A],
  ['subPropertyOf', SUBPROPERTY],
  ['inverseOf', `${COMMON_PREFIXES.owl}inverseOf`],
]);

/** Reads the OBO Graphs JSON format, by converting its nodes and edges to triples. */
export const oboGraphs: KnowledgeBaseReader = {
  name: 'obographs',
  detect: (head) => /^\s*\{/.test(head) && /"graphs"\s*:\s*\[/.test(head),

  async *read(input, _settings, schema) {
    const graph = new Graph(new Triples(input, schema));
    for await (const { key, json, line } of jsonItems(input, ITEM_DEPTH)) {
      const fault = graph.readItem(key, json);
      if (fault !== undefined) {
        input.skip(line, `in "${key}": ${fault}`);
      }
    }
    graph.resolveUntypedNodes(input);
    yield* graph.triples.concepts();
  },
};

type Node = v.InferOutput<typeof nodeSchema>;

class Graph {
  private readonly untyped: Node[] = [];
  private readonly inHierarchy = new Set<string>();
  private readonly typed = new Set<string>();
  private readonly predicates = new Set<string>();

  constructor(readonly triples: Triples) {}

  /** Adds a node or an edge. Returns an error message if the item is invalid. */
  readItem(key: string, json: string): string | undefined {
    if (key === 'nodes') {
      return this.readNode(json);
    }
    return key === 'edges' ? this.readEdge(json) : undefined;
  }

  /**
   * Decides which untyped nodes are concepts. OWL converters omit the type of synonym types and
   * subsets, while some programs write no types at all. So in a file with types, an untyped node
   * needs a parent or a child.
   */
  resolveUntypedNodes(input: Input): void {
    const unused: Node[] = [];
    for (const node of this.untyped) {
      const id = compactIri(node.id);
      if (this.typed.has(id) || this.predicates.has(id)) {
        this.addNode(node, undefined);
      } else if (this.typed.size === 0 || this.inHierarchy.has(id)) {
        this.addNode(node, CLASS);
      } else if (node.lbl) {
        unused.push(node);
      }
    }
    if (unused.length > 0) {
      const subject = `${counted(unused.length, 'node')} with no "type", parent or child`;
      const advice = 'a concept needs "type": "CLASS"';
      input.warn(
        undefined,
        `left out: ${subject}, such as ${shorten(unused[0].id, 90)}; ${advice}`,
      );
    }
  }

  private readNode(json: string): string | undefined {
    const node = parseJsonLine(nodeSchema, json);
    if (node.fault !== undefined) {
      return node.fault;
    }
    const { id, type } = node.value;
    if (type) {
      this.typed.add(compactIri(id));
      this.addNode(node.value, type === 'PROPERTY' ? PROPERTY : CLASS);
    } else {
      this.untyped.push(node.value);
    }
    return undefined;
  }

  private addNode({ id, lbl, meta }: Node, type: string | undefined): void {
    const add = (predicate: string | null | undefined, text: string | null | undefined) => {
      if (predicate && text) {
        this.triples.add(compactIri(id), predicateId(predicate), { text: text.trim() });
      }
    };
    add(TYPE, type);
    add(LABEL, lbl);
    add(DEFINITION, meta?.definition?.val);
    add(DEPRECATED, meta?.deprecated ? 'true' : undefined);
    meta?.xrefs?.forEach(({ val }) => add(CROSS_REFERENCE, val));
    meta?.basicPropertyValues?.forEach(({ pred, val }) => add(pred, val));
    for (const { pred, val } of meta?.synonyms ?? []) {
      const name = /has(Exact|Narrow|Broad)Synonym$/.exec(pred ?? '')?.[0] ?? 'hasRelatedSynonym';
      add(COMMON_PREFIXES.oboInOwl + name, val);
    }
  }

  private readEdge(json: string): string | undefined {
    const edge = parseJsonLine(edgeSchema, json);
    if (edge.fault === undefined) {
      const [subject, object] = [compactIri(edge.value.sub), compactIri(edge.value.obj)];
      const predicate = SHORT_NAMES.get(edge.value.pred) ?? predicateId(edge.value.pred);
      this.predicates.add(predicate);
      if (predicate === TYPE || PARENT_PREDICATES.includes(predicate)) {
        this.inHierarchy.add(subject).add(object);
      }
      this.triples.add(subject, predicate, { text: object, isId: true });
    }
    return edge.fault;
  }
}
