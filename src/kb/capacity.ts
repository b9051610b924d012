import { getHeapStatistics } from 'node:v8';
import { InputError } from '../util/problems';

// A knowledge base is compiled in the JavaScript heap, and a full heap ends the process without a
// word of the cause. So one that cannot fit is refused first, and as early as can be told.

const MEGABYTE = 2 ** 20;
/** Of all knowledge bases together, however much memory there is. */
const MAX_LABELS = 3_000_000;
/** What a usual label needs while it is compiled, with its variants and its share of a concept. */
const BYTES_PER_LABEL = 1200;
/** V8 counts this much of the limit for new objects, and nothing can stay there. */
const YOUNG_BYTES = 48 * MEGABYTE;
/**
 * V8 collects its garbage before this share is in use, unless most of it is no garbage. Above it, a
 * few collections in a row that free little make V8 end the process.
 */
const NEARLY_FULL = 0.8;
const CHARACTERS_BETWEEN_LOOKS = 50_000;

const heapBytes = getHeapStatistics().heap_size_limit - YOUNG_BYTES;
const labelsInHeap = Math.floor(heapBytes / BYTES_PER_LABEL / 1000) * 1000;
const ADVICE = 'use a part of it, such as one branch or language';

/** No constant, as the first `toLocaleString` of a process would add 20 ms to every start. */
function memoryAtHand(): string {
  return `the ${Math.round(heapBytes / MEGABYTE).toLocaleString('en')} MB of memory at hand`;
}

export type CountLabels = (added: number) => void;

/** Counts the labels of a file on from those of earlier files, and refuses too many. */
export function labelCounter(file: string, before = 0): CountLabels {
  const limit = Math.min(MAX_LABELS, labelsInHeap);
  let count = before;
  return (added) => {
    count += added;
    if (count > limit) {
      const holder = limit === MAX_LABELS ? 'Referent' : memoryAtHand();
      const cause = `over ${limit.toLocaleString('en')} labels, the most that ${holder} can hold`;
      throw new InputError(file, undefined, `the knowledge base has ${cause}; ${ADVICE}`);
    }
  };
}

/** Gives a function to be told of each text that is added. Now and then it looks at the memory. */
export function memoryWatch(): (file: string, textLength: number) => void {
  let unchecked = 0;
  return (file, textLength) => {
    unchecked += textLength;
    if (unchecked > CHARACTERS_BETWEEN_LOOKS) {
      unchecked = 0;
      refuseIfMemoryIsFull(file);
    }
  };
}

/** For whatever else fills the memory: long texts, edges, variants. It takes microseconds. */
export function refuseIfMemoryIsFull(file: string): void {
  if (getHeapStatistics().used_heap_size > NEARLY_FULL * heapBytes) {
    const cause = `does not fit into ${memoryAtHand()}`;
    throw new InputError(file, undefined, `the knowledge base ${cause}; ${ADVICE}`);
  }
}
