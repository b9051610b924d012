import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { memoize, memoizeWeakly, memoizeWords } from '../../util/collections';
import { isCurated } from '../candidates';
import type { PhraseSearch } from '../approximate/phraseSearch';
import { phraseCount } from '../approximate/stemIndex';
import { stemsOf } from '../approximate/stems';
import { findMainBranch, type MainBranches } from '../mainBranches';
import type { Draft, Resources, Step } from '../work';

/** The filter needs this many labels for its statistics to be meaningful. */
const MIN_SIZE = 1000;
/** A word that ends this fraction of all labels is a generic head word, such as "syndrome". */
const GENERIC_SHARE = 0.03;

/**
 * The generic-term filter. It unlinks labels that annotators seldom mark, and makes them tentative:
 * generic head words, and concepts outside their ontology's main branch.
 */
export const filterGenericTerms: Step = (work, resources) => {
  if (work.hasGivenSpans || phraseCount(resources.labelSearch.index) < MIN_SIZE) {
    return;
  }
  const reasonFor = reasonFinder(resources);
  for (const draft of work.drafts) {
    const reason = draft.meanings.length > 0 ? reasonFor(draft) : undefined;
    if (reason !== undefined && !isExempt(draft, resources)) {
      const provenance = { matcher: draft.provenance?.matcher, reason };
      const unlinked = {
        status: 'TO_DISAMBIGUATE',
        link: undefined,
        isTentative: true,
        provenance,
      };
      Object.assign(draft, unlinked);
    }
  }
};

function isExempt({ provenance, words }: Draft, { knowledgeBase }: Resources): boolean {
  return provenance?.matcher === 'pattern' || isCurated(knowledgeBase, words);
}

function reasonFinder({ knowledgeBase, labelSearch, statistics }: Resources) {
  const isGenericWord = genericWordsIn(labelSearch);
  const isInSideBranch = sideBranchesOf(knowledgeBase)(statistics.mainBranches);
  return ({ words, meanings }: Draft): string | undefined => {
    if (isGenericWord(words)) {
      return 'So many labels end in this word that alone it seldom names one concept.';
    }
    return meanings.every(({ id }) => isInSideBranch(id))
      ? 'This concept lies outside the main branch of its ontology, as qualifiers do.'
      : undefined;
  };
}

/** Returns a test of whether a text is just a generic head word. */
const genericWordsIn = memoizeWeakly((labelSearch: PhraseSearch) => {
  const least = GENERIC_SHARE * phraseCount(labelSearch.index);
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
