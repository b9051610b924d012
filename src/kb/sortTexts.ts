import type { PackedTexts } from './packed';

/** For fewer texts than this, insertion sort is faster than a radix pass. */
const MIN_RADIX_SIZE = 24;
/** One bucket for texts that have ended, and one for each byte value. */
const BUCKETS = 257;

/** A range of `order` whose texts share their first `depth` bytes. */
interface Run {
  from: number;
  to: number;
  depth: number;
}

/**
 * Returns the indexes of the texts, stably sorted by code point. It is an MSD radix sort, because a
 * comparison sort would reread the common prefixes of millions of strings many times.
 */
export function orderOfTexts(texts: PackedTexts): Uint32Array {
  const { bytes, starts } = texts;
  const count = starts.length - 1;
  const order = new Uint32Array(count).map((_, index) => index);
  const distributed = new Uint32Array(count);
  const bucketOf = new Uint16Array(count);
  const cursors = new Uint32Array(BUCKETS);
  const runs: Run[] = [{ from: 0, to: count, depth: 0 }];

  /** Distributes a range into buckets by its next byte, and queues each bucket for sorting. */
  function distribute({ from, to, depth }: Run): void {
    cursors.fill(0);
    for (let place = from; place < to; place++) {
      const byte = starts[order[place]] + depth;
      bucketOf[place] = byte < starts[order[place] + 1] ? bytes[byte] + 1 : 0;
      cursors[bucketOf[place]]++;
    }
    for (let bucket = 0, start = from; bucket < BUCKETS; bucket++) {
      const size = cursors[bucket];
      if (bucket > 0 && size > 1) {
        runs.push({ from: start, to: start + size, depth: depth + 1 });
      }
      cursors[bucket] = start;
      start += size;
    }
    for (let place = from; place < to; place++) {
      distributed[cursors[bucketOf[place]]++] = order[place];
    }
    order.set(distributed.subarray(from, to), from);
  }

  for (let run = runs.pop(); run; run = runs.pop()) {
    if (run.to - run.from >= MIN_RADIX_SIZE) {
      distribute(run);
    } else {
      sortByInsertion(texts, order, run);
    }
  }
  return order;
}

function sortByInsertion(texts: PackedTexts, order: Uint32Array, { from, to, depth }: Run): void {
  for (let next = from + 1; next < to; next++) {
    const text = order[next];
    let place = next;
    for (; place > from && compareFrom(texts, order[place - 1], text, depth) > 0; place--) {
      order[place] = order[place - 1];
    }
    order[place] = text;
  }
}

function compareFrom({ bytes, starts }: PackedTexts, a: number, b: number, depth: number): number {
  const lengthOfA = starts[a + 1] - starts[a];
  const lengthOfB = starts[b + 1] - starts[b];
  for (let offset = depth; offset < lengthOfA && offset < lengthOfB; offset++) {
    const difference = bytes[starts[a] + offset] - bytes[starts[b] + offset];
    if (difference !== 0) {
      return difference;
    }
  }
  return lengthOfA - lengthOfB;
}
