import type { CompiledKnowledgeBase, KnowledgeBase } from '../../kb/knowledgeBase';
import { keyAt, keyCount } from '../../kb/packed';
import { isFoundInTexts, type Sense } from '../../kb/sense';
import { allNumbers } from '../../kb/stored';
import { PhraseSearch } from './phraseSearch';
import { buildStemIndex, valuesWithStems, type Phrase, type StemIndex } from './stemIndex';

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
export function indexLabelStems({ labels }: CompiledKnowledgeBase): StemIndex {
  const starts = allNumbers(labels.starts);
  const concepts = allNumbers(labels.concepts);
  const kindIndexes = allNumbers(labels.kindIndexes);
  const variantKeys: number[] = [];
  function* phrases(): Generator<Phrase> {
    for (let key = 0; key < keyCount(labels.keys); key++) {
      const synonymGroups: number[] = [];
      for (let sense = starts[key]; sense < starts[key + 1]; sense++) {
        if (labels.kinds[kindIndexes[sense]].origin !== 'generated') {
          synonymGroups.push(concepts[sense]);
        }
      }
      if (synonymGroups.length > 0) {
        yield { text: keyAt(labels.keys, key), value: key, synonymGroups };
      } else {
        variantKeys.push(key);
      }
    }
  }
  function* variants(): Generator<string> {
    for (const key of variantKeys) {
      yield keyAt(labels.keys, key);
    }
  }
  const index = buildStemIndex(phrases(), variants());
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
