// Finds the spans that may be a label in another word order or inflection, by summing stem hashes.
import type { Span } from '../text/span';
import { haveSameStem, type Lexeme } from './approximate/lexicon';
import { hasSum, type StemIndex } from './approximate/stemIndex';
import { isJoined, type Token } from './tokens';

const MAX_STEMS = 7;

/**
 * The words that may be a form of a label, and the spans of two or more distinct stems whose hashes
 * have the same sum as a label's.
 */
export function likelyVariantSpans(tokens: Token[], index: StemIndex): Span[] {
  const variantSpans: Span[] = [];
  // The first token at which a span can still start.
  let earliest = 0;
  for (let last = 0; last < tokens.length; last++) {
    const token = tokens[last];
    const { lexeme } = token;
    if (lexeme.mayBeForm) {
      variantSpans.push({ start: token.start, end: token.end });
    }
    if (!lexeme.isInLabels) {
      earliest = lexeme.stem === '' && isJoined(token) ? earliest : last + 1;
    } else if (earliest === last || !isJoined(token)) {
      earliest = last;
    } else {
      earliest = addSpansUpTo(last, earliest, tokens, index, variantSpans);
    }
  }
  return variantSpans;
}

/** Adds the spans that end at the token `last`. Returns the earliest start for later spans. */
function addSpansUpTo(
  last: number,
  earliest: number,
  tokens: Token[],
  index: StemIndex,
  variantSpans: Span[],
): number {
  const { end, lexeme: ending } = tokens[last];
  let sum = ending.hash;
  let hasSwaps = ending.hasSwaps;
  for (let from = last - 1, stems = 1; from >= earliest; from--) {
    const { start, lexeme } = tokens[from];
    if (!lexeme.isInLabels) {
      continue;
    }
    if (++stems > MAX_STEMS || haveSameStem(lexeme, ending)) {
      return from + 1;
    }
    sum = (sum + lexeme.hash) | 0;
    hasSwaps ||= lexeme.hasSwaps;
    let isLikely = hasSum(index, sum);
    for (let swapped = from; hasSwaps && !isLikely && swapped <= last; swapped++) {
      isLikely = hasSumIfSwapped(index, sum, tokens[swapped].lexeme);
    }
    if (isLikely) {
      variantSpans.push({ start, end });
    }
  }
  return earliest;
}

function hasSumIfSwapped(index: StemIndex, sum: number, { hasSwaps, swaps }: Lexeme): boolean {
  return hasSwaps && swaps.some((change) => hasSum(index, (sum + change) | 0));
}
