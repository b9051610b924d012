import type { Graph } from '../../kb/graph';
import { memoize, memoizeWeakly } from '../../text/collections';
import { isCurated } from '../candidates';
import { stemsOf } from '../lookalikes/stems';
import type { Draft, Resources, Step } from '../work';

/** In a smaller vocabulary, shares say nothing. */
const MIN_SIZE = 1000;
/** A word that ends this share of all labels names their kind, as "syndrome" does. */
const KIND_SHARE = 0.03;
/** Beside a branch that holds this share of a hierarchy, the others describe its concepts. */
const MAIN_BRANCH_SHARE = 0.95;

/** Leaves open what is a label, but seldom what a person is marking. The vocabulary's own shape tells. */
export const raiseDoubts: Step = (work, resources) => {
  for (const draft of work.hasGivenSpans ? [] : work.drafts) {
    const reason = draft.meanings.length > 0 ? doubtAbout(draft, resources) : undefined;
    if (reason !== undefined && !isWanted(draft, resources)) {
      const provenance = { matcher: draft.provenance?.matcher, reason };
      const doubt = { status: 'TO_DISAMBIGUATE', link: undefined, isDoubtful: true, provenance };
      Object.assign(draft, doubt);
    }
  }
};

function isWanted({ provenance, words }: Draft, { knowledgeBase }: Resources): boolean {
  return provenance?.matcher === 'pattern' || isCurated(knowledgeBase, words);
}

function doubtAbout({ words, meanings }: Draft, resources: Resources): string | undefined {
  const { knowledgeBase, labelSearch } = resources;
  const labels = labelSearch.index.values.length;
  if (labels < MIN_SIZE) {
    return undefined;
  }
  const stems = stemsOf(words);
  if (stems.length === 1 && labelSearch.frequencyOf(stems[0]).last >= KIND_SHARE * labels) {
    return 'So many labels end in this word that alone it seldom names one concept.';
  }
  const isAside = sideBranchesOf(knowledgeBase.graph);
  return meanings.every(({ id }) => isAside(knowledgeBase.indexOf(id)))
    ? 'This concept lies outside the main branch of its ontology, as qualifiers do.'
    : undefined;
}

const sideBranchesOf = memoizeWeakly((graph: Graph) => {
  const mainBranchOf = memoize((root: number) => findMainBranch(graph, root));
  return memoize((concept: number | undefined) => {
    const above = concept === undefined ? [] : [...graph.withAncestors(concept)];
    const mains = above.filter((at) => graph.parentsOf(at).length === 0).map(mainBranchOf);
    return mains.length > 0 && mains.every((main) => main !== undefined && !above.includes(main));
  });
});

function findMainBranch(graph: Graph, root: number): number | undefined {
  const sizeOf = (top: number) => graph.withDescendants(top).size;
  const branches = graph.childrenOf(root);
  const whole = sizeOf(root);
  return whole >= MIN_SIZE && branches.length > 1
    ? branches.find((branch) => sizeOf(branch) >= MAIN_BRANCH_SHARE * whole)
    : undefined;
}
