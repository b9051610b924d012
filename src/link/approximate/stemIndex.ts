import { findKey, startsOf, type PackedKeys } from '../../kb/packed';
import { packKeys, sortKeys } from '../../kb/sortKeys';
import { invertLists, ranksOf } from '../../kb/wordLists';
import { countLeading } from '../../text/span';
import { addTo } from '../../util/collections';
import { hashText } from '../../util/hash';
import { stemReader } from './stems';
import { findSubstitutes, type Bag, type Substitutes } from './substitutes';

/** Indexes phrases as sets of stems, to find them in any word order and inflection. Plain data. */
export interface StemIndex {
  stems: PackedKeys;
  /** The phrases with stem `i` lie between `postingStarts[i]` and `postingStarts[i + 1]`. */
  postingStarts: Uint32Array;
  postings: Uint32Array;
  /** The stems of phrase `i` lie between `partStarts[i]` and `partStarts[i + 1]`. */
  partStarts: Uint32Array;
  parts: Uint32Array;
  /** The caller's value for each phrase, such as a key index. */
  values: Uint32Array;
  /** How many phrases end in each stem. */
  endings: Uint32Array;
  /** The phrases sorted by the sum of their stems' hashes, and those sums in the same order. */
  bySum: Uint32Array;
  sums: Int32Array;
  /**
   * A Bloom filter over the sums of the phrases and variants. One read rejects nearly all other
   * sums.
   */
  sumBits: Int32Array;
  substitutes: Substitutes;
  /** The norms of the phrases' vectors, if precomputed. Otherwise `PhraseSearch` computes them. */
  lengths?: Float32Array;
  /** The stems that occur only in variants. */
  variantStems: PackedKeys;
}

export interface Phrase {
  text: string;
  value: number;
  /** Phrases that share one of these numbers are synonyms. Numbers may repeat. */
  synonymGroups: readonly number[];
}

/** Builds the index. `variants` only extend the Bloom filter, and are iterated after `phrases`. */
export function buildStemIndex(
  phrases: Iterable<Phrase>,
  variants: Iterable<string> = [],
): StemIndex {
  const numbering = new StemNumbering();
  const { bags, values, synonyms } = collectBags(phrases, numbering);
  const stems = numbering.stems.slice();
  const sums = new Int32Array(bags.map((bag) => numbering.sumOf(bag)));
  const allSums = new Set(sums);
  for (const variant of variants) {
    allSums.add(numbering.sumOf(numbering.bagOf(variant)));
  }
  const { keys, order } = sortKeys(stems);
  return {
    stems: keys,
    ...placesOf(bags, ranksOf(order)),
    values: new Uint32Array(values),
    ...orderBySum(sums),
    sumBits: bitsOf(allSums),
    substitutes: findSubstitutes(stems, synonyms.values()),
    variantStems: packKeys(numbering.stems.slice(stems.length)),
  };
}

/** Numbers stems in order of first occurrence. */
class StemNumbering {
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

/** Stems the phrases and groups them by synonymy. Phrases without stems are skipped. */
function collectBags(phrases: Iterable<Phrase>, numbering: StemNumbering) {
  const synonyms = new Map<number, Bag[]>();
  const bags: Bag[] = [];
  const values: number[] = [];
  for (const { text, value, synonymGroups } of phrases) {
    const bag = numbering.bagOf(text);
    if (bag.length === 0) {
      continue;
    }
    for (const group of synonymGroups) {
      if (synonyms.get(group)?.at(-1) !== bag) {
        addTo(synonyms, group, bag);
      }
    }
    bags.push(bag);
    values.push(value);
  }
  return { bags, values, synonyms };
}

/**
 * Builds the forward and the inverted index. `ranks` maps stem numbers to their sorted positions.
 */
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
  return { partStarts, parts, endings, ...invertLists(partStarts, parts, ranks.length) };
}

/**
 * Sorts the sums alone and then places each phrase, which is far faster than using a comparator.
 */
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

/**
 * Builds a blocked Bloom filter with at least 16 bits a sum. A sum's low bits select a 32-bit
 * block.
 */
function bitsOf(sums: Set<number>): Int32Array {
  const bits = new Int32Array(2 ** Math.ceil(Math.log2(sums.size / 2 + 1)));
  sums.forEach((sum) => (bits[sum & (bits.length - 1)] |= markOf(sum)));
  return bits;
}

/** The two bits that a sum sets in its block, chosen by its high bits. */
function markOf(sum: number): number {
  return (1 << (sum >>> 27)) | (1 << ((sum >>> 22) & 31));
}

/** The Bloom filter test: false means that no phrase or variant has this sum of stem hashes. */
export function mayHaveSum({ sumBits }: StemIndex, sum: number): boolean {
  const mark = markOf(sum);
  return (sumBits[sum & (sumBits.length - 1)] & mark) === mark;
}

/** Whether some phrase has this sum of stem hashes. Variants do not count. */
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
