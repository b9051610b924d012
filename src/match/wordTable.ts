import { simpleFolds } from '../text/foldTable';
import { unitAt } from '../util/strings';
import { WordReader } from '../text/words';

/** The table is cleared when it is full, so its memory is bounded on any corpus. */
const MAX_WORDS = 2 ** 16 - 1;
const SLOTS = 2 ** 17;
const MAX_WORD_LENGTH = 32;
const SPELLING_UNITS = 2 ** 20;

/**
 * Caches a value for each folded word, and looks it up directly from the text without allocating a
 * string. Words are stored in order of first occurrence, which keeps frequent ones close in the CPU
 * cache.
 */
export class WordTable<Value> {
  /** A hash table with linear probing. It holds word numbers, counted from 1. */
  private readonly slots = new Uint16Array(SLOTS);
  /** The folded word with number `n` lies between `ends[n - 1]` and `ends[n]`. */
  private readonly spellings = new Uint16Array(SPELLING_UNITS);
  private readonly ends = new Int32Array(MAX_WORDS + 1);
  private values: Value[] = [];

  constructor(private readonly valueOf: (folded: string) => Value) {}

  /**
   * Returns the value for the word at `start` to `end`. `hash` is the word's hash from `WordBatch`.
   */
  at(text: string, start: number, end: number, hash: number): Value {
    const { slots } = this;
    let slot = (hash ^ (hash >>> 16)) & (SLOTS - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (SLOTS - 1)) {
      if (this.foldsTo(slots[slot], text, start, end)) {
        return this.values[slots[slot] - 1];
      }
    }
    return this.add(slot, text, start, end);
  }

  /** Whether the text folds to the stored word. Always false if it has an unusual character. */
  private foldsTo(word: number, text: string, start: number, end: number): boolean {
    const { spellings, ends } = this;
    let place = ends[word - 1];
    if (ends[word] - place !== end - start) {
      return false;
    }
    // Accumulates the differences, since a branch per character would stall on memory reads.
    let difference = 0;
    for (let index = start; index < end; index++) {
      difference |= spellings[place++] ^ simpleFolds[unitAt(text, index)];
    }
    return difference === 0;
  }

  private add(slot: number, text: string, start: number, end: number): Value {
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
      // A word with an unusual character is not stored: lookups would miss it and add it again and
      // again.
      if (this.foldsTo(word, text, start, end)) {
        this.slots[slot] = this.values.push(value);
      }
    }
    return value;
  }
}
