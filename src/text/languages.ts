// Word forms and stop words of languages other than English.
import * as danish from '@orama/stemmers/danish';
import * as dutch from '@orama/stemmers/dutch';
import * as finnish from '@orama/stemmers/finnish';
import * as french from '@orama/stemmers/french';
import * as german from '@orama/stemmers/german';
import * as hungarian from '@orama/stemmers/hungarian';
import * as italian from '@orama/stemmers/italian';
import * as norwegian from '@orama/stemmers/norwegian';
import * as portuguese from '@orama/stemmers/portuguese';
import * as romanian from '@orama/stemmers/romanian';
import * as russian from '@orama/stemmers/russian';
import * as spanish from '@orama/stemmers/spanish';
import * as swedish from '@orama/stemmers/swedish';
import * as turkish from '@orama/stemmers/turkish';
import stopWords from 'stopwords-iso';
import { memoize } from '../util/collections';
import { keyOf } from './words';

const MAX_ROUNDS = 4;
const MIN_STEM_LENGTH = 3;

type Respelling = [RegExp, string];

interface Grammar {
  /** A Snowball stemmer. The module is loaded when this is first read. */
  library: { stemmer(word: string): string };
  /** Articles and the prepositions that join the parts of a name, folded. */
  connectors: string;
  /**
   * Applied before stemming. Words arrive without accents, so these put back the ones by which the
   * stemmer knows an ending, and unify the spellings that stand in for accents.
   */
  respellings?: Respelling[];
  /** An ending that the stemmer leaves on some forms of a word and not on others. */
  leftOver?: RegExp;
}

/** The stemmers leave this ending on a name that ends in a vowel, as in "Europas". */
const GENITIVE = /(?<=...[aiouy])s$/;
const NORDIC: Respelling[] = [
  [/aa/g, 'a'],
  [/oe/g, 'ø'],
  [/ae/g, 'æ'],
];

const GRAMMARS = {
  da: {
    library: danish,
    connectors: 'af den det en et i',
    respellings: NORDIC,
    leftOver: GENITIVE,
  },
  de: {
    library: german,
    connectors: 'am das dem den der des die im in vom von',
    respellings: [[/(?<=[ao]|(?<![aeq])u)e/g, '']],
    leftOver: GENITIVE,
  },
  es: {
    library: spanish,
    connectors: 'al de del el en la las los',
    respellings: [[/ion(es)?$/, 'ión']],
  },
  fi: { library: finnish, connectors: '', leftOver: /(?<=....)[aei]$/ },
  fr: {
    library: french,
    connectors: 'au aux d de des du en l la le les',
    respellings: [
      [/œ/g, 'oe'],
      [/ee(s?)$/, 'ée$1'],
      [/iere(s?)$/, 'ière$1'],
    ],
  },
  hu: {
    library: hungarian,
    connectors: 'az',
    respellings: [
      [/(?<=[brt])ol$/, 'ól'],
      [/n[ae]l$/, 'nál'],
      [/ert$/, 'ért'],
    ],
  },
  it: { library: italian, connectors: 'd dei del dell della delle di il in l la le lo' },
  nl: { library: dutch, connectors: 'de der het in van', leftOver: GENITIVE },
  no: {
    library: norwegian,
    connectors: 'av den det en et i',
    respellings: NORDIC,
    leftOver: GENITIVE,
  },
  pt: {
    library: portuguese,
    connectors: 'as da das de do dos em na no o os',
    respellings: [
      [/(oes|aes|aos)$/, 'ao'],
      [/(?<=...)ais$/, 'al'],
    ],
  },
  ro: { library: romanian, connectors: 'al ale de din' },
  ru: {
    library: russian,
    connectors: 'в на',
    respellings: [[/(?<=[аеиоуыэюя])и(?<!ии)|(?<=[кгхнжшщч]и)и$/g, 'й']],
  },
  sv: { library: swedish, connectors: 'av den det en ett i', leftOver: GENITIVE },
  tr: { library: turkish, connectors: '' },
} satisfies Record<string, Grammar>;

type ForeignLanguage = keyof typeof GRAMMARS;

/** The languages whose word forms Referent knows. */
export const STEMMED_LANGUAGES = ['en', ...Object.keys(GRAMMARS)].sort();

/** A BCP 47 tag such as "de" or "pt-BR". "pt_BR" is accepted too. */
export const LANGUAGE_TAG = /^[A-Za-z]{2}([-_][A-Za-z\d]{2,8})*$/;

export const LANGUAGE_HINT = 'a two-letter language code such as "de" or "pt-BR"';

/** The language of a tag in lower case, without its region. Without a tag it is English. */
export function baseLanguage(tag = 'en'): string {
  const base = tag.slice(0, 2).toLowerCase();
  // Bokmål and Nynorsk.
  return base === 'nb' || base === 'nn' ? 'no' : base;
}

/**
 * Returns a function from a folded word to its stem, or to '' for an article or preposition. In a
 * language without a stemmer, each word is its own stem.
 */
export function foreignStemmer(language: string): (folded: string) => string {
  if (!Object.hasOwn(GRAMMARS, language)) {
    return (word) => word;
  }
  const {
    library,
    connectors,
    respellings = [],
    leftOver = /$^/,
  }: Grammar = GRAMMARS[language as ForeignLanguage];
  const shorten = (word: string) => library.stemmer(word).replace(leftOver, '');
  const skipped = new Set(connectors.split(' '));
  return (word) => {
    if (skipped.has(word)) {
      return '';
    }
    let stem = respellings.reduce((spelt, rule) => spelt.replace(...rule), word);
    // A stemmer takes the end of many names for an ending, and cuts just one ending off their
    // inflected forms. Repeating it brings both to the same stem.
    for (let next = shorten(stem), round = 0; round < MAX_ROUNDS; round++) {
      if (next === stem || next.length < MIN_STEM_LENGTH) {
        break;
      }
      stem = next;
      next = shorten(stem);
    }
    return keyOf(stem) || word;
  };
}

/** A language's most common words, in lower case. Empty if there is no list for it. */
export function stopWordsAsWritten(language: string): readonly string[] {
  const lists: Partial<Record<string, string[]>> = stopWords;
  return lists[language] ?? [];
}

/** The same words, folded. */
export const stopWordsOf = memoize(
  (language: string): ReadonlySet<string> => new Set(stopWordsAsWritten(language).map(keyOf)),
);
