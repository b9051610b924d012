import { nationalSpellings, singularOf } from '../../kb/curation/english';
import { WordBatch } from '../../match/wordBatch';
import { WordTable } from '../../match/wordTable';
import { foreignStemmer } from '../../text/languages';
import { groupBy, memoize } from '../../util/collections';

/** Stop words: they connect the parts of a name, and writers include or omit them freely. */
const STOP_WORDS = new Set('a an the of in on at to s'.split(' '));
const NUMERALS = 'i ii iii iv v vi vii viii ix'.split(' ');
const MIN_STEM_LENGTH = 4;
/** Up to this many stems, pairwise deduplication is faster than building a Set. */
const MAX_COMPARED = 16;

/**
 * Suffix rules for English, Latin and Greek noun and adjective endings, each with its replacement.
 * The rules apply in order, and each replaces its longest matching suffix.
 */
const RULES = [
  rule('plastia plastic plasia plasic', 'plas'),
  rule('osis otic', 'os'),
  rule('ability ibility able ible', 'abl'),
  rule('ities ity ness ment ancy ency ance ence ant ent ated ation ating ate ion ive ing ed', ''),
  rule('ical ial ian ary ous ism ic al ar ia ae um us is y a e i', ''),
];

function rule(endings: string, rest: string) {
  const longestFirst = endings.split(' ').sort((a, b) => b.length - a.length);
  return { byLastLetter: groupBy(longestFirst, (ending) => ending.at(-1)), rest };
}

/**
 * Stems a folded English word: "hypoplasia" and "hypoplastic" both give "hypoplas". Returns '' for a stop
 * word.
 */
export const stemOf = memoize((word: string): string => {
  if (STOP_WORDS.has(word)) {
    return '';
  }
  if (NUMERALS.includes(word)) {
    return String(NUMERALS.indexOf(word) + 1);
  }
  let stem = singularOf(nationalSpellings(word).at(-1) ?? word);
  for (const { byLastLetter, rest } of RULES) {
    const ending = byLastLetter.get(stem.at(-1))?.find((one) => stem.endsWith(one));
    if (ending && stem.length - ending.length + rest.length >= MIN_STEM_LENGTH) {
      stem = stem.slice(0, -ending.length) + rest;
    }
  }
  return stem;
});

const STOP_WORD = Symbol('a stop word');
const LETTER_A = Symbol('an article, or the "A" of "hepatitis A"');

const batch = new WordBatch(256);

/** Stems the words of one language. */
export interface Stemmer {
  /** Stems a folded word. Returns '' for a stop word. */
  stemOf: (word: string) => string;
  /** The distinct stems of a text, in order. The "A" of "hepatitis A" is kept, unlike the article. */
  stemsOf: (text: string) => string[];
}

export const stemmerOf = memoize((language: string): Stemmer => {
  const foreign = language === 'en' ? undefined : foreignStemmer(language);
  const stem = foreign ? memoize((word: string) => (word === 'a' ? '' : foreign(word))) : stemOf;
  const table = new WordTable((word) => stem(word) || (word === 'a' ? LETTER_A : STOP_WORD));
  return { stemOf: stem, stemsOf: (text) => stemsIn(text, table) };
});

/** The distinct stems of an English text. */
export function stemsOf(text: string): string[] {
  return stemmerOf('en').stemsOf(text);
}

function stemsIn(text: string, stemTable: WordTable<string | symbol>): string[] {
  const stems: string[] = [];
  let followsStem = false;
  batch.readAll(text);
  for (let word = 0; word < batch.count; word++) {
    const stem = stemTable.at(text, batch.startOf(word), batch.endOf(word), batch.hashOf(word));
    const isStem = typeof stem === 'string';
    if (isStem) {
      stems.push(stem);
    } else if (stem === LETTER_A && followsStem) {
      stems.push('a');
    }
    followsStem = isStem;
  }
  return stems.length > MAX_COMPARED ? [...new Set(stems)] : stems.filter(isFirstOfItsKind);
}

function isFirstOfItsKind(stem: string, index: number, stems: string[]): boolean {
  return stems.indexOf(stem) === index;
}
