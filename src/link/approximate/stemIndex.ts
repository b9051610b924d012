import { findKey, packKeys, sortKeys, startsOf, type PackedKeys } from '../../kb/packed';
import { holdersOf, ranksOf } from '../../kb/wordLists';
import { addTo } from '../../util/collections';
import { hashText } from '../../util/hash';
import { countLeading } from '../../text/span';
import { stemReader } from './stems';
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
  /** Phrases that share one of these are synonyms. They may repeat. */
  meanings: readonly number[];
}

/** `variants` are read after `phrases`. */
export function buildStemIndex(
  phrases: Iterable<Phrase>,
  variants: Iterable<string> = [],
): StemIndex {
  const met = new MetStems();
  const { bags, values, synonyms } = gather(phrases, met);
  const stems = met.stems.slice();
  const sums = new Int32Array(bags.map((bag) => met.sumOf(bag)));
  const allSums = new Set(sums);
  for (const variant of variants) {
    allSums.add(met.sumOf(met.bagOf(variant)));
  }
  const { keys, order } = sortKeys(stems);
  return {
    stems: keys,
    ...placesOf(bags, ranksOf(order)),
    values: new Uint32Array(values),
    ...orderBySum(sums),
    sumBits: bitsOf(allSums),
    substitutes: findSubstitutes(stems, synonyms.values()),
    variantStems: packKeys(met.stems.slice(stems.length)),
  };
}

/** Numbers stems in the order in which they are met. */
class MetStems {
  readonly stems: string[] = [];
  readonly bagOf = stemReader((stem) => this.numbers.get(stem) ?? this.add(stem));
  private readonly numbers = new Map<string, number>();
  private readonly hashes: number[] = [];

  sumOf(bag: Bag): number {
    return bag.reduce((sum, stem) => (sum + this.hashes[stem]) | 0, 0);
  }

  private add(stem: string): number {
    this.numbers.set(stem, this.stems.length);
    this.hashes.push(hashText(stem));
    return this.stems.push(stem) - 1;
  }
}

/** The phrases that have any stems. */
function gather(phrases: Iterable<Phrase>, met: MetStems) {
  const synonyms = new Map<number, Bag[]>();
  const bags: Bag[] = [];
  const values: number[] = [];
  for (const { text, value, meanings } of phrases) {
    const bag = met.bagOf(text);
    if (bag.length === 0) {
      continue;
    }
    for (const meaning of meanings) {
      if (synonyms.get(meaning)?.at(-1) !== bag) {
        addTo(synonyms, meaning, bag);
      }
    }
    bags.push(bag);
    values.push(value);
  }
  return { bags, values, synonyms };
}

/** Which phrase has which stems, both ways round. `ranks` has the place of each in the sorted stems. */
function placesOf(bags: Bag[], ranks: Uint32Array) {
  const partStarts = startsOf(bags.map(({ length }) => length));
  const parts = new Uint32Array(partStarts[bags.length]);
  const endings = new Uint32Array(ranks.length);
  let place = 0;
  for (const bag of bags) {
    for (const stem of bag) {
      parts[place++] = ranks[stem];
    }
    endings[parts[place - 1]]++;
  }
  return { partStarts, parts, endings, ...holdersOf(partStarts, parts, ranks.length) };
}

/** Sorts the bare sums and then places each phrase, which is far quicker than a comparing function. */
function orderBySum(unsorted: Int32Array) {
  const sums = unsorted.toSorted();
  const bySum = new Uint32Array(sums.length);
  const placed = new Uint32Array(sums.length);
  unsorted.forEach((sum, phrase) => {
    const first = placeOfSum(sums, sum);
    bySum[first + placed[first]++] = phrase;
  });
  return { bySum, sums };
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

/** Whether a phrase has stems whose hashes add up to this. Variants do not count. */
export function hasSum(index: StemIndex, sum: number): boolean {
  return mayHaveSum(index, sum) && index.sums[placeOfSum(index.sums, sum)] === sum;
}

function placeOfSum(sums: Int32Array, sum: number): number {
  return countLeading(sums.length, (other) => sums[other] < sum);
}

/** The values of the phrases that have exactly these stems. */
export function valuesWithStems(index: StemIndex, bag: readonly string[]): number[] {
  const { sums, bySum, partStarts, parts, values, stems } = index;
  const sum = sumOf(bag);
  const found: number[] = [];
  if (!mayHaveSum(index, sum)) {
    return found;
  }
  const first = placeOfSum(sums, sum);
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
