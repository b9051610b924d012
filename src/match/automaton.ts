import type { WordLists } from '../kb/wordLists';
import { hashPair, hashUnits } from '../util/hash';
import type { Span } from '../text/span';
import { KeyHits } from './keyHits';
import { WordBatch } from './wordBatch';

/**
 * A dictionary matcher in the manner of Aho-Corasick, with whole words as its alphabet. States are
 * not stored: a state is the hash of the words that lead to it.
 *
 * Labels start and end only at word boundaries, so a transition per character would waste time and
 * states. Stored states would cost several cache misses a word, whereas a transition here is one
 * hash and a two-bit lookup in a table that fits the CPU cache. Hash collisions can cause false
 * hits but no misses, so the caller must verify each hit.
 *
 * There are no failure links: labels have few words, so restarting at every word is cheap.
 */
export interface Automaton {
  /**
   * For each hash bucket of first words, a 32-bit Bloom filter of the keys' second words. A key of
   * one word counts as its own second word. Most words of a text touch only this small table.
   */
  secondWords: Int32Array;
  /** Two bits for each hash bucket of states: `GOES_ON` and `ENDS`. */
  flags: Uint8Array;
  /**
   * A hash table from final state to key, with linear probing. An entry is 0 if it is empty. Otherwise
   * its bits in `keyMask` are the key's index + 1, and the others are those of the state.
   */
  keySlots: Int32Array;
  keyMask: number;
  /** The number of words in the longest key. */
  maxWords: number;
}

const START = 0;
/** Flag: some key may continue after this state. */
const GOES_ON = 1;
/** Flag: some key may end in this state. */
const ENDS = 2;

/** Enough for the states of 40 million keys, as many of them share their first words. */
const MAX_FLAG_BYTES = 2 ** 26;
const SLOTS_OF_KEY = 1.5;
/** Up to this many slots are added, to shorten the probing where that costs little memory. */
const MAX_SPARE_SLOTS = 2 ** 20;

export function buildAutomaton(keys: WordLists): Automaton {
  const { words, starts, count } = keys;
  const hashes = new Int32Array(words.count).map((_, word) => hashUnits(words.textAt(word)));
  // One byte (four buckets) for each state keeps the table sparse and false hits rare.
  const flags = new Uint8Array(Math.min(MAX_FLAG_BYTES, powerOfTwoAbove(starts[count])));
  const lastStates = new Int32Array(count);
  const secondWords = new Int32Array(powerOfTwoAbove(words.count));
  let maxWords = 0;
  keys.forEach((key, numbers, from, to) => {
    let state = START;
    for (let word = from; word < to; word++) {
      state = hashPair(state, hashes[numbers[word]]);
      setFlag(flags, state, word + 1 < to ? GOES_ON : ENDS);
    }
    if (from < to) {
      const first = hashPair(START, hashes[numbers[from]]);
      const second = hashPair(START, hashes[numbers[Math.min(from + 1, to - 1)]]);
      secondWords[first & (secondWords.length - 1)] |= filterBit(second);
    }
    lastStates[key] = state;
    maxWords = Math.max(maxWords, to - from);
  });
  const keyMask = powerOfTwoAbove(count) - 1;
  return { secondWords, flags, keySlots: slotsOf(lastStates, keyMask), keyMask, maxWords };
}

function powerOfTwoAbove(count: number): number {
  return 2 ** Math.ceil(Math.log2(count + 1));
}

function slotsOf(lastStates: Int32Array, keyMask: number): Int32Array {
  const needed = Math.floor(SLOTS_OF_KEY * lastStates.length) + 1;
  const slots = new Int32Array(needed + Math.min(needed, MAX_SPARE_SLOTS));
  lastStates.forEach((state, key) => {
    let slot = firstSlot(slots, state);
    while (slots[slot] !== 0) {
      slot = nextSlot(slots, slot);
    }
    slots[slot] = (state & ~keyMask) | (key + 1);
  });
  return slots;
}

function firstSlot({ length }: Int32Array, state: number): number {
  return (state >>> 1) % length;
}

function nextSlot({ length }: Int32Array, slot: number): number {
  return slot + 1 < length ? slot + 1 : 0;
}

/** Uses the highest bits of a state, as the lowest select the bucket. */
function filterBit(state: number): number {
  return 1 << (state >>> 27);
}

