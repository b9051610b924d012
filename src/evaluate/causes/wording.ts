import { quote } from '../../text/span';
import { shorten } from '../../text/strings';
import { keyOf } from '../../text/words';
import type { Annotation } from '../annotations';

// What the words of a mention look like.

const FUNCTION_WORDS = new Set(
  `a an the this that these those and or but not no nor if as at by for from in into of on to with
   than then so be is are was were been has have had do does did will would can could may might
   i we you he she it they me us him her them my our your his its their who which what there`.split(
    /\s+/,
  ),
);

/** Empty without a text. */
export function wordsAt({ document, mention }: Annotation): string {
  return document.text === undefined ? '' : quote(document.text, mention.spans);
}

/** For a sentence of evidence. */
export function quoted(words: string): string {
  return words === '' ? 'this span' : `“${shorten(words)}”`;
}

/** Such as "WHO", "U.S." and "5-HT". */
export function isAbbreviation(words: string): boolean {
  if (words.length > 8 || /\s/.test(words)) {
    return false;
  }
  const capitals = words.match(/\p{Lu}/gu)?.length ?? 0;
  const small = words.match(/\p{Ll}/gu)?.length ?? 0;
  return (capitals >= 2 && capitals >= small) || /^(\p{L}{1,4}\.)+$/u.test(words);
}

/** The text has no letter, or its first letter is not a capital. */
export function isLowercased(words: string): boolean {
  return !/^\P{L}*\p{Lu}/u.test(words);
}

/** In English. */
export function isFunctionWord(words: string): boolean {
  return !isAbbreviation(words) && FUNCTION_WORDS.has(words.toLowerCase());
}

/** Equal for words that are the same term. Case counts in abbreviations alone: WHO is not who. */
export function termOf(words: string): string {
  return isAbbreviation(words) ? keyOf(words).toUpperCase() : keyOf(words);
}

/** Whether two class names agree. One may list several classes, as in "A|B". */
export function sharesClass(a: string, b: string): boolean {
  const others = b.toLowerCase().split('|');
  return a
    .toLowerCase()
    .split('|')
    .some((name) => others.includes(name));
}
