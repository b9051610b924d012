import { nationalSpellings, singularOf } from '../../kb/curation/english';
import { memoize } from '../../text/collections';
import { wordsOf } from '../../text/words';

/** Words that join the parts of a name, and that writers put in or leave out. */
const JOINING_WORDS = new Set('a an the of in on at to s'.split(' '));
const NUMERALS = 'i ii iii iv v vi vii viii ix'.split(' ');
const MIN_STEM_LENGTH = 4;

/** English, Latin and Greek endings that turn a noun into an adjective or back, and what is left of each. */
const ENDINGS: [RegExp, string][] = [
  [/(?<=plas)t?(ia|ic)$/, ''],
  [/(osis|otic)$/, 'os'],
  [/(ability|ibility|able|ible)$/, 'abl'],
  [/(ities|ity|ness|ment|ancy|ency|ance|ence|ant|ent|ated|ation|ating|ate|ion|ive|ing|ed)$/, ''],
  [/(ical|ial|ian|ary|ous|ism|ic|al|ar|ia|ae|um|us|is|y|a|e|i)$/, ''],
];

/** What the forms of a folded word have in common: "hypoplasia" and "hypoplastic" are "hypoplas". Empty for a joining word. */
export const stemOf = memoize((word: string): string => {
  if (JOINING_WORDS.has(word)) {
    return '';
  }
  if (NUMERALS.includes(word)) {
    return String(NUMERALS.indexOf(word) + 1);
  }
  let stem = singularOf(nationalSpellings(word).at(-1) ?? word);
  for (const [ending, rest] of ENDINGS) {
    const shorter = stem.replace(ending, rest);
    stem = shorter.length >= MIN_STEM_LENGTH ? shorter : stem;
  }
  return stem;
});

/** The distinct stems of a text, in their order. The "A" of "hepatitis A" is no article. */
export function stemsOf(text: string): string[] {
  const words = wordsOf(text).map(({ folded }) => folded);
  const isName = (word: string, index: number) =>
    word === 'a' && index > 0 && !JOINING_WORDS.has(words[index - 1]);
  const stems = words.map((word, index) => (isName(word, index) ? word : stemOf(word)));
  return [...new Set(stems)].filter((stem) => stem !== '');
}
