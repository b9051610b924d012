import { codePointAt, sizeInUtf8 } from '../kb/nearKeys';
import { END, keyCount, keyReaderOf, type KeyReader, type StoredKeys } from '../kb/packed';
import { countLeading } from '../text/span';

export const ROOT = 0;
export const NONE = -1;

/**
 * A lazily built trie of code points over sorted keys. A node is the range of keys that share a
 * prefix, and its children are created on first access, so even millions of keys need no setup.
 * Nodes are indexes into the parallel arrays, and siblings are consecutive.
 */
export class KeyTrie {
  private readonly codePoints: number[] = [];
  private readonly firstKeys: number[] = [];
  private readonly keyEnds: number[] = [];
  /** The length of the prefix in bytes. */
  private readonly offsets: number[] = [];
  private readonly firstChildren: number[] = [];
  private readonly childEnds: number[] = [];
  /**
   * A bit mask of the children's code points modulo 32, which rejects most failing lookups at once.
   */
  private readonly childBits: number[] = [];
  private readonly keys: KeyReader;

  constructor(keys: StoredKeys) {
    this.keys = keyReaderOf(keys);
    this.add(0, 0, keyCount(keys), 0);
  }

  get size(): number {
    return this.codePoints.length;
  }

  /** The key that equals the node's prefix, or NONE. */
  keyOf(node: number): number {
    const key = this.firstKeys[node];
    return key < this.keyEnds[node] && this.keys.byteAt(key, this.offsets[node]) === END
      ? key
      : NONE;
  }

  firstChild(node: number): number {
    if (this.firstChildren[node] === NONE) {
      this.addChildren(node);
    }
    return this.firstChildren[node];
  }

  /** The index after the last child. Call `firstChild` first, which creates the children. */
  childEnd(node: number): number {
    return this.childEnds[node];
  }

  childBy(node: number, codePoint: number): number {
    let low = this.firstChild(node);
    if ((this.childBits[node] & (1 << codePoint)) === 0) {
      return NONE;
    }
    // An inline binary search: this is the hot loop, and `countLeading` would allocate a closure.
    let high = this.childEnds[node] - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.codePoints[middle] < codePoint) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return this.codePoints[low] === codePoint ? low : NONE;
  }

  private addChildren(node: number): void {
    const offset = this.offsets[node];
    const end = this.keyEnds[node];
    this.firstChildren[node] = this.size;
    let key = this.firstKeys[node] + Number(this.keyOf(node) !== NONE);
    while (key < end) {
      const first = key;
      const codePoint = codePointAt(this.keys, first, offset);
      key += countLeading(
        end - first,
        (next) => codePointAt(this.keys, first + next, offset) === codePoint,
      );
      this.add(codePoint, first, key, offset + sizeInUtf8(codePoint));
      this.childBits[node] |= 1 << codePoint;
    }
    this.childEnds[node] = this.size;
  }

  private add(codePoint: number, firstKey: number, keyEnd: number, offset: number): void {
    this.codePoints.push(codePoint);
    this.firstKeys.push(firstKey);
    this.keyEnds.push(keyEnd);
    this.offsets.push(offset);
    this.firstChildren.push(NONE);
    this.childEnds.push(NONE);
    this.childBits.push(0);
  }
}
