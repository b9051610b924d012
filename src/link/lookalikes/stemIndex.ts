import { findKey, packGroups, startsOf, type PackedKeys } from '../../kb/packed';
import { addTo } from '../../text/collections';
import { hashText } from '../../text/hash';
import { countLeading } from '../../text/span';
import { stemsOf } from './stems';

/** Phrases as sets of stems, so that they are found in any order and inflection. Plain data. */
export interface StemIndex {
  stems: PackedKeys;
  /** The phrases that hold stem `i` lie between `holderStarts[i]` and `holderStarts[i + 1]`. */
  holderStarts: Uint32Array;
  holders: Uint32Array;
  /** The stems of each phrase, likewise. */
  partStarts: Uint32Array;
  parts: Uint32Array;
  /** What each phrase stands for, as its maker numbered it. */
  values: Uint32Array;
  /** How many phrases end in each stem. */
  endings: Uint32Array;
  /** The phrases in the order of the sums of their stems' hashes, and those sums. */
  bySum: Uint32Array;
  sums: Int32Array;
  /** For a stem, those that take its place in synonyms, each with how surely, from 0 to 1. */
  substitutes: Map<string, [string, number][]>;
}

export interface Phrase {
  text: string;
  value: number;
  /** Phrases that share one of these are synonyms. */
  meanings: number[];
}

export function buildStemIndex(phrases: Iterable<Phrase>): StemIndex {
  const byStem = new Map<string, number[]>();
  const synonyms = new Map<number, string[][]>();
  const bags: string[][] = [];
  const values: number[] = [];
  for (const { text, value, meanings } of phrases) {
    const bag = stemsOf(text);
    if (bag.length > 0) {
      bag.forEach((stem) => addTo(byStem, stem, bags.length));
      meanings.forEach((meaning) => addTo(synonyms, meaning, bag));
      bags.push(bag);
      values.push(value);
    }
  }
  const { keys: stems, starts: holderStarts, values: holders } = packGroups(byStem);
  const numbers = new Map([...byStem.keys()].sort().map((stem, number) => [stem, number]));
  const endings = new Uint32Array(numbers.size);
  bags.forEach((bag) => endings[numbers.get(bag[bag.length - 1]) ?? 0]++);
  const sums = bags.map(sumOf);
  const bySum = Uint32Array.from(bags.keys()).sort((a, b) => sums[a] - sums[b] || a - b);
  return {
    stems,
    holderStarts,
    holders: Uint32Array.from(holders),
    partStarts: startsOf(bags.map(({ length }) => length)),
    parts: Uint32Array.from(bags.flat(), (stem) => numbers.get(stem) ?? 0),
    values: Uint32Array.from(values),
    endings,
    bySum,
    sums: Int32Array.from(bySum, (phrase) => sums[phrase]),
    substitutes: findSubstitutes(synonyms.values()),
  };
}

function sumOf(bag: readonly string[]): number {
  return bag.reduce((sum, stem) => (sum + hashText(stem)) | 0, 0);
}

/** The values of the phrases that have exactly these stems. */
export function valuesWithStems(index: StemIndex, bag: readonly string[]): number[] {
  const { sums, bySum, partStarts, parts, values, stems } = index;
  const sum = sumOf(bag);
  const found: number[] = [];
  for (
    let place = countLeading(sums.length, (other) => sums[other] < sum);
    sums[place] === sum;
    place++
  ) {
    const phrase = bySum[place];
    const own = parts.subarray(partStarts[phrase], partStarts[phrase + 1]);
    if (
      own.length === bag.length &&
      bag.every((stem) => own.includes(findKey(stems, stem) ?? -1))
    ) {
      found.push(values[phrase]);
    }
  }
  return found;
}

/** A swap must be seen under this many meanings before it counts as more than chance. */
const MIN_SWAPS = 3;
const MIN_SURENESS = 0.1;
const MAX_SUBSTITUTES = 8;

/**
 * Learns from the vocabulary which words stand for each other. If "renal failure" and "kidney failure"
 * are synonyms, and so are many more such pairs, "renal" may stand for "kidney" anywhere.
 */
function findSubstitutes(groups: Iterable<string[][]>): StemIndex['substitutes'] {
  const swaps = new Map<string, number>();
  const meanings = new Map<string, number>();
  const count = (counts: Map<string, number>, key: string) =>
    counts.set(key, (counts.get(key) ?? 0) + 1);
  for (const bags of groups) {
    if (bags.length > 1) {
      new Set(bags.flat()).forEach((stem) => count(meanings, stem));
      swapsAmong(bags).forEach((swap) => count(swaps, swap));
    }
  }
  const substitutes: StemIndex['substitutes'] = new Map();
  for (const [swap, seen] of swaps) {
    const [from, to] = swap.split(' ');
    const sureness = seen / ((meanings.get(from) ?? 0) + MIN_SWAPS);
    if (seen >= MIN_SWAPS && sureness >= MIN_SURENESS) {
      addTo(substitutes, from, [to, sureness] as [string, number]);
    }
  }
  substitutes.forEach((list) => list.sort((a, b) => b[1] - a[1]).splice(MAX_SUBSTITUTES));
  return substitutes;
}

/** Each "a b" for which two of the phrases differ in just those stems. Symbols and numbers are no words. */
function swapsAmong(bags: string[][]): Set<string> {
  const byRest = new Map<number, string[]>();
  for (const bag of bags.filter(({ length }) => length > 1)) {
    const sum = sumOf(bag);
    bag
      .filter((stem) => /^\p{L}{3,}$/u.test(stem))
      .forEach((stem) => addTo(byRest, (sum - hashText(stem)) | 0, stem));
  }
  const swaps = new Set<string>();
  for (const list of byRest.values()) {
    const stems = [...new Set(list)];
    stems.forEach((a) => stems.forEach((b) => a !== b && swaps.add(`${a} ${b}`)));
  }
  return swaps;
}
