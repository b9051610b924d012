import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { keyOf } from '../../../text/words';
import { addTo, memoize, memoizeWeakly, memoizeWords } from '../../../util/collections';
import { sensesOfLabel } from '../../candidates';
import type { Draft } from '../../work';
import { agreementWith } from '../norms';
import type { DisambiguationStrategy } from './strategy';
import { fitLabels, ngramsOf } from './terms';
import { cosine, countTerms, weigh } from './vectors';

const MIN_COSINE = 0.7;
/**
 * Words in more mentions than this are skipped: they are uninformative, and would make this
 * quadratic.
 */
const MAX_SHARING = 10;
/** The size of the vector cache. Each vector takes several kilobytes. */
const CACHED_VECTORS = 2000;

const ownLabelsIn = memoizeWeakly((knowledgeBase: KnowledgeBase) =>
  memoize((concept: number) => ownLabels(knowledgeBase, concept)),
);

/** Not compiled in advance, as the default list lacks this strategy. */
const vectorsIn = memoizeWeakly((knowledgeBase: KnowledgeBase) => {
  const frequencies = fitLabels(knowledgeBase);
  return memoizeWords((key) => weigh(frequencies, countTerms(ngramsOf(key))), CACHED_VECTORS);
});

/**
 * Selects the candidate that has an unambiguous label most similar to another mention in the
 * passage, by TF-IDF cosine over word and character n-grams.
 */
export const tfIdf: DisambiguationStrategy = {
  hasScope: true,
  start({ passages, knowledgeBase }, { scope, threshold = MIN_COSINE }) {
    const ownLabelsOf = ownLabelsIn(knowledgeBase);
    const vectorOf = vectorsIn(knowledgeBase);
    const nearestAround = passages.summaries(scope, (drafts) => {
      const byWord = keysByWord(drafts);
      return memoize((concept: number) =>
        ownLabelsOf(concept)
          .flatMap((label) =>
            keysSharingWord(label, byWord).map((key) => {
              return { label, key, score: cosine(vectorOf(label), vectorOf(key)) };
            }),
          )
          .filter(({ label, key, score }) => score >= threshold && agreementWith(key)(label))
          .sort((a, b) => b.score - a.score),
      );
    });
    return ({ draft, candidates }) => {
      const ownKey = keyOf(draft.words);
      const nearest = (index: number) =>
        nearestAround(draft)(index).find(({ key }) => key !== ownKey);
      return {
        scores: candidates.map(({ index }) => nearest(index)?.score ?? 0),
        explain: ({ index }) =>
          `“${nearest(index)?.key}” in this ${scope} is like “${nearest(index)?.label}”, which only this concept is called.`,
      };
    };
  },
};

function keysByWord(drafts: Draft[]): Map<string, string[]> {
  const byWord = new Map<string, string[]>();
  const confirmed = drafts.filter(({ isTentative }) => !isTentative);
  for (const key of new Set(confirmed.map(({ words }) => keyOf(words)))) {
    new Set(key.split(' ')).forEach((word) => addTo(byWord, word, key));
  }
  return byWord;
}

function keysSharingWord(label: string, byWord: Map<string, string[]>): string[] {
  const sharing = label.split(' ').map((word) => byWord.get(word) ?? []);
  return [...new Set(sharing.filter(({ length }) => length <= MAX_SHARING).flat())];
}

/** The keys of a concept's unambiguous labels. */
function ownLabels(knowledgeBase: KnowledgeBase, concept: number): string[] {
  const keys = new Set(knowledgeBase.conceptAt(concept).labels.map(({ text }) => keyOf(text)));
  return [...keys].filter((key) => {
    const senses = sensesOfLabel(knowledgeBase, key);
    return (
      senses.some((sense) => sense.concept === concept) &&
      senses.every(({ idSet }) => idSet === senses[0].idSet)
    );
  });
}
