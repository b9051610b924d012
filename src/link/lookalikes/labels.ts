import type { CompiledKnowledgeBase } from '../../kb/knowledgeBase';
import { keyAt, keyCount } from '../../kb/packed';
import { isFoundInTexts, type Sense } from '../../kb/sense';
import type { Resources } from '../work';
import { buildStemIndex, valuesWithStems, type Phrase, type StemIndex } from './stemIndex';

/** The labels that someone wrote, each standing for its key. Stems make variants needless. */
export function indexLabelStems({ labels }: CompiledKnowledgeBase): StemIndex {
  function* phrases(): Generator<Phrase> {
    for (let key = 0; key < keyCount(labels.keys); key++) {
      const meanings: number[] = [];
      for (let sense = labels.starts[key]; sense < labels.starts[key + 1]; sense++) {
        if (labels.kinds[labels.kindIndexes[sense]].origin !== 'generated') {
          meanings.push(labels.concepts[sense]);
        }
      }
      if (meanings.length > 0) {
        yield { text: keyAt(labels.keys, key), value: key, meanings: [...new Set(meanings)] };
      }
    }
  }
  return buildStemIndex(phrases());
}

/** The senses of the phrases that have just these stems and may be looked for in texts. */
export function sensesWithStems(
  { knowledgeBase, labelSearch }: Resources,
  bag: readonly string[],
): Sense[] {
  return valuesWithStems(labelSearch.index, bag)
    .flatMap((key) => knowledgeBase.sensesOf(key))
    .filter(
      (sense) => isFoundInTexts(sense) && !sense.caseSensitive && sense.confidence !== 'POSSIBLE',
    );
}
