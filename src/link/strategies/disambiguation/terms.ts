import { isFunctionWord, singularOf } from '../../../kb/curation/english';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { keyAt, keyCount } from '../../../kb/packed';
import { WordReader } from '../../../text/words';
import { memoize } from '../../../util/collections';
import { fitTfIdf, type TermFrequencies } from './vectors';

/** The document frequencies of n-grams over the label keys, for the `tf-idf` strategy. */
export function fitLabels(knowledgeBase: KnowledgeBase): TermFrequencies {
  const { keys } = knowledgeBase.compiled.labels;
  return fitTfIdf(keyCount(keys), (key) => ngramsOf(keyAt(keys, key)));
}

/** Word unigrams and bigrams, and character bigrams and trigrams. */
export function ngramsOf(key: string): string[] {
  const words = key.split(' ');
  const ngrams = [...words, ...words.slice(1).map((word, index) => `${words[index]} ${word}`)];
  for (const length of [2, 3]) {
    for (let start = 0; start + length <= key.length; start++) {
      ngrams.push(key.slice(start, start + length));
    }
  }
  return ngrams;
}

/** The document frequencies of words over the concepts' descriptions, for `gilda-tf-idf`. */
export function fitDescriptions(knowledgeBase: KnowledgeBase): TermFrequencies {
  return fitTfIdf(knowledgeBase.size, (concept) => termsOf(descriptionOf(knowledgeBase, concept)));
}

/** A concept's definition and labels, with the names of its parents and related concepts. */
export function descriptionOf(knowledgeBase: KnowledgeBase, index: number): string {
  const { definition = '', labels, relations = [] } = knowledgeBase.conceptAt(index);
  return [
    definition,
    ...labels.map(({ text }) => text),
    ...parentNames(knowledgeBase, index),
    ...relations.map(({ target }) => knowledgeBase.get(target)?.name ?? ''),
  ].join(' ');
}

export function parentNames(knowledgeBase: KnowledgeBase, index: number): string[] {
  return knowledgeBase.graph.parentsOf(index).map((parent) => knowledgeBase.conceptAt(parent).name);
}

/**
 * Normalises a word to a TF-IDF term. Returns '' for function words, numbers and single letters.
 */
const termOf = memoize((word: string) =>
  isFunctionWord(word) || /^(\d+|[a-z])$/.test(word) ? '' : singularOf(word),
);

export function termsOf(text: string, from = 0, to = text.length): string[] {
  const terms: string[] = [];
  for (const reader = new WordReader(text, from, to); reader.next();) {
    const term = termOf(reader.folded());
    if (term !== '') {
      terms.push(term);
    }
  }
  return terms;
}
