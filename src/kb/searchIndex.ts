import { wordsOf } from '../text/words';
import type { CompiledKnowledgeBase } from './knowledgeBase';
import type { LabelIndex } from './labelIndex';
import { keyAt, keyCount, type PackedKeys } from './packed';
import { allNumbers, NumberReader, type StoredNumbers } from './stored';
import { indexWordLists, ranksOf } from './wordLists';

/** An inverted index for concept search. It is compiled in advance, so the first search is fast. */
export interface CompiledSearchIndex {
  /** The indexes of all label keys, in the order in which equally good hits are listed. */
  order: StoredNumbers;
  /** Each key's position in `order`. */
  ranks: StoredNumbers;
  /** The distinct words of the labels, sorted. */
  words: PackedKeys;
  /**
   * Postings: the ranks of the keys that contain word `i` are at `starts[i]` to `starts[i + 1]`.
   */
  starts: Uint32Array;
  postings: Uint32Array;
}

export class SearchIndex {
  readonly ranks: NumberReader;
  private readonly order: NumberReader;
  private readonly marks: Buffer;

  constructor(readonly compiled: CompiledSearchIndex) {
    this.ranks = new NumberReader(compiled.ranks);
    this.order = new NumberReader(compiled.order);
    // A Buffer, because its `indexOf` is many times faster than a typed array's.
    this.marks = Buffer.alloc(this.order.length);
  }

  /**
   * Returns a zeroed scratch array with one mark for each rank. It takes megabytes and is shared,
   * so one search must finish with it before the next one starts.
   */
  clearMarks(): Uint8Array {
    return this.marks.fill(0);
  }

  /**
   * Yields the keys that have the given mark, in rank order. This is faster than sorting many keys.
   */
  *keysMarked(mark: number): Generator<number> {
    const { marks } = this;
    for (let rank = marks.indexOf(mark); rank >= 0; rank = marks.indexOf(mark, rank + 1)) {
      yield this.order.at(rank);
    }
  }
}

/** The best kind of label that has a key. Lower is better. */
const Standing = { name: 0, synonym: 1, generated: 2 } as const;

/** Labels from this length on count as equally long. */
const LONG = 1000;

export function buildSearchIndex({ labels }: CompiledKnowledgeBase): CompiledSearchIndex {
  const standings = standingsOf(labels);
  const order = orderKeys(labels.keys, standings);
  // Real labels come first in `order`, so the index of each word list equals its key's rank.
  function* wordsOfRealLabels() {
    for (const key of order.filter((each) => standings[each] !== Standing.generated)) {
      yield wordsOfKey(keyAt(labels.keys, key));
    }
  }
  const { words, postingStarts, postings } = indexWordLists(wordsOfRealLabels());
  return { order, ranks: ranksOf(order), words, starts: postingStarts, postings };
}

export function wordsOfKey(key: string): string[] {
  // Keys in scripts without spaces cannot be split at spaces, so they are tokenised again.
  return /^[a-z0-9 ]+$/.test(key) ? key.split(' ') : wordsOf(key).map(({ folded }) => folded);
}

function standingsOf(labels: LabelIndex): Uint8Array {
  const starts = allNumbers(labels.starts);
  const kindIndexes = allNumbers(labels.kindIndexes);
  const ofKind = labels.kinds.map(({ origin, scope }) => {
    const real = scope === 'name' ? Standing.name : Standing.synonym;
    return origin === 'generated' ? Standing.generated : real;
  });
  const standings = new Uint8Array(keyCount(labels.keys)).fill(Standing.generated);
  for (let key = 0; key < standings.length; key++) {
    for (let sense = starts[key]; sense < starts[key + 1]; sense++) {
      standings[key] = Math.min(standings[key], ofKind[kindIndexes[sense]]);
    }
  }
  return standings;
}

/**
 * Sorts real labels before generated ones, then by length, names before synonyms, and
 * alphabetically.
 */
function orderKeys(keys: PackedKeys, standings: Uint8Array): Uint32Array {
  const count = standings.length;
  // Packs cost and index into one number, because sorting without a comparator is far faster.
  const costed = new Float64Array(count).map((_, key) => {
    const penalty = standings[key] === Standing.generated ? 2 * LONG : standings[key];
    return (2 * Math.min(lengthOfKey(keys, key), LONG) + penalty) * count + key;
  });
  return new Uint32Array(costed.sort().map((value) => value % count));
}

/**
 * The length in code points, which is the number of bytes that are not UTF-8 continuation bytes.
 */
function lengthOfKey({ bytes, starts }: PackedKeys, key: number): number {
  let length = 0;
  for (let byte = starts[key]; byte < starts[key + 1]; byte++) {
    length += (bytes[byte] & 0xc0) === 0x80 ? 0 : 1;
  }
  return length;
}
