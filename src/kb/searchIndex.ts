import { spoolNumbers } from '../io/spool';
import { wordsOf } from '../text/words';
import { ListFiller, ranksOf, renumber, tally } from './grouping';
import type { CompiledKnowledgeBase } from './knowledgeBase';
import { SenseReader, type LabelIndex } from './labelIndex';
import { keyCount, type PackedKeys } from './packed';
import { RankMarks } from './rankMarks';
import { sortKeys } from './sortKeys';
import { NumberReader, TextReader, type StoredNumbers } from './stored';
import { WordLists } from './wordLists';
import { filtersOf } from './wordParts';

/** An inverted index for concept search. It is compiled in advance, so the first search is fast. */
export interface CompiledSearchIndex {
  /** The indexes of all label keys, in the order in which equally good hits are listed. */
  order: StoredNumbers;
  /** Each key's position in `order`. */
  ranks: StoredNumbers;
  /** The distinct words of the labels, sorted. */
  words: PackedKeys;
  /** The words' `filtersOf`. */
  filters: Int32Array;
  /**
   * Postings: the ranks of the keys that contain word `i` are at `starts[i]` to `starts[i + 1]`.
   */
  starts: Uint32Array;
  postings: StoredNumbers;
}

export class SearchIndex {
  readonly ranks: NumberReader;
  readonly postings: NumberReader;
  readonly marks: RankMarks;
  private readonly order: NumberReader;

  constructor(readonly compiled: CompiledSearchIndex) {
    this.ranks = new NumberReader(compiled.ranks);
    this.postings = new NumberReader(compiled.postings);
    this.order = new NumberReader(compiled.order);
    this.marks = new RankMarks(this.order.length);
  }

  /** Yields the keys that have the given mark, in rank order. */
  *keysMarked(mark: number): Generator<number> {
    for (const rank of this.marks.having(mark)) {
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
  const keys = new TextReader(labels.keys);
  const order = orderKeys(keys, standings);
  const lists = new WordLists(keys, (key) => standings[key] !== Standing.generated);
  const { keys: words, ranks: places } = sortKeys(lists.words);
  const parts = renumber(lists.load(), places);
  lists.discard();
  const filler = new ListFiller(tally(parts, places.length));
  for (let rank = 0; rank < order.length && standings[order[rank]] !== Standing.generated; rank++) {
    for (let part = lists.starts[order[rank]]; part < lists.starts[order[rank] + 1]; part++) {
      filler.add(parts[part], rank);
    }
  }
  const { starts, values } = filler.lists;
  const ranks = spoolNumbers(ranksOf(order));
  return {
    order: spoolNumbers(order),
    ranks,
    words,
    filters: filtersOf(words),
    starts,
    postings: spoolNumbers(values),
  };
}

export function wordsOfKey(key: string): string[] {
  // Keys in scripts without spaces cannot be split at spaces, so they are tokenised again.
  return /^[a-z0-9 ]+$/.test(key) ? key.split(' ') : wordsOf(key).map(({ folded }) => folded);
}

function standingsOf(labels: LabelIndex): Uint8Array {
  const senses = new SenseReader(labels);
  const standings = new Uint8Array(keyCount(labels.keys)).fill(Standing.generated);
  for (let key = 0, sense = 0; key < standings.length; key++) {
    for (const end = senses.firstOf(key + 1); sense < end; sense++) {
      const { origin, scope } = senses.kindOf(sense);
      if (origin !== 'generated') {
        standings[key] = Math.min(
          standings[key],
          scope === 'name' ? Standing.name : Standing.synonym,
        );
      }
    }
  }
  return standings;
}

/**
 * Sorts real labels before generated ones, then by length, names before synonyms, and
 * alphabetically.
 */
function orderKeys(keys: TextReader, standings: Uint8Array): Uint32Array {
  const costs = new Uint32Array(keys.count);
  keys.forEach((key, bytes, from, to) => {
    const penalty = standings[key] === Standing.generated ? 2 * LONG : standings[key];
    costs[key] = 2 * Math.min(lengthOfKey(bytes, from, to), LONG) + penalty;
  });
  const filler = new ListFiller(tally(costs, 4 * LONG + 1));
  costs.forEach((cost, key) => filler.add(cost, key));
  return filler.lists.values;
}

/**
 * The length in code points, which is the number of bytes that are not UTF-8 continuation bytes.
 */
function lengthOfKey(bytes: Uint8Array, from: number, to: number): number {
  let length = 0;
  for (let byte = from; byte < to; byte++) {
    length += (bytes[byte] & 0xc0) === 0x80 ? 0 : 1;
  }
  return length;
}
