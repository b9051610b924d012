import { wordsOf } from '../text/words';
import type { CompiledKnowledgeBase } from './knowledgeBase';
import type { LabelIndex } from './labelIndex';
import { keyAt, keyCount, type PackedKeys } from './packed';
import { allNumbers, NumberReader, type StoredNumbers } from './stored';
import { indexWordLists, ranksOf } from './wordLists';

/** What searching needs beyond the knowledge base. It is compiled with it, so no search waits. */
export interface CompiledSearchIndex {
  /** The index of every label key, in the order in which equally good hits are listed. */
  order: StoredNumbers;
  /** Each key's place in `order`. */
  ranks: StoredNumbers;
  /** The distinct words of the labels, sorted. */
  words: PackedKeys;
  /** The ranks of the keys that hold word `i` lie between `starts[i]` and `starts[i + 1]`. */
  starts: Uint32Array;
  holders: Uint32Array;
}

export class SearchIndex {
  readonly ranks: NumberReader;
  private readonly order: NumberReader;
  private readonly marks: Buffer;

  constructor(readonly compiled: CompiledSearchIndex) {
    this.ranks = new NumberReader(compiled.ranks);
    this.order = new NumberReader(compiled.order);
    // A buffer's indexOf is many times quicker than a typed array's.
    this.marks = Buffer.alloc(this.order.length);
  }

  /**
   * A mark for each rank, all 0. Every search gets the same array, as one for each would pile up
   * by the megabyte, so it must be done with its marks before another one asks.
   */
  clearMarks(): Uint8Array {
    return this.marks.fill(0);
  }

  /** The keys whose rank has a mark, the best first. Marking is quicker than sorting many keys. */
  *keysMarked(mark: number): Generator<number> {
    const { marks } = this;
    for (let rank = marks.indexOf(mark); rank >= 0; rank = marks.indexOf(mark, rank + 1)) {
      yield this.order.at(rank);
    }
  }
}

/** The best thing that a key is the text of. */
const Standing = { name: 0, synonym: 1, generated: 2 } as const;

/** Labels from this length on count as equally long. */
const LONG = 1000;

export function buildSearchIndex({ labels }: CompiledKnowledgeBase): CompiledSearchIndex {
  const standings = standingsOf(labels);
  const order = orderKeys(labels.keys, standings);
  // They come first in the order, so the number of each one's list is its rank.
  function* wordsOfRealLabels() {
    for (const key of order.filter((each) => standings[each] !== Standing.generated)) {
      yield wordsOfKey(keyAt(labels.keys, key));
    }
  }
  const { words, holderStarts, holders } = indexWordLists(wordsOfRealLabels());
  return { order, ranks: ranksOf(order), words, starts: holderStarts, holders };
}

export function wordsOfKey(key: string): string[] {
  // Scripts without spaces have none in their keys either.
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

/** Real labels before made-up ones; then the shortest, names before synonyms, and by alphabet. */
function orderKeys(keys: PackedKeys, standings: Uint8Array): Uint32Array {
  const count = standings.length;
  // With a key's cost and index in one number, the sort needs no comparator and is far quicker.
  const costed = new Float64Array(count).map((_, key) => {
    const penalty = standings[key] === Standing.generated ? 2 * LONG : standings[key];
    return (2 * Math.min(lengthOfKey(keys, key), LONG) + penalty) * count + key;
  });
  return new Uint32Array(costed.sort().map((value) => value % count));
}

/** In code points: the bytes that do not continue one. */
function lengthOfKey({ bytes, starts }: PackedKeys, key: number): number {
  let length = 0;
  for (let byte = starts[key]; byte < starts[key + 1]; byte++) {
    length += (bytes[byte] & 0xc0) === 0x80 ? 0 : 1;
  }
  return length;
}
