// The reasons for which words that match a label are seldom a mention of its concept.
import { isLoose } from '../kb/concept';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { isSymbol } from '../kb/symbols';
import { stopWordsAsWritten } from '../text/languages';
import { keyOf } from '../text/words';
import { memoize, memoizeWeakly } from '../util/collections';
import { likelySubstitutes } from './approximate/labels';
import { phraseCount } from './approximate/stemIndex';
import { irregularSingularsOf } from './approximate/wordForms';
import { sensesOfWords } from './candidates';
import { abbreviates } from './definitions';
import { isEverydayWord } from './everydayWords';
import { findMainBranch, type MainBranches } from './mainBranches';
import type { Draft, Resources } from './work';

/** Some rules need this many labels, for their statistics to be meaningful. */
const MIN_SIZE = 1000;
/** A word that ends this fraction of all labels is a generic head word, such as "syndrome". */
const GENERIC_SHARE = 0.02;
/** A head word with this many concepts under it names a real group, such as "neuron". */
const MIN_GROUP = 10;
const NAME_CLASS =
  /^(pers?|persons?|people|loc|locations?|places?|city|town|country|gpe|org|organi[sz]ations?|company)$/i;

export type Doubt = { action: 'open'; reason: string } | { action: 'drop' | 'dropIfCased' };

type Rule = (draft: Draft, resources: Resources) => Doubt | undefined;

const open = (reason: string): Doubt => ({ action: 'open', reason });

/** Whether a knowledge base is so large that nobody can have checked its labels for these texts. */
export function isLarge({ labelSearch }: Pick<Resources, 'labelSearch'>): boolean {
  return phraseCount(labelSearch.index) >= MIN_SIZE;
}

export function doubtAbout(draft: Draft, resources: Resources): Doubt | undefined {
  const rules = isLarge(resources)
    ? [nameInLowerCase, stopWord, genericWord, sideBranch, looseSynonym, bareSymbol]
    : [nameInLowerCase, stopWord];
  return rules.reduce<Doubt | undefined>(
    (doubt, rule) => doubt ?? rule(draft, resources),
    undefined,
  );
}

/** The verb "essen" is not the city of Essen. */
const nameInLowerCase: Rule = ({ words, meanings }, { knowledgeBase, labelSearch, statistics }) => {
  const { language } = labelSearch.index;
  const isOfNames =
    language === 'de' ||
    (language !== 'en' && statistics.labelHabits.capitalisesNames) ||
    meanings.every(({ className }) => NAME_CLASS.test(className ?? ''));
  if (!isOfNames || !/^[\p{Ll}\p{M}]+$/u.test(words)) {
    return undefined;
  }
  const stem = labelSearch.stemsOf(words).join();
  const isLowerCaseLabel = ({ text }: { text: string }) =>
    !/^\p{Lu}/u.test(text) && labelSearch.stemsOf(text).join() === stem;
  if (meanings.some(({ id }) => knowledgeBase.get(id)?.labels.some(isLowerCaseLabel))) {
    return undefined;
  }
  return { action: isEverydayWord(keyOf(words), language) ? 'drop' : 'dropIfCased' };
};

/** The commonest English words are held back when the labels are compiled. */
const stopWord: Rule = ({ words }, { knowledgeBase, labelSearch }) => {
  const { language } = labelSearch.index;
  if (language === 'en' || !/\p{Ll}/u.test(words) || !isEverydayWord(keyOf(words), language)) {
    return undefined;
  }
  const senses = sensesOfWords(knowledgeBase, words);
  // Accents tell the French "mais" from "maïs".
  if (!senses.some(({ text }) => text.toLowerCase() === words.toLowerCase())) {
    return { action: 'drop' };
  }
  return stopWordsAsWritten(language).includes(words.normalize().toLowerCase())
    ? open('This is one of the most common words of the language, and seldom a mention.')
    : undefined;
};

const genericWord: Rule = ({ words, meanings }, { knowledgeBase, labelSearch }) => {
  const stems = labelSearch.stemsOf(words);
  const least = GENERIC_SHARE * phraseCount(labelSearch.index);
  if (stems.length !== 1 || labelSearch.frequencyOf(stems[0]).last < least) {
    return undefined;
  }
  const concept = knowledgeBase.indexOf(meanings[0].id);
  const size = concept === undefined ? 0 : knowledgeBase.graph.countWithDescendants(concept);
  // Such as "cell" among cell types: it tells nothing that the choice of the ontology does not.
  if (concept !== undefined && size > conceptsOfSource(knowledgeBase, concept) / 2) {
    return { action: 'drop' };
  }
  return size < MIN_GROUP
    ? open('So many labels end in this word that alone it seldom names one concept.')
    : undefined;
};

function conceptsOfSource(knowledgeBase: KnowledgeBase, concept: number): number {
  return knowledgeBase.summary.sources[knowledgeBase.sourceOf(concept)].concepts;
}

const sideBranch: Rule = ({ meanings }, { knowledgeBase, statistics }) => {
  const isInSideBranch = sideBranchesOf(knowledgeBase)(statistics.mainBranches);
  return meanings.every(({ id }) => isInSideBranch(id))
    ? open('This concept lies outside the main branch of its ontology, as qualifiers do.')
    : undefined;
};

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

/** "axis" is a related synonym of a vertebra. A plural or a usual substitute of a label is safe. */
const looseSynonym: Rule = ({ words }, { knowledgeBase, labelSearch, statistics }) => {
  const key = keyOf(words);
  const senses = key.includes(' ') ? [] : sensesOfWords(knowledgeBase, words);
  if (!statistics.labelHabits.hasStrictSynonyms || senses.length === 0) {
    return undefined;
  }
  const stems = [key, ...irregularSingularsOf(key)].map((form) => labelSearch.stemsOf(form).join());
  const substitutes = likelySubstitutes(labelSearch.index, stems[0]);
  const isSafeFor = (concept: number) =>
    knowledgeBase.conceptAt(concept).labels.some(({ text, scope }) => {
      const own = labelSearch.stemsOf(text).join();
      return (
        (!isLoose(scope) && stems.includes(own)) || (scope === 'name' && substitutes.includes(own))
      );
    });
  return senses.every(({ scope, concept }) => isLoose(scope) && !isSafeFor(concept))
    ? open('This word is only a related, broad or narrow synonym, and often means something else.')
    : undefined;
};

/** "S1" and "HFE" are synonyms of a brain area and a disease, but mostly a figure and a gene. */
const bareSymbol: Rule = ({ words }, { knowledgeBase, statistics }) => {
  const senses = isSymbol(words) ? sensesOfWords(knowledgeBase, words) : [];
  const isUsual = ({ concept, scope }: (typeof senses)[number]) => {
    const { name, prior } = knowledgeBase.conceptAt(concept);
    return (
      scope === 'name' ||
      isSymbol(name) ||
      prior !== undefined ||
      (!/\d/.test(words) && abbreviates(words, name))
    );
  };
  return senses.length === 0 || statistics.labelHabits.capitalisesNames || senses.some(isUsual)
    ? undefined
    : open('This text does not define the symbol, which may stand for something else.');
};
