import type { Graph } from '../kb/graph';

/** In a smaller hierarchy, shares say nothing. */
const MIN_SIZE = 1000;
/** Beside a branch that holds this share of a hierarchy, the others describe its concepts. */
const MAIN_BRANCH_SHARE = 0.95;
/** Roots may share most of their descendants, and looking under all of them is then quadratic. */
const MAX_VISITS_OF_CONCEPT = 20;

/** For a root, its child that has nearly all of the hierarchy under it, if there is one. */
export type MainBranches = Map<number, number | undefined>;

type SizeOf = (top: number) => number;

export function findMainBranch(
  graph: Graph,
  root: number,
  sizeOf: SizeOf = (top) => graph.withDescendants(top).size,
): number | undefined {
  const branches = graph.childrenOf(root);
  const whole = branches.length > 1 ? sizeOf(root) : 0;
  return whole >= MIN_SIZE
    ? branches.find((branch) => sizeOf(branch) >= MAIN_BRANCH_SHARE * whole)
    : undefined;
}

/** For the roots of large hierarchies, which take long to walk. Other roots are left out. */
export function findMainBranches(graph: Graph, conceptCount: number): MainBranches {
  const found: MainBranches = new Map();
  let visits = 0;
  const sizeOf: SizeOf = (top) => {
    const { size } = graph.withDescendants(top);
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
