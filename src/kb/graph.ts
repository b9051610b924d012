import { toArray } from '../util/collections';
import { Column } from '../util/column';
import { isUsable, type Concept } from './concept';
import { groupValues } from './grouping';
import { IS_A, joinPredicates, nameKey, type Predicate } from './predicates';
import { TextList } from './textList';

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

/** Stands for the target of an edge until all ids are indexed. */
const UNKNOWN = 0xffffffff;

type IndexOf = (id: string) => number | undefined;

/** Three columns of equal length. */
class Edges {
  readonly sources = new Column();
  readonly kinds = new Column();
  readonly targets = new Column();

  add(source: number, kind: number, target: number): void {
    this.sources.push(source);
    this.kinds.push(kind);
    this.targets.push(target);
  }
}

/** Compiles the concepts' edges. An edge to an unknown id is skipped. */
export class GraphBuilder {
  private readonly predicates: Predicate[];
  private readonly kinds: Map<string, number>;
  private readonly edges = new Edges();
  /** The id of each target that is `UNKNOWN`, in order. */
  private readonly openIds = new TextList();
  /** For each concept, 1 if it is listed as a root even without children. */
  private readonly isListed = new Column();

  /** `quickIndexOf` may leave an id to the function that `finish` gets. */
  constructor(
    declared: readonly Predicate[],
    private readonly quickIndexOf: IndexOf,
  ) {
    this.predicates = joinPredicates(declared);
    this.kinds = new Map(this.predicates.map(({ id }, index) => [id, index]));
  }

  /** To be called for each concept, in order. */
  add(concept: Concept): void {
    const source = this.isListed.push(Number(isUsable(concept) && !concept.members));
    concept.parents.forEach((parent) => this.addEdge(source, IS_A, parent));
    concept.relations?.forEach(({ predicate, target }) => this.addEdge(source, predicate, target));
  }

  /** `missingParents` yields the child and the parent's id of each `is_a` edge that is skipped. */
  finish(indexOf: IndexOf) {
    const { predicates, openIds } = this;
    const size = this.isListed.length;
    const { known, orphans, missingIds } = this.resolve(indexOf);
    const outgoing = packEdges(size, known.sources, known.kinds, known.targets);
    const incoming = packEdges(size, known.targets, known.kinds, known.sources);
    const roots = new Column();
    for (let index = 0; index < size; index++) {
      const isTop = neighbours(outgoing, index, PARENT).every((parent) => parent === index);
      if (isTop && (this.isListed.at(index) || neighbours(incoming, index, PARENT).length > 0)) {
        roots.push(index);
      }
    }
    function* missingParents(): Generator<[number, string]> {
      for (let edge = 0; edge < orphans.length; edge++) {
        yield [orphans.at(edge), openIds.textAt(missingIds.at(edge))];
      }
    }
    const graph: CompiledGraph = { predicates, outgoing, incoming, roots: roots.range().slice() };
    return { graph, missingParents };
  }

  private addEdge(source: number, predicate: string, id: string): void {
    const kind = this.kinds.get(predicate);
    if (kind === undefined) {
      return;
    }
    const target = this.quickIndexOf(id) ?? UNKNOWN;
    this.edges.add(source, kind, target);
    if (target === UNKNOWN) {
      this.openIds.push(id);
    }
  }

  private resolve(indexOf: IndexOf) {
    const { sources, kinds, targets } = this.edges;
    const [known, orphans, missingIds] = [new Edges(), new Column(), new Column()];
    for (let edge = 0, open = 0; edge < sources.length; edge++) {
      const [source, kind] = [sources.at(edge), kinds.at(edge)];
      const isOpen = targets.at(edge) === UNKNOWN;
      const target = isOpen ? indexOf(this.openIds.textAt(open++)) : targets.at(edge);
      if (target !== undefined) {
        known.add(source, kind, target);
        if (this.predicates[kind].symmetric) {
          known.add(target, kind, source);
        }
      } else if (kind === PARENT) {
        orphans.push(source);
        missingIds.push(open - 1);
      }
    }
    return { known, orphans, missingIds };
  }
}

/** Sorts the edges by `from`. */
function packEdges(size: number, from: Column, kinds: Column, to: Column): Adjacency {
  const { starts, values: ends } = groupValues(from.range(), to.range(), size);
  return { starts, ends, predicates: groupValues(from.range(), kinds.range(), size).values };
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
  /** Scratch memory, which is all zeros between calls. */
  private isReached?: Uint8Array;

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

  /** The size of `withDescendants`, without making a set of what may be millions. */
  countWithDescendants(concept: number): number {
    const { starts, predicates, ends } = this.compiled.incoming;
    const isReached = (this.isReached ??= new Uint8Array(starts.length));
    const reached = [concept];
    isReached[concept] = 1;
    for (const next of reached) {
      for (let edge = starts[next]; edge < starts[next + 1]; edge++) {
        if (predicates[edge] === PARENT && isReached[ends[edge]] === 0) {
          isReached[ends[edge]] = 1;
          reached.push(ends[edge]);
        }
      }
    }
    reached.forEach((each) => (isReached[each] = 0));
    return reached.length;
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
    return toArray(this.compiled.roots);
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
