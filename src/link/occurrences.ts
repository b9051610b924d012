import { isSymbol } from '../kb/symbols';
import { plainLetters } from '../text/characters';
import { endsSentence } from '../text/sentences';
import type { Span } from '../text/span';
import { keyOf, wordsOf, type Word } from '../text/words';
import { runningTextOf } from '../text/runningText';

/**
 * Whether two texts are the same term: they have the same key, and the same case if either is a
 * symbol.
 */
export function isIdenticalTerm(a: string, b: string): boolean {
  const caseMatters = isSymbol(a) || isSymbol(b);
  // Pure punctuation has an empty key, so it is compared verbatim.
  return (
    (keyOf(a) || a) === (keyOf(b) || b) && (!caseMatters || plainLetters(a) === plainLetters(b))
  );
}

/** A key that is equal for identical terms. */
export function keyOfTerm(words: string): string {
  return isSymbol(words) ? plainLetters(words) : keyOf(words) || words;
}

/**
 * Finds the occurrences of a term in a text, without using a knowledge base. A caller with many
 * terms passes the text's words.
 */
export function occurrencesOf(term: string, text: string, wordsOfText?: Word[]): Span[] {
  const running = runningTextOf(text);
  if (running) {
    return running.spansToSource(occurrencesOf(term, running.text));
  }
  const wanted = wordsOf(term);
  const words = wanted.length > 0 ? (wordsOfText ?? wordsOf(text)) : [];
  const found: Span[] = [];
  for (let first = 0; first + wanted.length <= words.length && words.length > 0; first++) {
    const fits = wanted.every(({ folded }, index) => {
      const word = words[first + index];
      return (
        word.folded === folded &&
        (index === 0 || !endsSentence(text, words[first + index - 1], word.start))
      );
    });
    const span = { start: words[first].start, end: words[first + wanted.length - 1].end };
    if (fits && isIdenticalTerm(term, text.slice(span.start, span.end))) {
      found.push(span);
      first += wanted.length - 1;
    }
  }
  return found;
}
