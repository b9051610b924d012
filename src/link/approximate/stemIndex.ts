import { spoolNumbers } from '../../io/spool';
import { groupValues, invertLists, renumber, type NumberLists } from '../../kb/grouping';
import { findKey, keyCount, type PackedKeys } from '../../kb/packed';
import { sortKeys } from '../../kb/sortKeys';
import { orderByValue } from '../../kb/sortTexts';
import { NumberReader, type StoredNumbers } from '../../kb/stored';
import type { WordLists } from '../../kb/wordLists';
import { countLeading } from '../../text/span';
import { memoizeWeakly } from '../../util/collections';
import { Column } from '../../util/column';
import { hashText } from '../../util/hash';
import { StemNumbering } from './stemNumbering';
import { findSubstitutes, type Substitutes } from './substitutes';

/** Indexes phrases as sets of stems, to find them in any word order and inflection. Plain data. */
export interface StemIndex {
  /** The language whose stemmer made the stems. */
  language: string;
  stems: PackedKeys;
  /** The phrases with stem `i` lie between `postingStarts[i]` and `postingStarts[i + 1]`. */
  postingStarts: Uint32Array;
  postings: StoredNumbers;
  /** The stems of phrase `i` lie between `partStarts[i]` and `partStarts[i + 1]`. */
  partStarts: StoredNumbers;
  parts: StoredNumbers;
  /** For each phrase, the number of its text. A text without stems is no phrase. */
  values: StoredNumbers;
  /** How many phrases end in each stem. */
  endings: Uint32Array;
  /** The phrases sorted by the sum of their stems' hashes, and those sums in the same order. */
  bySum: StoredNumbers;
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

/**
 * Says what a text is. Phrases that share one of the returned numbers are synonyms. Undefined means
 * a variant, which only extends the Bloom filter.
 */
type GroupsOf = (text: number) => readonly number[] | undefined;

export function buildStemIndex(
  texts: WordLists,
  language = 'en',
  groupsOf: GroupsOf = () => [],
): StemIndex {
  const numbering = new StemNumbering(texts.words, language);
  const { bags, values, sums, sumBits, synonyms } = collectBags(texts, numbering, groupsOf);
  const substitutes = findSubstitutes(numbering, bags, synonyms);
  const isUsed = new Uint8Array(numbering.stems.count);
  bags.values.forEach((stem) => (isUsed[stem] = 1));
  const { keys, ranks } = sortKeys(numbering.stems, (stem) => isUsed[stem] === 1);
  renumber(bags.values, ranks);
  return {
    language,
    stems: keys,
    ...placesOf(bags, keyCount(keys)),
    values,
    ...orderBySum(sums),
    sumBits,
    substitutes,
    variantStems: sortKeys(numbering.stems, (stem) => isUsed[stem] === 0).keys,
  };
}

/** Stems the texts and groups the phrases by synonymy, in the order of the groups' first phrases. */
function collectBags(texts: WordLists, numbering: StemNumbering, groupsOf: GroupsOf) {
  const [parts, starts, values, sums] = [new Column(), new Column(), new Column(), new Column()];
  const synonyms = new SynonymGroups();
  // A blocked Bloom filter with at least 16 bits a sum. A sum's low bits select a 32-bit block.
  const sumBits = new Int32Array(2 ** Math.ceil(Math.log2(texts.count / 2 + 1)));
  starts.push(0);
  texts.forEach((text, words, from, to) => {
    const start = parts.length;
    const sum = numbering.appendBag(words, from, to, parts);
    sumBits[sum & (sumBits.length - 1)] |= markOf(sum);
    const groups = groupsOf(text);
    if (groups && parts.length > start) {
      groups.forEach((group) => synonyms.add(group, values.length));
      starts.push(parts.length);
      values.push(text);
      sums.push(sum);
    } else {
      parts.length = start;
    }
  });
  return {
    bags: { starts: starts.range(), values: parts.range() },
    values: spoolNumbers(values.range()),
    sums: sums.range(),
    sumBits,
    synonyms: synonyms.lists(),
  };
}

/** Lists the phrases of each group. Groups are renumbered as they come. */
class SynonymGroups {
  /** For each given number, the new number + 1, or 0 if it has not come yet. */
  private readonly numbers = new Column();
  private readonly lastPhrases = new Column();
  private readonly groups = new Column();
  private readonly phrases = new Column();

