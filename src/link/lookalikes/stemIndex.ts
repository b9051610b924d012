import { findKey, packKeys, sortKeys, startsOf, type PackedKeys } from '../../kb/packed';
import { ranksOf } from '../../kb/wordLists';
import { addTo } from '../../text/collections';
import { hashText } from '../../text/hash';
import { countLeading } from '../../text/span';
import { stemsOf } from './stems';
import { findSubstitutes, type Bag, type Substitutes } from './substitutes';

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
  /** A Bloom filter of the sums of the phrases and variants. One look rules out nearly all others. */
  sumBits: Int32Array;
  substitutes: Substitutes;
  /** What `PhraseSearch` would measure at its first search. A large index is compiled with it. */
  lengths?: Float32Array;
  /** The stems that no phrase has, but a variant of one does. */
  variantStems: PackedKeys;
}

export interface Phrase {
  text: string;
  value: number;
  /** Phrases that share one of these are synonyms. */
  meanings: Iterable<number>;
}

/** `variants` are read after `phrases`. */
export function buildStemIndex(
  phrases: Iterable<Phrase>,
  variants: Iterable<string> = [],
): StemIndex {
  const { stems, bags, values, synonyms } = gather(phrases);
  const hashes = stems.map(hashText);
  const sums = bags.map((bag) => bag.reduce((sum, stem) => (sum + hashes[stem]) | 0, 0));
  const bySum = [...bags.keys()].sort((a, b) => sums[a] - sums[b]);
  const ofVariants = summarize(variants, new Set(stems));
  return {
    stems: packKeys(stems),
    ...placesOf(stems.length, bags),
    values: new Uint32Array(values),
    bySum: new Uint32Array(bySum),
    sums: new Int32Array(bySum.map((phrase) => sums[phrase])),
    sumBits: bitsOf(new Set(sums.concat(ofVariants.sums))),
    substitutes: findSubstitutes(stems, synonyms.values()),
    variantStems: packKeys([...ofVariants.stems]),
  };
}

/** The sorted stems, and the phrases that have any. */
function gather(phrases: Iterable<Phrase>) {
  const numbers = new Map<string, number>();
  const numberOf = (stem: string) => numbers.get(stem) ?? numbers.set(stem, numbers.size).size - 1;
  const synonyms = new Map<number, Bag[]>();
  const bags: number[][] = [];
  const values: number[] = [];
  for (const { text, value, meanings } of phrases) {
    const bag = stemsOf(text).map(numberOf);
    if (bag.length > 0) {
      for (const meaning of meanings) {
        addTo(synonyms, meaning, bag);
      }
      bags.push(bag);
      values.push(value);
    }
  }
  // So far the stems are numbered in the order in which they were met.
  const met = [...numbers.keys()];
  const { order } = sortKeys(met);
  const stems = Array.from(order, (number) => met[number]);
  const ranks = ranksOf(order);
  bags.forEach((bag) => bag.forEach((stem, place) => (bag[place] = ranks[stem])));
  return { stems, bags, values, synonyms };
}

/** Which phrase has which stems, both ways round. */
function placesOf(stemCount: number, bags: Bag[]) {
  const counts = new Array<number>(stemCount).fill(0);
  bags.forEach((bag) => bag.forEach((stem) => counts[stem]++));
  const holderStarts = startsOf(counts);
  const partStarts = startsOf(bags.map(({ length }) => length));
  const holders = new Uint32Array(partStarts[bags.length]);
  const parts = new Uint32Array(holders.length);
  const endings = new Uint32Array(stemCount);
  const nextFree = holderStarts.slice();
  bags.forEach((bag, phrase) => {
    bag.forEach((stem, place) => {
      parts[partStarts[phrase] + place] = stem;
      holders[nextFree[stem]++] = phrase;
    });
    endings[bag[bag.length - 1]]++;
  });
  return { holderStarts, holders, partStarts, parts, endings };
}

/** The sum of each text, and the stems that are not yet known. */
function summarize(texts: Iterable<string>, known: Set<string>) {
  const stems = new Set<string>();
  const sums: number[] = [];
  for (const text of texts) {
    const bag = stemsOf(text);
    bag.filter((stem) => !known.has(stem)).forEach((stem) => stems.add(stem));
    sums.push(sumOf(bag));
  }
  return { stems, sums };
}

function sumOf(bag: readonly string[]): number {
  return bag.reduce((sum, stem) => (sum + hashText(stem)) | 0, 0);
}

/** At least 16 bits for each sum, and a power of two in all. A sum's low bits choose its word. */
function bitsOf(sums: Set<number>): Int32Array {
  const bits = new Int32Array(2 ** Math.ceil(Math.log2(sums.size / 2 + 1)));
  sums.forEach((sum) => (bits[sum & (bits.length - 1)] |= markOf(sum)));
  return bits;
}

/** Two bits of a word, chosen by a sum's high bits. */
function markOf(sum: number): number {
  return (1 << (sum >>> 27)) | (1 << ((sum >>> 22) & 31));
}

/** False only if no phrase or variant has stems whose hashes add up to this. */
export function mayHaveSum({ sumBits }: StemIndex, sum: number): boolean {
  const mark = markOf(sum);
  return (sumBits[sum & (sumBits.length - 1)] & mark) === mark;
}

/** The values of the phrases that have exactly these stems. */
export function valuesWithStems(index: StemIndex, bag: readonly string[]): number[] {
  const { sums, bySum, partStarts, parts, values, stems } = index;
  const sum = sumOf(bag);
  const found: number[] = [];
  if (!mayHaveSum(index, sum)) {
    return found;
  }
  const first = countLeading(sums.length, (other) => sums[other] < sum);
  const numbers = sums[first] === sum ? bag.map((stem) => findKey(stems, stem) ?? -1) : [];
  for (let place = first; sums[place] === sum; place++) {
    const phrase = bySum[place];
    const own = parts.subarray(partStarts[phrase], partStarts[phrase + 1]);
    if (own.length === bag.length && numbers.every((stem) => own.includes(stem))) {
      found.push(values[phrase]);
    }
  }
  return found;
}
