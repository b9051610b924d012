// One word as another form of a one-word label: an adjective, a foreign plural or an inflection.
import { isLoose } from '../../kb/concept';
import { isCommonWord } from '../../kb/curation/english';
import { isFoundInTexts, type Sense } from '../../kb/sense';
import { stopWordsOf } from '../../text/languages';
import { hashText } from '../../util/hash';
import { sensesOfLabel } from '../candidates';
import { descriptionOf, termsOf } from '../strategies/disambiguation/terms';
import { sensesOfTermVariant, likelySubstitutes, type LabelLookup } from './labels';
import { hasSum, someValuesWithStem, type StemIndex } from './stemIndex';
import { stemOf } from './stems';

const MIN_LENGTH = 4;
/** An inflection changes at most this many letters at the end of the label. */
const MAX_CHANGED = 2;
/** An adjective is judged by so many of the labels that have it, if they name enough concepts. */
const SAMPLE_SIZE = 60;
const MIN_USERS = 10;
const MIN_AGREEMENT = 0.15;

/** An ending, and the endings of the nouns that it may come from. "-" stands for none. */
type Derivations = [ending: string, nouns: string][];

const ADJECTIVES: Derivations = [
  ['geal', 'x gus'],
  ['eal', 'is'],
  ['ical', 'ex ix y'],
  ['ial', '- y e is us'],
  ['al', '- a e um us on is'],
  ['ular', 'le'],
  ['ar', 'a e um us'],
  ['onic', 'o'],
  ['atic', '- as'],
  ['tic', '- sis sy sia'],
  ['itic', 'itis'],
  ['etic', 'etes'],
  ['ic', '- e a ia y us um ism'],
  ['ous', '- a y'],
  ['sive', 'sion'],
  ['ary', 'a'],
  ['ian', 'y'],
];

const PLURALS: Derivations = [
  ['a', 'um on'],
  ['ae', 'a'],
  ['i', 'us'],
  ['ices', 'ex ix'],
  ['mata', 'ma'],
  ['ges', 'x'],
  ['ice', 'ouse'],
  ['eet', 'oot'],
  ['eeth', 'ooth'],
  ['ves', 'f fe'],
];

const ADJECTIVE_ENDING = /...(al|ar|ic|ac|ous|ary|ian|ine)$/;
const ANY_ENDING = new RegExp(
  `(${[...ADJECTIVES, ...PLURALS].map(([ending]) => ending).join('|')}|ac|ine)$`,
);

function derive(word: string, derivations: Derivations): string[] {
  return derivations
    .filter(([ending]) => word.endsWith(ending))
    .flatMap(([ending, nouns]) =>
      nouns.split(' ').map((noun) => word.slice(0, -ending.length) + noun.replace('-', '')),
    )
    .filter((noun) => noun.length >= MIN_LENGTH);
}

/** The singulars that a Latin, Greek or irregular plural may have: "septa" gives "septum". */
export function irregularSingularsOf(folded: string): string[] {
  return derive(folded, PLURALS);
}

/** Whether an English word ends as adjectives do. */
export function looksLikeAdjective(folded: string): boolean {
  return ADJECTIVE_ENDING.test(folded);
}

function nounsOf(folded: string): string[] {
  // An everyday adjective has a life of its own: "personal" is no mention of a "person".
  const ofAdjective = isCommonWord(folded) ? [] : derive(folded, ADJECTIVES);
  return [...irregularSingularsOf(folded), ...ofAdjective];
}

/** The stems that the knowledge base's synonyms put for an adjective: "heart" for "cardiac". */
function substitutesOf(index: StemIndex, folded: string): string[] {
  return looksLikeAdjective(folded) && !isCommonWord(folded)
    ? likelySubstitutes(index, stemOf(folded))
    : [];
}

/** A fast filter: false means that `sensesOfWordForm` finds nothing. */
export function mayBeWordForm(index: StemIndex, folded: string, stem: string): boolean {
  const isLabel = (other: string) => other !== '' && hasSum(index, hashText(other) | 0);
  if (folded.length < MIN_LENGTH) {
    return false;
  }
  if (index.language !== 'en') {
    return isLabel(stem) && !stopWordsOf(index.language).has(folded);
  }
  return (
    ANY_ENDING.test(folded) &&
    (nounsOf(folded).map(stemOf).some(isLabel) || substitutesOf(index, folded).some(isLabel))
  );
}

/** The senses of the one-word labels that a word is a form of. */
export function sensesOfWordForm(lookup: LabelLookup, folded: string, stem: string): Sense[] {
  const { index } = lookup.labelSearch;
  if (index.language !== 'en') {
    return sensesOfTermVariant(lookup, [stem]).filter(({ text }) => isInflection(folded, text));
  }
  const derived = nounsOf(folded)
    .flatMap((noun) => sensesOfLabel(lookup.knowledgeBase, noun))
    .filter((sense) => isFoundInTexts(sense) && !sense.caseSensitive)
    .filter(({ confidence, scope }) => confidence !== 'POSSIBLE' && !isLoose(scope));
  if (derived.length > 0) {
    return derived.filter(
      (sense) => !looksLikeAdjective(folded) || refersTo(folded, sense, lookup),
    );
  }
  return substitutesOf(index, folded)
    .flatMap((other) => sensesOfTermVariant(lookup, [other]))
    .filter(({ scope }) => scope === 'name');
}

/**
 * Whether the knowledge base uses an adjective for a concept. What it calls "retinal" is mostly
 * described with "retina" too, but what it calls "dorsal" has nothing to do with the "dorsum".
 */
function refersTo(adjective: string, noun: Sense, { knowledgeBase, labelSearch }: LabelLookup) {
  const users = new Set(
    someValuesWithStem(labelSearch.index, stemOf(adjective), SAMPLE_SIZE)
      .flatMap(knowledgeBase.sensesOf)
      .filter(({ text }) => termsOf(text).includes(adjective))
      .map(({ concept }) => concept),
  );
  const [wanted] = termsOf(noun.text);
  const agreeing = [...users].filter((user) =>
    termsOf(descriptionOf(knowledgeBase, user)).includes(wanted),
  );
  return users.size < MIN_USERS || agreeing.length >= MIN_AGREEMENT * users.size;
}

/** A stemmer also cuts off what makes one word of another, which would join too many names. */
function isInflection(folded: string, label: string): boolean {
  return label.length >= MIN_LENGTH && folded.length >= label.length - MAX_CHANGED + 1;
}
