import { simpleFolds } from '../text/foldTable';
import { unitAt } from '../util/strings';
import { WordReader } from '../text/words';

/** It starts afresh when it is full, so memory stays flat on any corpus. */
const MAX_WORDS = 2 ** 16 - 1;
const SLOTS = 2 ** 17;
const MAX_WORD_LENGTH = 32;
const SPELLING_UNITS = 2 ** 20;

/**
 * Remembers a value for each folded word, and finds it from the text without making a string. Words
 * lie in the order in which they were met, so the common ones are together in the processor's cache.
 */
export class WordTable<Value> {
  /** By hash, with linear probing: a word's number, from 1. */
  private readonly slots = new Uint16Array(SLOTS);
  /** The folded word with number `n` lies between `ends[n - 1]` and `ends[n]`. */
  private readonly spellings = new Uint16Array(SPELLING_UNITS);
  private readonly ends = new Int32Array(MAX_WORDS + 1);
  private values: Value[] = [];

  constructor(private readonly valueOf: (folded: string) => Value) {}

  /** For one whole word of a text, with the hash that a `WordBatch` has for it. */
  at(text: string, start: number, end: number, hash: number): Value {
    const { slots } = this;
    let slot = (hash ^ (hash >>> 16)) & (SLOTS - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (SLOTS - 1)) {
      if (this.isSpelt(slots[slot], text, start, end)) {
        return this.values[slots[slot] - 1];
      }
    }
    return this.learn(slot, text, start, end);
  }

  /** False also for a word with an unusual character. */
  private isSpelt(word: number, text: string, start: number, end: number): boolean {
    const { spellings, ends } = this;
    let place = ends[word - 1];
    if (ends[word] - place !== end - start) {
      return false;
    }
    // Differences are gathered, as a branch on each would keep the processor waiting for memory.
    let difference = 0;
    for (let index = start; index < end; index++) {
      difference |= spellings[place++] ^ simpleFolds[unitAt(text, index)];
    }
    return difference === 0;
  }

  private learn(slot: number, text: string, start: number, end: number): Value {
    const reader = new WordReader(text, start, end);
    reader.next();
    const folded = reader.folded();
    const value = this.valueOf(folded);
    const from = this.ends[this.values.length];
    if (this.values.length === MAX_WORDS || from + MAX_WORD_LENGTH > SPELLING_UNITS) {
      this.slots.fill(0);
      this.values = [];
    } else if (folded.length <= MAX_WORD_LENGTH) {
      for (let unit = 0; unit < folded.length; unit++) {
        this.spellings[from + unit] = unitAt(folded, unit);
      }
      const word = this.values.length + 1;
      this.ends[word] = from + folded.length;
      // One with an unusual character would never be found, and be added again each time.
      if (this.isSpelt(word, text, start, end)) {
        this.slots[slot] = this.values.push(value);
      }
    }
    return value;
  }
}
