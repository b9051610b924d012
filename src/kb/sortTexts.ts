import type { PackedTexts } from './packed';

/** For fewer texts than this, insertion sort is faster than a radix pass. */
const MIN_DEALT = 24;
/** One bucket for texts that have ended, and one for each byte value. */
const PILES = 257;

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
  const dealt = new Uint32Array(count);
  const pileOf = new Uint16Array(count);
  const cursors = new Uint32Array(PILES);
  const runs: Run[] = [{ from: 0, to: count, depth: 0 }];

  /** Distributes a range into buckets by its next byte, and queues each bucket for sorting. */
  function deal({ from, to, depth }: Run): void {
    cursors.fill(0);
    for (let place = from; place < to; place++) {
      const byte = starts[order[place]] + depth;
      pileOf[place] = byte < starts[order[place] + 1] ? bytes[byte] + 1 : 0;
      cursors[pileOf[place]]++;
    }
    for (let pile = 0, start = from; pile < PILES; pile++) {
      const size = cursors[pile];
      if (pile > 0 && size > 1) {
        runs.push({ from: start, to: start + size, depth: depth + 1 });
      }
      cursors[pile] = start;
      start += size;
    }
    for (let place = from; place < to; place++) {
      dealt[cursors[pileOf[place]]++] = order[place];
    }
    order.set(dealt.subarray(from, to), from);
  }

  for (let run = runs.pop(); run; run = runs.pop()) {
    if (run.to - run.from >= MIN_DEALT) {
      deal(run);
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
