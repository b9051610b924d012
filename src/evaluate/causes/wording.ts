import * as english from '../../kb/curation/english';
import { quote } from '../../text/span';
import { shorten } from '../../util/strings';
import { keyOf } from '../../text/words';
import type { SpanRef } from './spanIndex';

// What the words of a mention look like.

/** Empty without a text. */
export function wordsAt({ document, mention }: SpanRef): string {
  return document.text === undefined ? '' : quote(document.text, mention.spans);
}

/** For a sentence of evidence. */
export function quoted(words: string): string {
  return words === '' ? 'this span' : `“${shorten(words)}”`;
}

/** Such as "WHO", "U.S." and "5-HT". */
export function isAbbreviation(words: string): boolean {
  // Most words are ruled out here, before their letters are counted.
  if (words.length > 8 || /\s/.test(words) || !/\p{Lu}.*\p{Lu}|\.$/u.test(words)) {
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
  return !isAbbreviation(words) && english.isFunctionWord(words.toLowerCase());
}

/** Equal for words that are the same term. Case counts in abbreviations alone: WHO is not who. */
export function termOf(words: string): string {
  return isAbbreviation(words) ? keyOf(words).toUpperCase() : keyOf(words);
}

/** Whether two class names agree. One may list several classes, as in "A|B". */
export function sharesClass(a: string, b: string): boolean {
  if (a === b) {
    return true;
  }
  const others = b.toLowerCase().split('|');
  return a
    .toLowerCase()
    .split('|')
    .some((name) => others.includes(name));
}
