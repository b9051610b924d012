import { addTo } from '../../util/collections';
import { hashText } from '../../util/hash';

/** Maps a stem to the stems that replace it in synonyms, each with a confidence from 0 to 1. */
export type Substitutes = Map<string, [string, number][]>;

/** The stems of one phrase, as indexes into a list of all stems. */
export type Bag = readonly number[];

/** A substitution must occur in the synonyms of at least this many concepts. */
const MIN_SWAPS = 3;
const MIN_CONFIDENCE = 0.1;
const MAX_SUBSTITUTES = 8;

/**
 * Learns interchangeable words from the vocabulary's synonyms. If "renal failure" and
 * "kidney failure" are synonyms, and so are many similar pairs, then "renal" may replace "kidney"
 * anywhere.
 */
export function findSubstitutes(stems: readonly string[], synonyms: Iterable<Bag[]>): Substitutes {
  const swapsAmong = swapFinder(stems);
  const timesSeen = new Map<number, number>();
  const groupCounts = new Uint32Array(stems.length);
  for (const bags of synonyms) {
    if (bags.length > 1) {
      const used = new Set<number>();
      bags.forEach((bag) => bag.forEach((stem) => used.add(stem)));
      used.forEach((stem) => groupCounts[stem]++);
      swapsAmong(bags).forEach((swap) => timesSeen.set(swap, (timesSeen.get(swap) ?? 0) + 1));
    }
  }
  const substitutes: Substitutes = new Map();
  for (const [swap, seen] of timesSeen) {
    const from = Math.floor(swap / stems.length);
    const confidence = seen / (groupCounts[from] + MIN_SWAPS);
    if (seen >= MIN_SWAPS && confidence >= MIN_CONFIDENCE) {
      addTo(substitutes, stems[from], [stems[swap % stems.length], confidence] as [string, number]);
    }
  }
  substitutes.forEach((list) => list.sort((a, b) => b[1] - a[1]).splice(MAX_SUBSTITUTES));
  return substitutes;
}

/**
 * Returns a function that finds the stem pairs by which two phrases differ in exactly one stem. A
 * pair is encoded as `from * stems.length + to`.
 */
function swapFinder(stems: readonly string[]): (bags: Bag[]) => Set<number> {
  const hashes = stems.map(hashText);
  // Short symbols and numbers are never substituted.
  const isWord = stems.map((stem) => /^\p{L}{3,}$/u.test(stem));
  return (bags) => {
    const byRest = new Map<number, number[]>();
    for (const bag of bags) {
      const sum = bag.reduce((total, stem) => (total + hashes[stem]) | 0, 0);
      for (const stem of bag) {
        if (bag.length > 1 && isWord[stem]) {
          addTo(byRest, (sum - hashes[stem]) | 0, stem);
        }
      }
    }
    const swaps = new Set<number>();
    for (const list of byRest.values()) {
      const alternatives = list.length > 1 ? [...new Set(list)] : [];
      for (const from of alternatives) {
        alternatives.forEach((to) => to !== from && swaps.add(from * stems.length + to));
      }
    }
    return swaps;
  };
}
