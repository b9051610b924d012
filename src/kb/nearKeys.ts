import { END, keyCount, keyReaderOf, type KeyReader, type StoredKeys } from './packed';

export interface NearKey {
  key: number;
  distance: number;
}

/** Finds the keys within a Levenshtein distance of `key`, counted in code points, nearest first. */
export function nearKeys(keys: StoredKeys, key: string, maxDistance: number): NearKey[] {
  const found = new KeyWalk(keyReaderOf(keys), codePointsOf(key), maxDistance).run(keyCount(keys));
  return found.sort((a, b) => a.distance - b.distance || a.key - b.key);
}

export function codePointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
}

/**
 * Searches sorted keys as an implicit trie: a node is the range of keys that share a prefix, and
 * its children are found by binary search.
 *
 * Each node has one row of the edit distance matrix between its prefix and the text. Only a
 * diagonal band can be within the limit (Ukkonen's cut-off), so cell `c` of the row at `depth`
 * stands for the first `depth + c - maxDistance` code points of the text.
 */
class KeyWalk {
  private readonly width: number;
  /** One row for each depth, reused by all nodes at that depth. */
  private readonly rows: Int32Array[] = [];
  private readonly found: NearKey[] = [];

  constructor(
    private readonly keys: KeyReader,
    private readonly text: readonly number[],
    private readonly maxDistance: number,
  ) {
    this.width = 2 * maxDistance + 1;
  }

  run(keyCount: number): NearKey[] {
    const row = this.rowAt(0);
    for (let cell = 0; cell < this.width; cell++) {
      const length = cell - this.maxDistance;
      row[cell] = length < 0 || length > this.text.length ? this.maxDistance + 1 : length;
    }
    if (keyCount > 0) {
      this.visit(0, keyCount, 0, 0, 0);
    }
    return this.found;
  }

  /**
   * Visits the node of the keys `from` to `to`, which share `offset` bytes, or `depth` code points.
   */
  private visit(from: number, to: number, offset: number, depth: number, least: number): void {
    if (this.keys.byteAt(from, offset) === END) {
      this.report(from++, depth);
    }
    while (from < to) {
      const codePoint = codePointAt(this.keys, from, offset);
      const wanted = least < this.maxDistance ? codePoint : this.nextWanted(depth, codePoint);
      if (wanted === Infinity) {
        return;
      }
      if (wanted !== codePoint) {
        from = this.firstFrom(from + 1, to, offset, wanted);
        continue;
      }
      const end = this.firstFrom(from + 1, to, offset, codePoint + 1);
      const childLeast = this.fillRow(depth + 1, codePoint);
      if (childLeast <= this.maxDistance) {
        this.visit(from, end, offset + sizeInUtf8(codePoint), depth + 1, childLeast);
      }
      from = end;
    }
  }

  /**
   * With no edits left, a key must continue as the text does, so most children can be skipped.
   * Returns the smallest viable code point that is at least `codePoint`, or Infinity.
   */
  private nextWanted(depth: number, codePoint: number): number {
    const row = this.rows[depth];
    const first = depth - this.maxDistance;
    let wanted = Infinity;
    for (let cell = 0; cell < this.width; cell++) {
      if (row[cell] === this.maxDistance && first + cell < this.text.length) {
        const next = this.text[first + cell];
        if (next >= codePoint && next < wanted) {
          wanted = next;
        }
      }
    }
    return wanted;
  }

  /** Computes the row for one more code point of a key, and returns its minimum. */
  private fillRow(depth: number, codePoint: number): number {
    const { text, width } = this;
    const above = this.rows[depth - 1];
    const row = this.rowAt(depth);
    const tooFar = this.maxDistance + 1;
    let least = tooFar;
    for (let cell = 0; cell < width; cell++) {
      const end = depth + cell - this.maxDistance;
      let distance = tooFar;
      if (end >= 0 && end <= text.length) {
        distance = Math.min(
          end > 0 && text[end - 1] === codePoint ? above[cell] : above[cell] + 1,
          cell + 1 < width ? above[cell + 1] + 1 : tooFar,
          cell > 0 ? row[cell - 1] + 1 : tooFar,
        );
      }
      row[cell] = distance;
      least = Math.min(least, distance);
    }
    return least;
  }

  private report(key: number, depth: number): void {
    const cell = this.text.length - depth + this.maxDistance;
    if (cell < this.width && this.rows[depth][cell] <= this.maxDistance) {
      this.found.push({ key, distance: this.rows[depth][cell] });
    }
  }

  /** The first key in a range whose code point at `offset` is at least `least`. */
  private firstFrom(from: number, to: number, offset: number, least: number): number {
    // An inline binary search: this is the hot loop, and `countLeading` would allocate a closure.
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (codePointAt(this.keys, middle, offset) < least) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from;
  }

  private rowAt(depth: number): Int32Array {
    return (this.rows[depth] ??= new Int32Array(this.width));
  }
}

/** The code point that starts at a byte of a key. */
export function codePointAt(keys: KeyReader, key: number, offset: number): number {
  const first = keys.byteAt(key, offset);
  if (first < 0x80) {
    return first;
  }
  // The leading one bits of the first byte give the length of the sequence.
  const size = Math.clz32(~(first << 24));
  let codePoint = first & (0x7f >> size);
  for (let next = offset + 1; next < offset + size; next++) {
    codePoint = (codePoint << 6) | (keys.byteAt(key, next) & 0x3f);
  }
  return codePoint;
}

export function sizeInUtf8(codePoint: number): number {
  return 1 + Number(codePoint >= 0x80) + Number(codePoint >= 0x800) + Number(codePoint >= 0x10000);
}
