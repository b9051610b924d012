import { keyAt, keyCount, startsOf, type PackedKeys } from '../kb/packed';
import { hashPair } from '../text/hash';
import { hashOfWord, WordReader } from '../text/words';

/**
 * A trie whose steps are whole words, as plain data.
 *
 * Terms start only at word starts, so a step per character would spend most of its states and time
 * on places where nothing can start or end. Here a word of the text costs one look-up, and most
 * words start no term. Failure links are left out: a term has few words, so starting again at the
 * next word costs less than the links' memory.
 *
 * Both hash tables probe linearly and are at most half full.
 */
export interface Automaton extends Steps {
  /** Every word that some key has. Word `i` lies between `wordStarts[i]` and `wordStarts[i + 1]`. */
  words: string;
  wordStarts: Uint32Array;
  /** By the hash of a word: its index plus one, or 0 for an empty slot. */
  wordSlots: Uint32Array;
  /** For each word, the state after it at the start of a term, or NONE. It spares a look-up. */
  firstStates: Int32Array;
}

interface Steps {
  /** By the hash of a state and a word: the state that follows, or 0 for an empty slot. */
  stepSlots: Uint32Array;
  /** Three numbers a state: the state and the word that lead to it, and its key plus one, or 0. */
  states: Uint32Array;
}

const START = 0;
export const NONE = -1;

export function buildAutomaton(keys: PackedKeys): Automaton {
  const wordIndexes = new Map<string, number>();
  const trie = new GrowingTrie();
  for (let key = 0; key < keyCount(keys); key++) {
    let state = START;
    for (const reader = new WordReader(keyAt(keys, key)); reader.next();) {
      const folded = reader.folded();
      let word = wordIndexes.get(folded);
      if (word === undefined) {
        word = wordIndexes.size;
        wordIndexes.set(folded, word);
      }
      state = trie.stepOrAdd(state, word);
    }
    trie.states[3 * state + 2] = key + 1;
  }

  const words = [...wordIndexes.keys()];
  const wordSlots = new Uint32Array(2 ** Math.ceil(Math.log2(2 * words.length + 2)));
  words.forEach((word, index) => putInSlot(wordSlots, hashOfWord(word), index + 1));
  const steps = trie.finish();
  return {
    words: words.join(''),
    wordStarts: startsOf(words.map((word) => word.length)),
    wordSlots,
    firstStates: Int32Array.from(words, (_, word) => step(steps, START, word)),
    ...steps,
  };
}

/** Builds the steps in their final form, so that millions of them need no objects on the way. */
class GrowingTrie implements Steps {
  stepSlots = new Uint32Array(2);
  states = new Uint32Array(3);
  private count = 1;

  stepOrAdd(state: number, word: number): number {
    const known = step(this, state, word);
    if (known !== NONE) {
      return known;
    }
    if (3 * this.count === this.states.length) {
      this.double();
    }
    const added = this.count++;
    this.states[3 * added] = state;
    this.states[3 * added + 1] = word;
    putInSlot(this.stepSlots, hashPair(state, word), added);
    return added;
  }

  finish(): Steps {
    return { stepSlots: this.stepSlots, states: this.states.slice(0, 3 * this.count) };
  }

  private double(): void {
    const states = new Uint32Array(2 * this.states.length);
    states.set(this.states);
    this.states = states;
    this.stepSlots = new Uint32Array(2 * this.stepSlots.length);
    for (let state = 1; state < this.count; state++) {
      putInSlot(this.stepSlots, hashPair(states[3 * state], states[3 * state + 1]), state);
    }
  }
}

function putInSlot(slots: Uint32Array, hash: number, value: number): void {
  const mask = slots.length - 1;
  let slot = hash & mask;
  while (slots[slot] !== 0) {
    slot = (slot + 1) & mask;
  }
  slots[slot] = value;
}

/** The index of the reader's word, or NONE if no key has it. */
export function findWord({ words, wordStarts, wordSlots }: Automaton, reader: WordReader): number {
  const mask = wordSlots.length - 1;
  for (let slot = reader.hash & mask; wordSlots[slot] !== 0; slot = (slot + 1) & mask) {
    const word = wordSlots[slot] - 1;
    if (reader.foldsTo(words, wordStarts[word], wordStarts[word + 1])) {
      return word;
    }
  }
  return NONE;
}

/** The state after `word`, or NONE if no key goes on that way. */
export function step({ stepSlots, states }: Steps, state: number, word: number): number {
  const mask = stepSlots.length - 1;
  for (let slot = hashPair(state, word) & mask; stepSlots[slot] !== 0; slot = (slot + 1) & mask) {
    const next = stepSlots[slot];
    if (states[3 * next] === state && states[3 * next + 1] === word) {
      return next;
    }
  }
  return NONE;
}

/** The key that ends in this state, or NONE. */
export function keyOfState({ states }: Automaton, state: number): number {
  return states[3 * state + 2] - 1;
}
