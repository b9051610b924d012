import { getHeapStatistics } from 'node:v8';
import { InputError } from '../util/problems';

// Running out of memory kills the process without an explanation. These checks reject a knowledge
// base that is too large as early as possible. Compiling keeps little on the JavaScript heap, but
// some readers hold a whole file there.

const MEGABYTE = 2 ** 20;
/** The limit for all knowledge bases together, regardless of available memory. */
export const MAX_LABELS = 20_000_000;
/** Texts are found by 32-bit offsets. */
const MAX_TEXT_BYTES = 2 ** 32 - 1;
/** The typical heap use of one label in a reader that holds all concepts until the file ends. */
const BYTES_PER_LABEL = 1200;
/** The part of V8's heap limit that is the young generation, which cannot hold lasting objects. */
const YOUNG_BYTES = 48 * MEGABYTE;
/**
 * V8 collects garbage before the heap is this full, so higher usage means mostly live data. Beyond
 * this fraction, V8 aborts after a few collections that free little.
 */
const NEARLY_FULL = 0.8;
const CHARACTERS_BETWEEN_CHECKS = 50_000;

const heapBytes = getHeapStatistics().heap_size_limit - YOUNG_BYTES;
const labelsInHeap = Math.floor(heapBytes / BYTES_PER_LABEL / 1000) * 1000;
const ADVICE = 'use a part of it, such as one branch or language';

/**
 * Computed on demand, because the first `toLocaleString` call would add 20 ms to every start-up.
 */
function availableMemory(): string {
  return `the ${Math.round(heapBytes / MEGABYTE).toLocaleString('en')} MB of memory at hand`;
}

export type CountLabels = (added: number) => void;

/** Like `labelCounter`, for a reader that holds all labels on the heap. */
export function heldLabelCounter(file: string): CountLabels {
  return labelCounter(file, 0, Math.min(MAX_LABELS, labelsInHeap));
}

/** Returns a function that counts labels, starting from `before`, and throws above the limit. */
export function labelCounter(file: string, before = 0, limit = MAX_LABELS): CountLabels {
  let count = before;
  return (added) => {
    count += added;
    if (count > limit) {
      const holder = limit === MAX_LABELS ? 'Referent' : availableMemory();
      const cause = `over ${limit.toLocaleString('en')} labels, the most that ${holder} can hold`;
      throw new InputError(file, undefined, `the knowledge base has ${cause}; ${ADVICE}`);
    }
  };
}

/** Throws if one kind of text, such as the concepts or the labels, takes too many bytes. */
export function checkTextBytes(byteLength: number): void {
  if (byteLength > MAX_TEXT_BYTES) {
    const cause = 'have over 4 GB of text, the most that Referent can hold';
    throw new InputError('the knowledge bases', undefined, `they ${cause}; ${ADVICE}`);
  }
}

/** Returns a function to call for each added text. It checks the heap at intervals. */
export function memoryWatch(): (file: string, textLength: number) => void {
  let unchecked = 0;
  return (file, textLength) => {
    unchecked += textLength;
    if (unchecked > CHARACTERS_BETWEEN_CHECKS) {
      unchecked = 0;
      refuseIfMemoryIsFull(file);
    }
  };
}

/** Throws if the heap is nearly full, as with long texts or many edges. It takes microseconds. */
export function refuseIfMemoryIsFull(file: string): void {
  if (getHeapStatistics().used_heap_size > NEARLY_FULL * heapBytes) {
    const cause = `does not fit into ${availableMemory()}`;
    throw new InputError(file, undefined, `the knowledge base ${cause}; ${ADVICE}`);
  }
}