// The two lowest bits of a state select the bucket within a byte, and the next bits the byte.
function setFlag(flags: Uint8Array, state: number, flag: number): void {
  flags[(state >>> 2) & (flags.length - 1)] |= flag << (2 * (state & 3));
}

function flagsOf(flags: Uint8Array, state: number): number {
  return (flags[(state >>> 2) & (flags.length - 1)] >> (2 * (state & 3))) & (GOES_ON | ENDS);
}

/** 1 if any bit is set, and otherwise 0. It uses the sign bit instead of a branch. */
function oneIfAny(bits: number): number {
  return (bits | (0 - bits)) >>> 31;
}

/** The number of start positions that are scanned in one batch of words. */
const BATCH_WORDS = 2048;

/** Runs an automaton over texts. */
export class Scanner {
  private readonly words: WordBatch;
  /** The indexes of the words in the batch at which a key may start. */
  private readonly openings: Int32Array;
  private readonly keyHits = new KeyHits();

  constructor(private readonly automaton: Automaton) {
    // Batches overlap by the longest key, so every hit lies wholly in the batch where it starts.
    this.words = new WordBatch(BATCH_WORDS + automaton.maxWords + 1);
    this.openings = new Int32Array(this.words.capacity);
  }

  /** All hits in a region, including nested and overlapping ones. They are valid until the next scan. */
  scan(text: string, region: Span): KeyHits {
    const { words, keyHits } = this;
    keyHits.count = 0;
    words.read(text, region.start, region.end);
    while (words.count === words.capacity) {
      this.scanBatch(BATCH_WORDS);
      words.read(text, words.startOf(BATCH_WORDS), region.end);
    }
    this.scanBatch(words.count);
    return keyHits;
  }

  private scanBatch(firstWords: number): void {
    const count = this.narrowOpenings(this.listOpenings(firstWords));
    for (let opening = 0; opening < count; opening++) {
      this.follow(this.openings[opening]);
    }
  }

  /**
   * Fills `openings` and returns their number. It looks two words ahead, because many words start
   * some key but few word pairs do. The loop is branch-free: it writes every word, and advances the
   * count only for an opening. Past the last word it reads a stale hash, which at worst causes a
   * needless `follow`.
   */
  private listOpenings(firstWords: number): number {
    const { words, openings } = this;
    const { secondWords } = this.automaton;
    const mask = secondWords.length - 1;
    let count = 0;
    let first = hashPair(START, words.hashOf(0));
    for (let word = 0; word < firstWords; word++) {
      const second = hashPair(START, words.hashOf(word + 1));
      const found = secondWords[first & mask] & (filterBit(first) | filterBit(second));
      openings[count] = word;
      count += oneIfAny(found);
      first = second;
    }
    return count;
  }

  /**
   * Keeps the openings that the larger table confirms, and returns their number. `follow` would wait
   * for each cache miss in turn, whereas without branches the misses overlap.
   */
  private narrowOpenings(count: number): number {
    const { words, openings } = this;
    const { flags } = this.automaton;
    let kept = 0;
    for (let opening = 0; opening < count; opening++) {
      const word = openings[opening];
      const state = hashPair(START, words.hashOf(word));
      const first = flagsOf(flags, state);
      const second = flagsOf(flags, hashPair(state, words.hashOf(word + 1)));
      openings[kept] = word;
      kept += oneIfAny((first & ENDS) + (first & GOES_ON) * second);
    }
    return kept;
  }

  /** Adds the hits that start at the word `first`. */
  private follow(first: number): void {
    const { words, automaton } = this;
    const limit = Math.min(words.count, first + automaton.maxWords);
    let state = START;
    let flags = GOES_ON;
    for (let last = first; last < limit && flags & GOES_ON; last++) {
      state = hashPair(state, words.hashOf(last));
      flags = flagsOf(automaton.flags, state);
      if (flags & ENDS) {
        this.addKeys(state, words.startOf(first), words.endOf(last));
      }
    }
  }

  private addKeys(state: number, start: number, end: number): void {
    const { keySlots, keyMask } = this.automaton;
    for (
      let slot = firstSlot(keySlots, state);
      keySlots[slot] !== 0;
      slot = nextSlot(keySlots, slot)
    ) {
      if (((keySlots[slot] ^ state) & ~keyMask) === 0) {
        this.keyHits.add(start, end, (keySlots[slot] & keyMask) - 1);
      }
    }
  }
}
