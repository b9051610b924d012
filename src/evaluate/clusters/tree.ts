import { sum } from '../../util/collections';
import { weightsOf } from './estimators';
import type { Feature } from './features';
import type { ClusterData, ErrorMetric, Weighting } from './report';
import { type Cut, type Cutter, cutterOf, firstBest, type Split, type Totals } from './splits';

export const DEFAULT_DEPTH = 3;

export interface TreeNode {
  /**
   * The condition that separates the node from its sibling, such as `class = Disease`. Empty for
   * the root.
   */
  label: string;
  depth: number;
  /** The parent's index among the nodes. Null for the root. */
  parent: number | null;
  /** The indexes of the node's clusters or mentions. */
  rows: number[];
  weight: number;
  /** The weighted mean of the target. */
  value: number;
  /** The weighted variance of the target. */
  impurity: number;
  split?: Split;
  /** The indexes of the left and the right child. Empty for a leaf. */
  children: number[];
}

interface TreeOptions {
  /** The maximum depth. `Infinity` is allowed. */
  depth?: number;
  /** The fewest rows that a leaf may have. */
  minRows?: number;
  /** A positive weight for each row. */
  weights?: readonly number[];
}

/** Gains that differ by less than this share of a node's squared error count as equal. */
const TIE = 1e-10;

/**
 * Grows a weighted regression tree and returns its nodes in preorder. Rows with a null target are
 * ignored; if all are null, there are no nodes. Ties go to the first feature and the lowest value.
 */
export function growTree(
  target: readonly (number | null)[],
  features: readonly Feature[],
  { depth = DEFAULT_DEPTH, minRows = 1, weights }: TreeOptions = {},
): TreeNode[] {
  const cutters = features.map(cutterOf);
  const measures = {
    targetOf: (row: number) => target[row] ?? 0,
    weightOf: (row: number) => weights?.[row] ?? 1,
  };
  const rows = [...target.keys()].filter((row) => target[row] !== null);
  const nodes: TreeNode[] = [];
  // An explicit stack, because a tree of unlimited depth could overflow the call stack.
  const pending: Pick<TreeNode, 'label' | 'depth' | 'parent' | 'rows'>[] =
    rows.length > 0 ? [{ label: '', depth: 0, parent: null, rows }] : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node: TreeNode = { ...next, ...describeRows(next.rows, measures), children: [] };
    const index = nodes.push(node) - 1;
    if (node.parent !== null) {
      nodes[node.parent].children.push(index);
    }
    const isPure = node.rows.every((row) => target[row] === target[node.rows[0]]);
    const mayGrow = node.depth < depth && !isPure && node.impurity > Number.EPSILON;
    const cut = mayGrow ? bestCut(node, cutters, measures, minRows) : undefined;
    if (cut) {
      node.split = cut.split;
      const child = { depth: node.depth + 1, parent: index };
      pending.push(
        { ...child, label: cut.labels[1], rows: node.rows.filter((row) => !cut.goesLeft(row)) },
        { ...child, label: cut.labels[0], rows: node.rows.filter(cut.goesLeft) },
      );
    }
  }
  return nodes;
}

interface ClusterTreeOptions extends Omit<TreeOptions, 'weights'> {
  /** The names of the features to use. The default is all. */
  features?: readonly string[];
  weighting?: Weighting;
}

/** Grows a tree that predicts an error metric, with one row for each true cluster. */
export function clusterTree(
  data: ClusterData,
  metric: ErrorMetric,
  { features: names, weighting = 'uniform', ...options }: ClusterTreeOptions = {},
): TreeNode[] {
  const features = data.clusters.features.filter(({ name }) => names?.includes(name) ?? true);
  const weights = weightsOf(data, weighting);
  return growTree(data.clusters.errors[metric], features, { ...options, weights });
}

interface Measures {
  targetOf: (row: number) => number;
  weightOf: (row: number) => number;
}

function describeRows(rows: number[], { targetOf, weightOf }: Measures) {
  const weight = sum(rows.map(weightOf));
  const value = sum(rows.map((row) => weightOf(row) * targetOf(row))) / weight;
  const impurity = sum(rows.map((row) => weightOf(row) * (targetOf(row) - value) ** 2)) / weight;
  return { weight, value, impurity };
}

function bestCut(
  { rows, weight, value, impurity }: TreeNode,
  cutters: Cutter[],
  measures: Measures,
  minRows: number,
): Cut | undefined {
  const gainOf = (part: Totals) => {
    const restWeight = weight - part.weight;
    if (Math.min(part.count, rows.length - part.count) < Math.max(1, minRows) || restWeight <= 0) {
      return -Infinity;
    }
    return ((part.weight * weight) / restWeight) * (part.sum / part.weight - value) ** 2;
  };
  const tolerance = TIE * impurity * weight;
  const cuts = cutters.flatMap((cutter) => cutter({ ...measures, rows, gainOf, tolerance }) ?? []);
  const gains = cuts.map(({ gain }) => gain);
  const best = firstBest(gains, tolerance);
  return best === undefined ? undefined : cuts[best];
}
