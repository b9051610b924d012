import { keyCount, type PackedKeys } from './packed';

export interface NearKey {
  key: number;
  distance: number;
}

/** Hears of a key that is `distance` edits from the text's code points up to `end`. */
export type OnNearKey = (key: number, distance: number, end: number) => void;

/** The sorted keys within a Levenshtein distance of `key`, in code points. The nearest come first. */
export function nearKeys(keys: PackedKeys, key: string, maxDistance: number): NearKey[] {
  const text = codePointsOf(key);
  const found: NearKey[] = [];
  new KeyWalk(keys, maxDistance).run(text, 0, (index, distance, end) => {
    if (end === text.length) {
      found.push({ key: index, distance });
    }
  });
  return found.sort((a, b) => a.distance - b.distance || a.key - b.key);
}

export function codePointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
}

/**
 * Walks sorted keys as a trie that is never built: a node is the run of keys that share a prefix,
 * and its children are found by binary search.
 *
 * Each node has a row of the edit distance table, between its prefix and the text's prefixes. Only
 * the band around the diagonal can be within the limit, so cell `c` of the row at `depth` is for
 * `depth + c - maxDistance` code points of the text.
 */
export class KeyWalk {
  private readonly width: number;
  /** One for each depth, used again by every node at that depth. */
  private readonly rows: Int32Array[] = [];
  private text: readonly number[] = [];
  private start = 0;
  private onKey: OnNearKey = () => {};

  constructor(
    private readonly keys: PackedKeys,
    private readonly maxDistance: number,
  ) {
    this.width = 2 * maxDistance + 1;
  }

  /** Reports every key that is near to some stretch of `text` that begins at `start`. */
  run(text: readonly number[], start: number, onKey: OnNearKey): void {
    this.text = text;
    this.start = start;
    this.onKey = onKey;
    const row = this.rowAt(0);
    for (let cell = 0; cell < this.width; cell++) {
      const length = cell - this.maxDistance;
      row[cell] = length < 0 || start + length > text.length ? this.maxDistance + 1 : length;
    }
    if (keyCount(this.keys) > 0) {
      this.visit(0, keyCount(this.keys), 0, 0, 0);
    }
  }

  /** The keys `from` up to `to` share `offset` code units, which are `depth` code points. */
  private visit(from: number, to: number, offset: number, depth: number, least: number): void {
    const { starts } = this.keys;
    if (starts[from + 1] - starts[from] === offset) {
      this.report(from++, depth);
    }
    while (from < to) {
      const codePoint = this.codePointAt(from, offset);
      const wanted = least < this.maxDistance ? codePoint : this.nextWanted(depth, codePoint);
      if (wanted === Infinity) {
        return;
      }
      if (wanted !== codePoint) {
        from = this.firstFrom(from + 1, to, offset, sortOrder(wanted));
        continue;
      }
      const end = this.firstFrom(from + 1, to, offset, sortOrder(codePoint) + 1);
      const childLeast = this.fillRow(depth + 1, codePoint);
      if (childLeast <= this.maxDistance) {
        this.visit(from, end, offset + (codePoint > 0xffff ? 2 : 1), depth + 1, childLeast);
      }
      from = end;
    }
  }

  /**
   * With no edit left, a key must go on as the text does, which spares most of the children.
   * Gives the first such code point that does not sort before `codePoint`, or Infinity.
   */
  private nextWanted(depth: number, codePoint: number): number {
    const row = this.rows[depth];
    const first = this.start + depth - this.maxDistance;
    let wanted = Infinity;
    for (let cell = 0; cell < this.width; cell++) {
      if (row[cell] === this.maxDistance && first + cell < this.text.length) {
        const next = this.text[first + cell];
        if (sortOrder(next) >= sortOrder(codePoint) && sortOrder(next) < sortOrder(wanted)) {
          wanted = next;
        }
      }
    }
    return wanted;
  }

  /** Works out the row for one more code point of a key, and gives its least cell. */
  private fillRow(depth: number, codePoint: number): number {
    const { text, start, width } = this;
    const above = this.rows[depth - 1];
    const row = this.rowAt(depth);
    const tooFar = this.maxDistance + 1;
    let least = tooFar;
    for (let cell = 0; cell < width; cell++) {
      const end = start + depth + cell - this.maxDistance;
      let distance = tooFar;
      if (end >= start && end <= text.length) {
        distance = Math.min(
          end > start && text[end - 1] === codePoint ? above[cell] : above[cell] + 1,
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
    const row = this.rows[depth];
    for (let cell = 0; cell < this.width; cell++) {
      if (row[cell] <= this.maxDistance) {
        this.onKey(key, row[cell], this.start + depth + cell - this.maxDistance);
      }
    }
  }

  /** The first key of a run whose code point at `offset` has at least this sort order. */
  private firstFrom(from: number, to: number, offset: number, order: number): number {
    // Not `countLeading`: the walk spends its time here, and would make a closure for each search.
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (sortOrder(this.codePointAt(middle, offset)) < order) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from;
  }

  private codePointAt(key: number, offset: number): number {
    const { units, starts } = this.keys;
    const index = starts[key] + offset;
    const unit = units[index];
    const isPair = (unit & 0xfc00) === 0xd800;
    return isPair ? 0x10000 + ((unit & 0x3ff) << 10) + (units[index + 1] & 0x3ff) : unit;
  }

  private rowAt(depth: number): Int32Array {
    return (this.rows[depth] ??= new Int32Array(this.width));
  }
}

/** Keys are sorted by code unit, which puts U+E000 to U+FFFF after the surrogate pairs. */
function sortOrder(codePoint: number): number {
  return codePoint >= 0xe000 && codePoint <= 0xffff ? codePoint + 0x110000 : codePoint;
}
