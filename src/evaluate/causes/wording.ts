import * as english from '../../kb/curation/english';
import { plainWords } from '../../text/runningText';
import { shorten } from '../../util/strings';
import { keyOf } from '../../text/words';
import type { SpanRef } from './spanIndex';

// Helpers that inspect, normalise and quote the text of a mention.

/** Returns the text of the spans, or '' if the document has no text. */
export function wordsAt({ document, mention }: SpanRef): string {
  return document.text === undefined ? '' : plainWords(document.text, mention.spans);
}

/** Quotes and shortens words for an evidence sentence. */
export function quoted(words: string): string {
  return words === '' ? 'this span' : `“${shorten(words)}”`;
}

/** True for words such as "WHO", "U.S." and "5-HT". */
export function isAbbreviation(words: string): boolean {
  // Fast path that rejects most words before their letters are counted.
  if (words.length > 8 || /\s/.test(words) || !/\p{Lu}.*\p{Lu}|\.$/u.test(words)) {
    return false;
  }
  const capitals = words.match(/\p{Lu}/gu)?.length ?? 0;
  const small = words.match(/\p{Ll}/gu)?.length ?? 0;
  return (capitals >= 2 && capitals >= small) || /^(\p{L}{1,4}\.)+$/u.test(words);
}

/** A gold with at most this share of lower-case mentions is assumed to annotate proper names. */
export const MAX_LOWERCASE_SHARE = 0.1;

/** True if the first letter is not a capital, or if there is no letter. */
export function isLowercased(words: string): boolean {
  return !/^\P{L}*\p{Lu}/u.test(words);
}

/** Knows English function words only. */
export function isFunctionWord(words: string): boolean {
  return !isAbbreviation(words) && english.isFunctionWord(words.toLowerCase());
}

/** Normalises words to a term. Case matters only in abbreviations: "WHO" differs from "who". */
export function termOf(words: string): string {
  return isAbbreviation(words) ? keyOf(words).toUpperCase() : keyOf(words);
}

/** Whether two class names have a class in common. A name may list several, as in "A|B". */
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
