import type { Graph } from '../../kb/graph';
import { memoize, memoizeWeakly, memoizeWords } from '../../text/collections';
import { isCurated } from '../candidates';
import type { PhraseSearch } from '../lookalikes/phraseSearch';
import { stemsOf } from '../lookalikes/stems';
import { findMainBranch, type MainBranches } from '../mainBranches';
import type { Draft, Resources, Step } from '../work';

/** In a smaller vocabulary, shares say nothing. */
const MIN_SIZE = 1000;
/** A word that ends this share of all labels names their kind, as "syndrome" does. */
const KIND_SHARE = 0.03;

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
  if (labelSearch.index.values.length < MIN_SIZE) {
    return undefined;
  }
  if (kindsIn(labelSearch)(words)) {
    return 'So many labels end in this word that alone it seldom names one concept.';
  }
  const isAside = sideBranchesOf(knowledgeBase.graph)(resources.statistics.mainBranches);
  return meanings.every(({ id }) => isAside(knowledgeBase.indexOf(id)))
    ? 'This concept lies outside the main branch of its ontology, as qualifiers do.'
    : undefined;
}

/** Tells whether some words are no more than the name of a kind. */
const kindsIn = memoizeWeakly((labelSearch: PhraseSearch) => {
  const least = KIND_SHARE * labelSearch.index.values.length;
  return memoizeWords((words) => {
    const stems = stemsOf(words);
    return stems.length === 1 && labelSearch.frequencyOf(stems[0]).last >= least;
  });
});

const sideBranchesOf = memoizeWeakly((graph: Graph) =>
  memoizeWeakly((known: MainBranches) => {
    const mainBranchOf = memoize((root: number) =>
      known.has(root) ? known.get(root) : findMainBranch(graph, root),
    );
    return memoize((concept: number | undefined) => {
      const above = concept === undefined ? [] : [...graph.withAncestors(concept)];
      const mains = above.filter((at) => graph.parentsOf(at).length === 0).map(mainBranchOf);
      return mains.length > 0 && mains.every((main) => main !== undefined && !above.includes(main));
    });
  }),
);
