import { findKey } from '../../kb/packed';
import { memoize, memoizeWeakly } from '../../text/collections';
import { simpleFolds } from '../../text/foldTable';
import { hashText } from '../../text/hash';
import { unitAt } from '../../text/strings';
import { WordReader } from '../../text/words';
import { usualSubstitutes } from './labels';
import { mayHaveSum, type StemIndex } from './stemIndex';
import { stemOf } from './stems';

/** What the labels say of one word. With it the steps rule out most places of a text at a glance. */
export interface Lexeme {
  folded: string;
  stem: string;
  /** Whether a label that someone wrote has the stem. */
  isInLabels: boolean;
  /** Whether a label or a generated variant of one has it. */
  isInVariants: boolean;
  /** The stem's part in the sum of a phrase's hashes. */
  hash: number;
  /** For each usual substitute, by how much that sum changes if it takes the stem's place. */
  swaps: readonly number[];
}

const RECENT_SLOTS = 2 ** 16;
/** A word's length, and up to 15 code units. */
const SPELLING_SIZE = 16;
const NO_SWAPS: readonly number[] = [];

export const lexiconOf = memoizeWeakly((index: StemIndex) => new Lexicon(index));

export class Lexicon {
  /** By the hash of a word; a newcomer takes the place. Finding a word here needs no new string. */
  private readonly recent = new Array<Lexeme | undefined>(RECENT_SLOTS).fill(undefined);
  /** The folded word of each slot. Reaching it through the lexeme would cost two more cache misses. */
  private readonly spellings = new Uint16Array(RECENT_SLOTS * SPELLING_SIZE);

  constructor(private readonly index: StemIndex) {}

  /** For one whole word of a text, with the hash that a `WordBatch` has for it. */
  at(text: string, start: number, end: number, hash: number): Lexeme {
    const slot = (hash ^ (hash >>> 16)) & (RECENT_SLOTS - 1);
    const recent = this.recent[slot];
    if (recent !== undefined && this.isSpelt(slot, text, start, end)) {
      return recent;
    }
    const reader = new WordReader(text, start, end);
    reader.next();
    const lexeme = this.of(reader.folded());
    const { folded } = lexeme;
    if (folded.length < SPELLING_SIZE) {
      this.recent[slot] = lexeme;
      this.spellings[slot * SPELLING_SIZE] = folded.length;
      for (let unit = 0; unit < folded.length; unit++) {
        this.spellings[slot * SPELLING_SIZE + 1 + unit] = unitAt(folded, unit);
      }
    }
    return lexeme;
  }

  /** False also for a word with an unusual character. */
  private isSpelt(slot: number, text: string, start: number, end: number): boolean {
    const { spellings } = this;
    let place = slot * SPELLING_SIZE;
    // Differences are gathered, as a branch on each would keep the processor waiting for memory.
    let difference = spellings[place++] ^ (end - start);
    for (let index = start; index < Math.min(end, start + SPELLING_SIZE - 1); index++) {
      difference |= spellings[place++] ^ simpleFolds[unitAt(text, index)];
    }
    return difference === 0;
  }

  private readonly of = memoize((folded: string) => describe(this.index, folded));
}

/** False only for words that are no label, neither as they are nor reworded. */
export function mayBeLabel(index: StemIndex, words: readonly Lexeme[]): boolean {
  let sum = 0;
  for (let place = 0; place < words.length; place++) {
    const { folded, stem, hash } = words[place];
    // Whether it is a stem depends on its place.
    if (folded === 'a') {
      return true;
    }
    if (stem !== '' && !isRepeated(words, place)) {
      sum = (sum + hash) | 0;
    }
  }
  return sum === 0 || mayHaveSum(index, sum) || words.some((word) => maySwap(index, sum, word));
}

/** Whether a word before this one has its stem. */
function isRepeated(words: readonly Lexeme[], place: number): boolean {
  const { hash, stem } = words[place];
  for (let other = 0; other < place; other++) {
    if (words[other].hash === hash && words[other].stem === stem) {
      return true;
    }
  }
  return false;
}

/** Whether stems with this sum may be a label's once one of them is swapped for a substitute. */
export function maySwap(index: StemIndex, sum: number, { swaps }: Lexeme): boolean {
  for (const change of swaps) {
    if (mayHaveSum(index, (sum + change) | 0)) {
      return true;
    }
  }
  return false;
}

function describe(index: StemIndex, folded: string): Lexeme {
  const stem = stemOf(folded);
  const hash = hashText(stem);
  const swaps = usualSubstitutes(index, stem).map((other) => (hashText(other) - hash) | 0);
  const isInLabels = findKey(index.stems, stem) !== undefined;
  return {
    folded,
    stem,
    isInLabels,
    isInVariants: isInLabels || findKey(index.variantStems, stem) !== undefined,
    hash,
    swaps: swaps.length > 0 ? swaps : NO_SWAPS,
  };
}
