import { isUsable, type Concept } from './concept';
import { IS_A, joinPredicates, nameKey, type Predicate } from './predicates';

/** The edges of concept `i` lie between `starts[i]` and `starts[i + 1]`. */
interface Adjacency {
  starts: Uint32Array;
  predicates: Uint32Array;
  /** The concept at each edge's other end. */
  ends: Uint32Array;
}

/** Only direct edges are stored, as a closure can be quadratic in size. */
export interface CompiledGraph {
  predicates: Predicate[];
  outgoing: Adjacency;
  incoming: Adjacency;
  roots: Uint32Array;
}

/** `joinPredicates` puts `is_a` first. */
const PARENT = 0;

/** An edge to an id that no concept has is left out. */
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

/** May hold repeats, as an edge can be given twice. */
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
  // Iterating over a set also visits what is added on the way.
  for (const next of reached) {
    for (let edge = edges.starts[next]; edge < edges.starts[next + 1]; edge++) {
      if (edges.predicates[edge] === kind) {
        reached.add(edges.ends[edge]);
      }
    }
  }
  return reached;
}

/** The edges between concepts, which are given by their index in the knowledge base. */
export class Graph {
  /** Their ids. `is_a` is always the first. */
  readonly predicates: string[];

  constructor(private readonly compiled: CompiledGraph) {
    this.predicates = compiled.predicates.map(({ id }) => id);
  }

  /** The predicates that go by an id, address, local name or label. An exact id means that alone. */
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

  /** After closure, each once, the nearest of each predicate first. A cycle leads back to itself. */
  edgesFrom(concept: number): { predicate: string; target: number }[] {
    return this.closure(this.compiled.outgoing, concept).flatMap(({ predicate, ends }) =>
      ends.map((target) => ({ predicate, target })),
    );
  }

  /** The reverse of `edgesFrom`. */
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

  /** The shortest of the paths, the root first. Empty if the concept is only under a cycle. */
  pathFromRoot(concept: number): number[] {
    const paths = new Map([[concept, [concept]]]);
    // Iterating over a map also visits what is added on the way.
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

  /** The concepts without a parent. Obsolete, unlabelled and merged ones only if they have children. */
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
