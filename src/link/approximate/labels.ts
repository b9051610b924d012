import type { CompiledKnowledgeBase, KnowledgeBase } from '../../kb/knowledgeBase';
import { SenseReader } from '../../kb/labelIndex';
import { isFoundInTexts, type Sense } from '../../kb/sense';
import type { WordLists } from '../../kb/wordLists';
import { PhraseSearch } from './phraseSearch';
import { buildStemIndex, valuesWithStems, type StemIndex } from './stemIndex';

/** The confidence that a substitute needs before it is tried in exact stem lookups. */
const MIN_CONFIDENCE = 0.3;

interface LabelLookup {
  knowledgeBase: KnowledgeBase;
  labelSearch: PhraseSearch;
}

/**
 * Builds the stem index of the labels, with key indexes as values. Stemming covers generated
 * variants.
 */
export function indexLabelStems({ labels }: CompiledKnowledgeBase, keyWords: WordLists): StemIndex {
  const senses = new SenseReader(labels);
  const index = buildStemIndex(keyWords, (key) => {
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

/** The substitutes of a stem that have a high confidence. */
export function usualSubstitutes({ substitutes }: StemIndex, stem: string): string[] {
  const usual = substitutes.get(stem)?.filter(([, confidence]) => confidence >= MIN_CONFIDENCE);
  return usual?.map(([other]) => other) ?? [];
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
