// What a sample of its concepts shows about how a knowledge base writes its labels.
import { isLoose, isUsable, type Concept } from '../kb/concept';
import type { KnowledgeBase } from '../kb/knowledgeBase';

const SAMPLE_SIZE = 1000;
/** Names of people and places have a few words in lower case too, such as "upon". */
const MIN_CAPITALISED = 0.8;
/** An id as the OBO Foundry prescribes it. MeSH's ids have a letter, and OMIM's six digits. */
const OBO_ID = /^[A-Za-z]+:\d{7,9}$/;

export interface LabelHabits {
  /** Most synonyms are exact, so a related, broad or narrow one was marked so on purpose. */
  hasStrictSynonyms: boolean;
  /** Nearly all names of several words have a capital in each longer word. */
  capitalisesNames: boolean;
  isOboOntology: boolean;
}

export function findLabelHabits(knowledgeBase: KnowledgeBase): LabelHabits {
  const count = Math.min(knowledgeBase.size, SAMPLE_SIZE);
  const concepts = Array.from({ length: count }, (_, place) =>
    knowledgeBase.readConcept(Math.floor((place * knowledgeBase.size) / count)),
  ).filter(isUsable);
  const synonyms = concepts.flatMap(({ labels }) => labels.filter(({ scope }) => scope !== 'name'));
  const phrases = concepts.map(longWordsOf).filter((words) => words.length > 1);
  return {
    hasStrictSynonyms: shareOf(synonyms, ({ scope }) => !isLoose(scope)) > 0.5,
    capitalisesNames:
      shareOf(phrases, (words) => words.every((word) => /^\p{Lu}/u.test(word))) >= MIN_CAPITALISED,
    isOboOntology: shareOf(concepts, ({ id }) => OBO_ID.test(id)) > 0.5,
  };
}

function longWordsOf({ name }: Concept): string[] {
  return name.replace(/\(.*/, '').match(/[\p{L}\p{M}]{4,}/gu) ?? [];
}

function shareOf<Item>(items: Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / Math.max(items.length, 1);
}
