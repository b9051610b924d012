import { keyCount, keyReader, type PackedKeys } from '../kb/packed';
import { hashPair } from '../util/hash';
import type { Span } from '../text/span';
import { WordBatch } from './wordBatch';

/**
 * A trie whose steps are whole words and whose states are not stored: a state is the hash of the
 * words that lead to it.
 *
 * Terms start only at word starts, so a step per character would spend most of its states and time
 * on places where nothing can start or end. Stored states would cost several cache misses a word.
 * Here a step is some arithmetic and a look at two bits, in a table that the processor's cache can
 * hold. Hashes collide, so the automaton misses no key, but what it finds must be checked.
 *
 * Failure links are left out: a term has few words, so it is cheap to start again at each word.
 */
export interface Automaton {
  /** Two bits for each bucket of states: `GOES_ON` and `ENDS`. */
  flags: Uint8Array;
  /** The state in which each key ends. */
  lastStates: Int32Array;
  /** By that state: the key plus one, or 0 for an empty slot. Probed linearly, at most half full. */
  keySlots: Uint32Array;
  /** The number of words in the key that has most. */
  mostWords: number;
}

/** Whole words of the text that most likely read as a key. */
export interface Candidate extends Span {
  key: number;
}

const START = 0;
/** Some key may have more words after this state. */
const GOES_ON = 1;
/** Some key may end in this state. */
const ENDS = 2;

export function buildAutomaton(keys: PackedKeys): Automaton {
  const lastStates = new Int32Array(keyCount(keys));
  const innerStates: number[] = [];
  const words = new WordBatch(16);
  const keyText = keyReader(keys);
  let mostWords = 0;
  for (let key = 0; key < lastStates.length; key++) {
    words.readAll(keyText(key));
    let state = START;
    for (let word = 0; word < words.count; word++) {
      if (word > 0) {
        innerStates.push(state);
      }
      state = hashPair(state, words.hashOf(word));
    }
    lastStates[key] = state;
    mostWords = Math.max(mostWords, words.count);
  }

  // A byte, which is four buckets, for each state. Most flags are then clear.
  const flags = new Uint8Array(powerOfTwoAbove(innerStates.length + lastStates.length));
  innerStates.forEach((state) => setFlag(flags, state, GOES_ON));
  lastStates.forEach((state) => setFlag(flags, state, ENDS));
  return { flags, lastStates, keySlots: slotsOf(lastStates), mostWords };
}

function powerOfTwoAbove(count: number): number {
  return 2 ** Math.ceil(Math.log2(count + 1));
}

function slotsOf(lastStates: Int32Array): Uint32Array {
  const slots = new Uint32Array(powerOfTwoAbove(2 * lastStates.length));
  const mask = slots.length - 1;
  lastStates.forEach((state, key) => {
    let slot = state & mask;
    while (slots[slot] !== 0) {
      slot = (slot + 1) & mask;
    }
    slots[slot] = key + 1;
  });
  return slots;
}

// A state's two lowest bits choose the bucket within a byte, and the next ones the byte.
function setFlag(flags: Uint8Array, state: number, flag: number): void {
  flags[(state >>> 2) & (flags.length - 1)] |= flag << (2 * (state & 3));
}

function flagsOf(flags: Uint8Array, state: number): number {
  return (flags[(state >>> 2) & (flags.length - 1)] >> (2 * (state & 3))) & (GOES_ON | ENDS);
}

/** How many words may start a term before the next batch is read. */
const BATCH_WORDS = 2048;

/** Runs an automaton over texts. */
export class Scanner {
  private readonly words: WordBatch;
  /** The words of the batch at which a key may start. */
  private readonly openings: Int32Array;

  constructor(private readonly automaton: Automaton) {
    // Batches overlap, so that every term lies whole in the one that it starts in.
    this.words = new WordBatch(BATCH_WORDS + automaton.mostWords + 1);
    this.openings = new Int32Array(this.words.capacity);
  }

  /** All in a region, nested and crossing ones too, in the order of their starts. */
  scan(text: string, region: Span): Candidate[] {
    const { words } = this;
    const candidates: Candidate[] = [];
    words.read(text, region.start, region.end);
    while (words.count === words.capacity) {
      this.scanBatch(BATCH_WORDS, candidates);
      words.read(text, words.startOf(BATCH_WORDS), region.end);
    }
    this.scanBatch(words.count, candidates);
    return candidates;
  }

  private scanBatch(firstWords: number, candidates: Candidate[]): void {
    const count = this.listOpenings(firstWords);
    for (let opening = 0; opening < count; opening++) {
      this.follow(this.openings[opening], candidates);
    }
  }

  /**
   * Many words start some key, and few go on as it does, so this takes two steps from each. It has no
   * branch to guess: every word is written down, and stays only if it is an opening. After the last
   * word, the second step is by a stale hash, which can only cause a needless `follow`.
   */
  private listOpenings(firstWords: number): number {
    const { words, openings } = this;
    const { flags } = this.automaton;
    let count = 0;
    for (let word = 0; word < firstWords; word++) {
      const state = hashPair(START, words.hashOf(word));
      const first = flagsOf(flags, state);
      const second = flagsOf(flags, hashPair(state, words.hashOf(word + 1)));
      const openingFlags = (first & ENDS) + (first & GOES_ON) * second;
      openings[count] = word;
      // One if any flag is set, by the sign bit.
      count += (0 - openingFlags) >>> 31;
    }
    return count;
  }

  /** Adds the candidates that start with a word. */
  private follow(first: number, candidates: Candidate[]): void {
    const { words, automaton } = this;
    const limit = Math.min(words.count, first + automaton.mostWords);
    let state = START;
    let flags = GOES_ON;
    for (let last = first; last < limit && flags & GOES_ON; last++) {
      state = hashPair(state, words.hashOf(last));
      flags = flagsOf(automaton.flags, state);
      if (flags & ENDS) {
        this.addKeys(state, words.startOf(first), words.endOf(last), candidates);
      }
    }
  }

  private addKeys(state: number, start: number, end: number, candidates: Candidate[]): void {
    const { lastStates, keySlots } = this.automaton;
    const mask = keySlots.length - 1;
    for (let slot = state & mask; keySlots[slot] !== 0; slot = (slot + 1) & mask) {
      const key = keySlots[slot] - 1;
      if (lastStates[key] === state) {
        candidates.push({ start, end, key });
      }
    }
  }
}
