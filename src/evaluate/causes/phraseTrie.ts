import type { Span } from '../../text/span';
import { wordsOf } from '../../text/words';

/** Longer phrases are not searched for, which keeps the search time linear. */
const MAX_WORDS = 12;

/** A trie of case-folded words, with one path for each phrase. A leaf is null. */
export type PhraseTrie = Map<string, PhraseTrie | null>;

export function buildPhraseTrie(phrases: Iterable<string>): PhraseTrie {
  const root: PhraseTrie = new Map();
  for (const phrase of phrases) {
    const words = wordsOf(phrase).slice(0, MAX_WORDS);
    let node = root;
    words.forEach(({ folded }, index) => {
      const next =
        node.get(folded) ?? (index + 1 < words.length ? (new Map() as PhraseTrie) : null);
      node.set(folded, next);
      node = next ?? node;
    });
  }
  return root;
}

/**
 * Returns each run of words in the text that is a prefix of some phrase. Sorted by start, longest
 * first.
 */
export function prefixMatches(text: string, root: PhraseTrie): Span[] {
  const words = wordsOf(text);
  const matches: Span[] = [];
  words.forEach(({ start }, first) => {
    let after = first;
    let node: PhraseTrie | null | undefined = root;
    while (after < words.length && node?.has(words[after].folded)) {
      node = node.get(words[after++].folded);
    }
    for (let last = after - 1; last >= first; last--) {
      matches.push({ start, end: words[last].end });
    }
  });
  return matches;
}
