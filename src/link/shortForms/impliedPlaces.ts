// Finds the words that may be a label but for a word that the text has elsewhere.
import { addTo } from '../../util/collections';
import { hasSum, type StemIndex } from '../approximate/stemIndex';
import { isGrammarWord } from '../everydayWords';
import { isJoined, type Token } from '../tokens';
import type { Place } from './place';

/** A subject of a text is a word that it has this often. */
const MIN_COUNT = 10;
const MAX_SUBJECTS = 30;
const ACRONYM = /^[A-Z]{2,4}$/;

/** Finds a word and a head word after it. The evidence is the first occurrences of a subject. */
export function placesOfImpliedModifiers(text: string, tokens: Token[], index: StemIndex): Place[] {
  const places: Place[] = [];
  let subjects: Token[][] | undefined;
  for (let last = 1; last < tokens.length; last++) {
    const head = tokens[last];
    const modifier = tokens[last - 1];
    if (!head.lexeme.isHead || !isJoined(head) || isGrammarWord(modifier.folded, index.language)) {
      continue;
    }
    const span = { start: modifier.start, end: head.end };
    if (ACRONYM.test(text.slice(modifier.start, modifier.end))) {
      places.push({ kind: 'acronym', span, evidence: [] });
    }
    const sum = modifier.lexeme.hash + head.lexeme.hash;
    for (const uses of modifier.lexeme.isInLabels ? (subjects ??= subjectsOf(tokens, index)) : []) {
      if (hasSum(index, (sum + uses[0].lexeme.hash) | 0)) {
        places.push({ kind: 'implied', span, evidence: uses.slice(0, MIN_COUNT) });
      }
    }
  }
  return places;
}

const countsByHash = new Uint32Array(256);

/** The occurrences of the text's most frequent stems that labels have too. */
function subjectsOf(tokens: Token[], { language }: StemIndex): Token[][] {
  // Counting by hash first rules out nearly all the words of a short text, without allocating.
  countsByHash.fill(0);
  for (const { lexeme } of tokens) {
    countsByHash[lexeme.hash & 255] += Number(lexeme.isInLabels);
  }
  const byStem = new Map<string, Token[]>();
  for (const token of tokens) {
    const { hash, isInLabels, isHead, stem } = token.lexeme;
    if (countsByHash[hash & 255] >= MIN_COUNT && isInLabels && !isHead && stem.length > 3) {
      addTo(byStem, stem, token);
    }
  }
  return [...byStem.values()]
    .filter((uses) => uses.length >= MIN_COUNT && !isGrammarWord(uses[0].folded, language))
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_SUBJECTS);
}
