import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { memoize, memoizeWeakly, memoizeWords } from '../../util/collections';
import { isCurated } from '../candidates';
import type { PhraseSearch } from '../approximate/phraseSearch';
import { stemsOf } from '../approximate/stems';
import { findMainBranch, type MainBranches } from '../mainBranches';
import type { Draft, Resources, Step } from '../work';

/** In a smaller vocabulary, shares say nothing. */
const MIN_SIZE = 1000;
/** A word that ends this share of all labels names their kind, as "syndrome" does. */
const KIND_SHARE = 0.03;

/** Leaves open what is a label, but seldom what a person is marking. The vocabulary's own shape tells. */
export const filterGenericTerms: Step = (work, resources) => {
  if (work.hasGivenSpans || resources.labelSearch.index.values.length < MIN_SIZE) {
    return;
  }
  const doubtAbout = doubtFinder(resources);
  for (const draft of work.drafts) {
    const reason = draft.meanings.length > 0 ? doubtAbout(draft) : undefined;
    if (reason !== undefined && !isWanted(draft, resources)) {
      const provenance = { matcher: draft.provenance?.matcher, reason };
      const doubt = { status: 'TO_DISAMBIGUATE', link: undefined, isTentative: true, provenance };
      Object.assign(draft, doubt);
    }
  }
};

function isWanted({ provenance, words }: Draft, { knowledgeBase }: Resources): boolean {
  return provenance?.matcher === 'pattern' || isCurated(knowledgeBase, words);
}

function doubtFinder({ knowledgeBase, labelSearch, statistics }: Resources) {
  const isKind = kindsIn(labelSearch);
  const isAside = sideBranchesOf(knowledgeBase)(statistics.mainBranches);
  return ({ words, meanings }: Draft): string | undefined => {
    if (isKind(words)) {
      return 'So many labels end in this word that alone it seldom names one concept.';
    }
    return meanings.every(({ id }) => isAside(id))
      ? 'This concept lies outside the main branch of its ontology, as qualifiers do.'
      : undefined;
  };
}

/** Tells whether some words are no more than the name of a kind. */
const kindsIn = memoizeWeakly((labelSearch: PhraseSearch) => {
  const least = KIND_SHARE * labelSearch.index.values.length;
  return memoizeWords((words) => {
    const stems = stemsOf(words);
    return stems.length === 1 && labelSearch.frequencyOf(stems[0]).last >= least;
  });
});

const sideBranchesOf = memoizeWeakly(({ graph, indexOf }: KnowledgeBase) =>
  memoizeWeakly((known: MainBranches) => {
    const mainBranchOf = memoize((root: number) =>
      known.has(root) ? known.get(root) : findMainBranch(graph, root),
    );
    return memoize((id: string) => {
      const concept = indexOf(id);
      const above = concept === undefined ? [] : [...graph.withAncestors(concept)];
      const mains = above.filter((at) => graph.parentsOf(at).length === 0).map(mainBranchOf);
      return mains.length > 0 && mains.every((main) => main !== undefined && !above.includes(main));
    });
  }),
);
