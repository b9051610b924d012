import type { Graph } from '../kb/graph';

/** Smaller hierarchies are too small for branch sizes to be meaningful. */
const MIN_SIZE = 1000;
/**
 * If one branch holds this fraction of a hierarchy, the other branches are taken to be qualifiers.
 */
const MAIN_BRANCH_SHARE = 0.95;
/**
 * Caps the work: roots may share most descendants, which would make walking all of them quadratic.
 */
const MAX_VISITS_OF_CONCEPT = 20;

/**
 * Maps a root to the child that contains nearly all of its hierarchy, or to undefined if none does.
 */
export type MainBranches = Map<number, number | undefined>;

type SizeOf = (top: number) => number;

/** Returns the child of `root` that contains nearly all of its descendants, if there is one. */
export function findMainBranch(
  graph: Graph,
  root: number,
  sizeOf: SizeOf = (top) => graph.countWithDescendants(top),
): number | undefined {
  const branches = graph.childrenOf(root);
  const whole = branches.length > 1 ? sizeOf(root) : 0;
  return whole >= MIN_SIZE
    ? branches.find((branch) => sizeOf(branch) >= MAIN_BRANCH_SHARE * whole)
    : undefined;
}

/**
 * Precomputes the main branches of large hierarchies, which are slow to walk. Other roots are
 * omitted.
 */
export function findMainBranches(graph: Graph, conceptCount: number): MainBranches {
  const found: MainBranches = new Map();
  let visits = 0;
  const sizeOf: SizeOf = (top) => {
    const size = graph.countWithDescendants(top);
    visits += size;
    return size;
  };
  for (const root of graph.roots()) {
    const before = visits;
    const branch = findMainBranch(graph, root, sizeOf);
    if (visits - before >= MIN_SIZE) {
      found.set(root, branch);
    }
    if (visits > MAX_VISITS_OF_CONCEPT * conceptCount) {
      break;
    }
  }
  return found;
}
