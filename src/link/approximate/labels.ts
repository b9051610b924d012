import type { CompiledKnowledgeBase, KnowledgeBase } from '../../kb/knowledgeBase';
import { SenseReader } from '../../kb/labelIndex';
import { findKey } from '../../kb/packed';
import { isFoundInTexts, type Sense } from '../../kb/sense';
import type { WordLists } from '../../kb/wordLists';
import { memoizeWeakly, memoizeWords } from '../../util/collections';
import { PhraseSearch } from './phraseSearch';
import { buildStemIndex, valuesWithStems, type StemIndex } from './stemIndex';

/** The confidence that a substitute needs before it is tried in exact stem lookups. */
const MIN_CONFIDENCE = 0.3;
/** Less is enough for a stem of so many labels, as its swaps cannot be chance. */
const FREQUENT = { labels: 200, confidence: 0.12 };
const LIKELY = 0.2;
const CACHED_PHRASES = 10_000;

export interface LabelLookup {
  knowledgeBase: KnowledgeBase;
  labelSearch: PhraseSearch;
}

/** Caches what depends only on some words and the labels, since the same phrases recur. */
export function memoizeByWords<Value>(compute: (words: string, lookup: LabelLookup) => Value) {
  const caches = memoizeWeakly((knowledgeBase: KnowledgeBase) =>
    memoizeWeakly((labelSearch: PhraseSearch) =>
      memoizeWords((words) => compute(words, { knowledgeBase, labelSearch }), CACHED_PHRASES),
    ),
  );
  return ({ knowledgeBase, labelSearch }: LabelLookup) => caches(knowledgeBase)(labelSearch);
}

/**
 * Builds the stem index of the labels, with key indexes as values. Stemming covers generated
 * variants.
 */
export function indexLabelStems(
  { labels }: CompiledKnowledgeBase,
  keyWords: WordLists,
  language: string,
): StemIndex {
  const senses = new SenseReader(labels);
  const index = buildStemIndex(keyWords, language, (key) => {
    let concepts: number[] | undefined;
    for (let sense = senses.firstOf(key), end = senses.firstOf(key + 1); sense < end; sense++) {
      if (senses.kindOf(sense).origin !== 'generated') {
        (concepts ??= []).push(senses.conceptOf(sense));
      }
    }
    return concepts;
  });
  return { ...index, lengths: new PhraseSearch(index).measurePhrases() };
}

/** The substitutes of a stem that are likely enough where other evidence agrees. */
export function likelySubstitutes({ substitutes }: StemIndex, stem: string): string[] {
  const likely = substitutes.get(stem)?.filter(([, confidence]) => confidence >= LIKELY);
  return likely?.map(([other]) => other) ?? [];
}

/** The substitutes of a stem that have a high confidence. */
export function usualSubstitutes(index: StemIndex, stem: string): string[] {
  const all = index.substitutes.get(stem);
  const number = all && findKey(index.stems, stem);
  if (!all || number === undefined) {
    return [];
  }
  const labels = index.postingStarts[number + 1] - index.postingStarts[number];
  const least = labels >= FREQUENT.labels ? FREQUENT.confidence : MIN_CONFIDENCE;
  return all.filter(([, confidence]) => confidence >= least).map(([other]) => other);
}

/**
 * The senses of the labels with exactly these stems or, failing that, with one stem substituted.
 */
export function sensesOfTermVariant(resources: LabelLookup, bag: readonly string[]): Sense[] {
  const senses = sensesWithStems(resources, bag);
  if (senses.length > 0 || bag.length < 2) {
    return senses;
  }
  bag.forEach((stem, index) => {
    for (const other of usualSubstitutes(resources.labelSearch.index, stem)) {
      sensesWithStems(resources, bag.with(index, other)).forEach((sense) => senses.push(sense));
    }
  });
  return senses;
}

/** The senses of the labels with exactly these stems, except symbols and low-confidence labels. */
function sensesWithStems({ knowledgeBase, labelSearch }: LabelLookup, bag: readonly string[]) {
  const senses: Sense[] = [];
  for (const key of valuesWithStems(labelSearch.index, bag)) {
    for (const sense of knowledgeBase.sensesOf(key)) {
      if (isFoundInTexts(sense) && !sense.caseSensitive && sense.confidence !== 'POSSIBLE') {
        senses.push(sense);
      }
    }
  }
  return senses;
}
