import { keyAt, keyCount, packKeys, type PackedKeys } from '../kb/packed';
import { WordReader } from '../text/words';

/**
 * A trie whose steps are whole words, in typed arrays.
 *
 * Terms start only at word starts, so a step per character would spend most of its states and time
 * on places where nothing can start or end. Here a word of the text costs one look-up, and most
 * words start no term. Failure links are left out: a term has few words, so starting again at the
 * next word costs less than the links' memory.
 *
 * Both hash tables probe linearly and are at most half full.
 */
export interface Automaton {
  /** Every word that some key has. */
  words: PackedKeys;
  /** By the hash of a word: its index plus one, or 0 for an empty slot. */
  wordSlots: Uint32Array;
  /** By the hash of a state and a word: the state that follows, or 0 for an empty slot. */
  stepSlots: Uint32Array;
  /** Three numbers a state: the state and the word that lead to it, and its key plus one, or 0. */
  states: Uint32Array;
}

export const START = 0;
export const NONE = -1;

export function buildAutomaton(keys: PackedKeys): Automaton {
  const wordIndexes = new Map<string, number>();
  const states = [0, 0, 0];
  const steps = new Map<number, number>();
  for (let key = 0; key < keyCount(keys); key++) {
    let state = START;
    for (const reader = new WordReader(keyAt(keys, key)); reader.next();) {
      const text = reader.folded();
      const word = wordIndexes.get(text) ?? wordIndexes.size;
      wordIndexes.set(text, word);
      const step = state * 2 ** 26 + word;
      const next = steps.get(step) ?? states.push(state, word, 0) / 3 - 1;
      steps.set(step, next);
      state = next;
    }
    states[3 * state + 2] = key + 1;
  }

  const words = packKeys([...wordIndexes.keys()]);
  return {
    words,
    wordSlots: fillSlots(keyCount(words), (word) =>
      hashUnits(words.units, words.starts[word], words.starts[word + 1]),
    ),
    stepSlots: fillSlots(states.length / 3 - 1, (index) =>
      hashStep(states[3 * index + 3], states[3 * index + 4]),
    ),
    states: Uint32Array.from(states),
  };
}

function fillSlots(count: number, hashOf: (index: number) => number): Uint32Array {
  const slots = new Uint32Array(2 ** Math.ceil(Math.log2(2 * count + 2)));
  const mask = slots.length - 1;
  for (let index = 0; index < count; index++) {
    let slot = hashOf(index) & mask;
    while (slots[slot] !== 0) {
      slot = (slot + 1) & mask;
    }
    slots[slot] = index + 1;
  }
  return slots;
}

/** FNV-1a. */
function hashUnits(units: Uint16Array, from: number, to: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = from; index < to; index++) {
    hash = Math.imul(hash ^ units[index], 0x01000193);
  }
  return hash ^ (hash >>> 15);
}

function hashStep(state: number, word: number): number {
  const hash = Math.imul(Math.imul(state, 0x9e3779b1) ^ word, 0x85ebca6b);
  return hash ^ (hash >>> 15);
}

/** The index of the reader's word, or NONE if no key has it. */
export function findWord({ words, wordSlots }: Automaton, { units, length }: WordReader): number {
  const mask = wordSlots.length - 1;
  for (let slot = hashUnits(units, 0, length) & mask; wordSlots[slot]; slot = (slot + 1) & mask) {
    const word = wordSlots[slot] - 1;
    const start = words.starts[word];
    if (words.starts[word + 1] - start === length) {
      let same = 0;
      while (same < length && words.units[start + same] === units[same]) {
        same++;
      }
      if (same === length) {
        return word;
      }
    }
  }
  return NONE;
}

/** The state after `word`, or NONE if no key goes on that way. */
export function step({ stepSlots, states }: Automaton, state: number, word: number): number {
  const mask = stepSlots.length - 1;
  for (let slot = hashStep(state, word) & mask; stepSlots[slot]; slot = (slot + 1) & mask) {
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