  add(given: number, phrase: number): void {
    while (this.numbers.length <= given) {
      this.numbers.push(0);
    }
    if (this.numbers.at(given) === 0) {
      this.numbers.set(given, this.lastPhrases.push(phrase + 1) + 1);
    }
    const group = this.numbers.at(given) - 1;
    if (this.lastPhrases.at(group) !== phrase) {
      this.lastPhrases.set(group, phrase);
      this.groups.push(group);
      this.phrases.push(phrase);
    }
  }

  lists(): NumberLists {
    return groupValues(this.groups.range(), this.phrases.range(), this.lastPhrases.length);
  }
}

/** Builds the forward and the inverted index. */
function placesOf(bags: NumberLists, stemCount: number) {
  const endings = new Uint32Array(stemCount);
  bags.starts.subarray(1).forEach((end) => endings[bags.values[end - 1]]++);
  const inverted = invertLists(bags, stemCount);
  return {
    partStarts: spoolNumbers(bags.starts),
    parts: spoolNumbers(bags.values),
    endings,
    postingStarts: inverted.starts,
    postings: spoolNumbers(inverted.values),
  };
}

function orderBySum(unsorted: Uint32Array) {
  // Flipping the sign bit sorts the sums as signed numbers.
  const bySum = orderByValue(unsorted.length, (phrase) => unsorted[phrase] ^ (1 << 31));
  const sums = new Int32Array(bySum.length);
  bySum.forEach((phrase, place) => (sums[place] = unsorted[phrase]));
  return { bySum: spoolNumbers(bySum), sums };
}

export function phraseCount({ sums }: StemIndex): number {
  return sums.length;
}

/** Readers for the arrays of an index that may be on disk. */
export const readersOf = memoizeWeakly((index: StemIndex) => ({
  postings: new NumberReader(index.postings),
  partStarts: new NumberReader(index.partStarts),
  parts: new NumberReader(index.parts),
  values: new NumberReader(index.values),
  bySum: new NumberReader(index.bySum),
}));

/** The stems of a phrase. The array is valid only until the next call. */
export function stemsOfPhrase(index: StemIndex, phrase: number): Uint32Array {
  const { partStarts, parts } = readersOf(index);
  return parts.range(partStarts.at(phrase), partStarts.at(phrase + 1));
}

function sumOf(bag: readonly string[]): number {
  return bag.reduce((sum, stem) => (sum + hashText(stem)) | 0, 0);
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
  const { sums, stems } = index;
  const sum = sumOf(bag);
  const found: number[] = [];
  if (!mayHaveSum(index, sum)) {
    return found;
  }
  const first = placeOfSum(sums, sum);
  const numbers = sums[first] === sum ? bag.map((stem) => findKey(stems, stem) ?? -1) : [];
  for (let place = first; sums[place] === sum; place++) {
    const { bySum, values } = readersOf(index);
    const phrase = bySum.at(place);
    const own = stemsOfPhrase(index, phrase);
    if (own.length === bag.length && numbers.every((stem) => own.includes(stem))) {
      found.push(values.at(phrase));
    }
  }
  return found;
}

/** The values of at most `limit` phrases that have a stem, spread evenly over all that do. */
export function someValuesWithStem(index: StemIndex, stem: string, limit: number): number[] {
  const number = findKey(index.stems, stem);
  if (number === undefined) {
    return [];
  }
  const { postings, values } = readersOf(index);
  const first = index.postingStarts[number];
  const count = index.postingStarts[number + 1] - first;
  const length = Math.min(count, limit);
  return Array.from({ length }, (_, place) =>
    values.at(postings.at(first + Math.floor((place * count) / length))),
  );
}
