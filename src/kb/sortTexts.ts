import { copyBytes, MEMORY_LIMITS } from '../io/spool';
import type { PackedTexts } from './packed';
import type { VisitText } from './stored';
import type { TextList } from './textList';

/** For fewer texts than this, insertion sort is faster than another radix pass. */
const MIN_RADIX_SIZE = 12;
/** The bytes that one pass sorts by. */
const DIGIT_BYTES = 4;
const TEXTS_FETCHED_AHEAD = 256;
/** Bounds the passes over a list that is sorted in parts. */
const USUAL_PARTITIONS = 6;

/**
 * Pairs of an index and a value, each laid out as one little-endian 64-bit number. Those are sorted
 * natively, far faster than with a comparator, and equal values stay in the order of their indexes.
 */
class Pairs {
  /** The index of pair `i` is at `2 * i`, and its value at `2 * i + 1`. */
  readonly halves: Uint32Array;
  private readonly wholes: BigUint64Array;

  constructor(count: number) {
    this.wholes = new BigUint64Array(count);
    this.halves = new Uint32Array(this.wholes.buffer);
    for (let index = 0; index < count; index++) {
      this.halves[2 * index] = index;
    }
  }

  sort(from: number, to: number): void {
    this.wholes.subarray(from, to).sort();
  }

  indexes(): Uint32Array {
    const indexes = new Uint32Array(this.wholes.length);
    for (let place = 0; place < indexes.length; place++) {
      indexes[place] = this.halves[2 * place];
    }
    return indexes;
  }
}

/** Returns the indexes below `count`, stably sorted by an unsigned 32-bit value. */
export function orderByValue(count: number, valueOf: (index: number) => number): Uint32Array {
  const pairs = new Pairs(count);
  for (let index = 0; index < count; index++) {
    pairs.halves[2 * index + 1] = valueOf(index);
  }
  pairs.sort(0, count);
  return pairs.indexes();
}

/** A range of pairs whose texts share their first `depth` bytes. */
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
  const count = texts.starts.length - 1;
  const pairs = new Pairs(count);
  const runs: Run[] = [{ from: 0, to: count, depth: 0 }];
  for (let run = runs.pop(); run; run = runs.pop()) {
    if (run.to - run.from >= MIN_RADIX_SIZE && readDigits(texts, pairs.halves, run)) {
      pairs.sort(run.from, run.to);
      addTies(pairs.halves, run, runs);
    } else {
      sortByInsertion(texts, pairs.halves, run);
    }
  }
  return pairs.indexes();
}

/** Makes each text's next bytes its value. Returns whether any text has bytes left. */
function readDigits({ bytes, starts }: PackedTexts, halves: Uint32Array, run: Run): boolean {
  let isAnyLeft = false;
  for (let place = run.from; place < run.to; place++) {
    const start = starts[halves[2 * place]] + run.depth;
    const end = starts[halves[2 * place] + 1];
    let digit = 0;
    for (let byte = start; byte < start + DIGIT_BYTES; byte++) {
      digit = (digit << 8) | (byte < end ? bytes[byte] : 0);
    }
    halves[2 * place + 1] = digit;
    isAnyLeft ||= start < end;
  }
  return isAnyLeft;
}

function addTies(halves: Uint32Array, { from, to, depth }: Run, runs: Run[]): void {
  for (let start = from, end = from + 1; start < to; start = end++) {
    while (end < to && halves[2 * end + 1] === halves[2 * start + 1]) {
      end++;
    }
    if (end - start > 1) {
      runs.push({ from: start, to: end, depth: depth + DIGIT_BYTES });
    }
  }
}

function sortByInsertion(texts: PackedTexts, halves: Uint32Array, { from, to, depth }: Run): void {
  for (let next = from + 1; next < to; next++) {
    const text = halves[2 * next];
    let place = next;
    for (; place > from && compareFrom(texts, halves[2 * place - 2], text, depth) > 0; place--) {
      halves[2 * place] = halves[2 * place - 2];
    }
    halves[2 * place] = text;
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

/** The texts whose first two bytes, as a number, are from `from` up to `to`. */
interface Partition {
  from: number;
  to: number;
  count: number;
  byteLength: number;
}

const OPENINGS = 2 ** 16;

function openingOf(bytes: Uint8Array, from: number, to: number): number {
  return (from < to ? bytes[from] << 8 : 0) | (from + 1 < to ? bytes[from + 1] : 0);
}

/**
 * Visits the texts in the order of `orderOfTexts`. A list that is too large for memory is read once
 * for each range of the alphabet, and only the texts in that range are held and sorted.
 */
export function visitSorted(list: TextList, visit: VisitText): void {
  if (list.bytes.byteLength <= MEMORY_LIMITS.oftenRead) {
    const offset = list.bytes.locate(0, list.bytes.byteLength);
    visitInOrder(list.bytes.buffer.subarray(offset), list.starts.range(), visit);
    return;
  }
  const partitions = partitionsOf(list);
  const bytes = Buffer.alloc(Math.max(...partitions.map(({ byteLength }) => byteLength)));
  for (const partition of partitions) {
    const { starts, indexes } = gather(list, partition, bytes);
    visitInOrder(bytes, starts, (text, _, from, to) => visit(indexes[text], bytes, from, to));
  }
}

function visitInOrder(bytes: Buffer, starts: Uint32Array, visit: VisitText): void {
  const order = orderOfTexts({ bytes, starts });
  const ahead = new Uint8Array(TEXTS_FETCHED_AHEAD);
  for (let first = 0; first < order.length; first += ahead.length) {
    const end = Math.min(first + ahead.length, order.length);
    // In a loop of their own the cache misses overlap, instead of each waiting for a visit.
    for (let place = first; place < end; place++) {
      ahead[place - first] = bytes[starts[order[place]]] ^ bytes[starts[order[place] + 1] - 1];
    }
    for (let place = first; place < end; place++) {
      visit(order[place], bytes, starts[order[place]], starts[order[place] + 1]);
    }
  }
}

function partitionsOf(list: TextList): Partition[] {
  const counts = new Uint32Array(OPENINGS);
  const byteLengths = new Uint32Array(OPENINGS);
  list.forEach((_, bytes, from, to) => {
    const opening = openingOf(bytes, from, to);
    counts[opening]++;
    byteLengths[opening] += to - from;
  });
  const limit = Math.max(MEMORY_LIMITS.oftenRead, list.bytes.byteLength / USUAL_PARTITIONS);
  const partitions: Partition[] = [];
  counts.forEach((count, opening) => {
    const last = partitions.at(-1);
    const byteLength = byteLengths[opening];
    if (last && (count === 0 || last.byteLength + byteLength <= limit)) {
      last.to++;
      last.count += count;
      last.byteLength += byteLength;
    } else {
      partitions.push({ from: opening, to: opening + 1, count, byteLength });
    }
  });
  return partitions;
}

/** Copies a partition's texts into `target`. `indexes` are their places in the list. */
function gather(list: TextList, partition: Partition, target: Buffer) {
  const starts = new Uint32Array(partition.count + 1);
  const indexes = new Uint32Array(partition.count);
  let count = 0;
  list.forEach((index, bytes, from, to) => {
    const opening = openingOf(bytes, from, to);
    if (opening >= partition.from && opening < partition.to) {
      copyBytes(bytes, from, to, starts[count], target);
      indexes[count] = index;
      starts[count + 1] = starts[count] + to - from;
      count++;
    }
  });
  return { starts, indexes };
}
