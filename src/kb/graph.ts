import { isUsable, type Concept } from './concept';
import { IS_A, joinPredicates, nameKey, type Predicate } from './predicates';

/**
 * Edges in compressed sparse row form: those of concept `i` are at `starts[i]` to `starts[i + 1]`.
 */
interface Adjacency {
  starts: Uint32Array;
  predicates: Uint32Array;
  /** The concept at each edge's other end. */
  ends: Uint32Array;
}

/** Stores only direct edges, because the transitive closure can be quadratic in size. */
export interface CompiledGraph {
  predicates: Predicate[];
  outgoing: Adjacency;
  incoming: Adjacency;
  roots: Uint32Array;
}

/** The index of `is_a`, which `joinPredicates` puts first. */
const PARENT = 0;

/** Compiles the concepts' edges. An edge to an unknown id is skipped. */
export function buildGraph(
  concepts: readonly Concept[],
  declared: readonly Predicate[],
  indexOf: (id: string) => number | undefined,
): CompiledGraph {
  const predicates = joinPredicates(declared);
  const numbers = new Map(predicates.map(({ id }, index) => [id, index]));
  const sources: number[] = [];
  const kinds: number[] = [];
  const targets: number[] = [];
  const add = (source: number, predicateId: string, targetId: string) => {
    const kind = numbers.get(predicateId);
    const target = indexOf(targetId);
    if (kind === undefined || target === undefined) {
      return;
    }
    sources.push(source);
    kinds.push(kind);
    targets.push(target);
    if (predicates[kind].symmetric) {
      sources.push(target);
      kinds.push(kind);
      targets.push(source);
    }
  };
  concepts.forEach(({ parents, relations }, index) => {
    parents.forEach((parent) => add(index, IS_A, parent));
    relations?.forEach(({ predicate, target }) => add(index, predicate, target));
  });
  const outgoing = packEdges(concepts.length, sources, kinds, targets);
  const incoming = packEdges(concepts.length, targets, kinds, sources);
  const roots = [...concepts.keys()].filter((index) => {
    if (neighbours(outgoing, index, PARENT).some((parent) => parent !== index)) {
      return false;
    }
    const isListed = isUsable(concepts[index]) && !concepts[index].members;
    return isListed || neighbours(incoming, index, PARENT).length > 0;
  });
  return { predicates, outgoing, incoming, roots: Uint32Array.from(roots) };
}

/** A counting sort of the edges by `from`. */
function packEdges(size: number, from: number[], kinds: number[], to: number[]): Adjacency {
  const starts = new Uint32Array(size + 1);
  for (const concept of from) {
    starts[concept + 1]++;
  }
  for (let concept = 0; concept < size; concept++) {
    starts[concept + 1] += starts[concept];
  }
  const next = starts.slice();
  const predicates = new Uint32Array(from.length);
  const ends = new Uint32Array(from.length);
  from.forEach((concept, edge) => {
    const place = next[concept]++;
    predicates[place] = kinds[edge];
    ends[place] = to[edge];
  });
  return { starts, predicates, ends };
}

/** The direct neighbours by one predicate. An edge that was given twice appears twice. */
function neighbours({ starts, predicates, ends }: Adjacency, concept: number, kind: number) {
  const found: number[] = [];
  for (let edge = starts[concept]; edge < starts[concept + 1]; edge++) {
    if (predicates[edge] === kind) {
      found.push(ends[edge]);
    }
  }
  return found;
}

function reach(edges: Adjacency, starts: number[], kind: number): Set<number> {
  const reached = new Set(starts);
  // Breadth-first search: iterating over a Set also visits the items added during the loop.
  for (const next of reached) {
    for (let edge = edges.starts[next]; edge < edges.starts[next + 1]; edge++) {
      if (edges.predicates[edge] === kind) {
        reached.add(edges.ends[edge]);
      }
    }
  }
  return reached;
}

/** The relations between concepts. Concepts are identified by their index in the knowledge base. */
export class Graph {
  /** The ids of all predicates. `is_a` is always the first. */
  readonly predicates: string[];

  constructor(private readonly compiled: CompiledGraph) {
    this.predicates = compiled.predicates.map(({ id }) => id);
  }

  /** Finds predicates by id, IRI, local name or label. An exact id matches only that predicate. */
  predicatesNamed(name: string): string[] {
    if (this.predicates.includes(name) && name.includes(':')) {
      return [name];
    }
    const key = nameKey(name);
    return this.compiled.predicates.filter(({ names }) => names.includes(key)).map(({ id }) => id);
  }

  labelOf(predicate: string): string | undefined {
    return this.compiled.predicates[this.predicates.indexOf(predicate)]?.label;
  }

  /**
   * The distinct outgoing edges in the transitive closure, nearest first for each predicate. A
   * concept on a cycle has an edge to itself.
   */
  edgesFrom(concept: number): { predicate: string; target: number }[] {
    return this.closure(this.compiled.outgoing, concept).flatMap(({ predicate, ends }) =>
      ends.map((target) => ({ predicate, target })),
    );
  }

  /** Like `edgesFrom`, for incoming edges. */
  edgesTo(concept: number): { predicate: string; source: number }[] {
    return this.closure(this.compiled.incoming, concept).flatMap(({ predicate, ends }) =>
      ends.map((source) => ({ predicate, source })),
    );
  }

  parentsOf(concept: number): number[] {
    return [...new Set(neighbours(this.compiled.outgoing, concept, PARENT))];
  }

  childrenOf(concept: number): number[] {
    return [...new Set(neighbours(this.compiled.incoming, concept, PARENT))];
  }

  withAncestors(concept: number): Set<number> {
    return reach(this.compiled.outgoing, [concept], PARENT);
  }

  withDescendants(concept: number): Set<number> {
    return reach(this.compiled.incoming, [concept], PARENT);
  }

  /** A shortest path from a root to the concept. Empty if its ancestors only form a cycle. */
  pathFromRoot(concept: number): number[] {
    const paths = new Map([[concept, [concept]]]);
    // Breadth-first search: iterating over a Map also visits the entries added during the loop.
    for (const [top, path] of paths) {
      const parents = this.parentsOf(top).filter((parent) => parent !== top);
      if (parents.length === 0) {
        return path;
      }
      for (const parent of parents.filter((parent) => !paths.has(parent))) {
        paths.set(parent, [parent, ...path]);
      }
    }
    return [];
  }

  /**
   * The concepts without a parent. Obsolete, unlabelled and merged ones count only with children.
   */
  roots(): number[] {
    return [...this.compiled.roots];
  }

  private closure(edges: Adjacency, concept: number) {
    const kinds = edges.predicates.subarray(edges.starts[concept], edges.starts[concept + 1]);
    return [...new Set(kinds)].map((kind) => {
      const { id, transitive } = this.compiled.predicates[kind];
      const nearest = neighbours(edges, concept, kind);
      return {
        predicate: id,
        ends: [...(transitive ? reach(edges, nearest, kind) : new Set(nearest))],
      };
    });
  }
}
