import type { NearKey } from '../kb/nearKeys';
import type { StoredKeys } from '../kb/packed';
import { KeyTrie, NONE, ROOT } from './keyTrie';

/**
 * A state of the search: the trie nodes within the maximum edit distance of the input read so far.
 */
interface Frontier {
  /** The range of the frontier's entries in `pool`. */
  readonly from: number;
  readonly to: number;
  /** Cached transitions by code point. Only large, cached frontiers have this map. */
  readonly successors?: Map<number, Frontier>;
  nearKeys?: NearKey[];
}

/** An entry packs a trie node with its edit distance, which is in the lowest bits. */
const EDIT_BITS = 3;
const EDIT_MASK = (1 << EDIT_BITS) - 1;

/** Transitions are cached from this size on. For smaller frontiers, recomputing is as cheap. */
const LARGE_FRONTIER = 12;

// Memory is measured in four-byte entries. The sizes of nodes and frontiers are rough estimates.
const MEMORY_LIMIT = 16_000_000;
const MEMORY_OF_NODE = 16;
const MEMORY_OF_FRONTIER = 50;

/**
 * Finds the keys within a Levenshtein distance of an input that is read one character at a time.
 *
 * Nearly all the work is in the first few characters, while thousands of prefixes are still in
 * range. A language has few distinct word beginnings, so large frontiers and their transitions are
 * cached. This is the lazy DFA of regular expression engines, and it is likewise cleared when it
 * grows too large.
 */
export class NearSearch {
  private trie: KeyTrie;
  private first: Frontier;
  /** The entries of the cached frontiers, followed by those of the current search. */
  private pool = new Int32Array(1024);
  private keptEnd = 0;
  private end = 0;
  private keptFrontiers = 0;
  /**
   * A sparse set: each node's index in `pool`, valid only if the node is in the frontier being
   * built.
   */
  private places = new Int32Array(1024);
  /** The index in `pool` at which the frontier being built starts. */
  private newStart = 0;

  constructor(
    private readonly keys: StoredKeys,
    private readonly maxDistance: number,
    private readonly memoryLimit = MEMORY_LIMIT,
  ) {
    this.trie = new KeyTrie(keys);
    this.first = this.firstFrontier();
  }

  /**
   * Starts a search and returns its initial frontier. Frontiers of earlier searches become invalid.
   */
  begin(): Frontier {
    const memory =
      this.keptEnd + MEMORY_OF_NODE * this.trie.size + MEMORY_OF_FRONTIER * this.keptFrontiers;
    if (memory > this.memoryLimit) {
      this.trie = new KeyTrie(this.keys);
      this.first = this.firstFrontier();
    }
    this.end = this.keptEnd;
    return this.first;
  }

  /** The frontier after one more code point. */
  step(frontier: Frontier, codePoint: number): Frontier {
    const known = frontier.successors?.get(codePoint);
    if (known) {
      return known;
    }
    this.newStart = this.end;
    for (let place = frontier.from; place < frontier.to; place++) {
      this.advance(this.pool[place] >> EDIT_BITS, this.pool[place] & EDIT_MASK, codePoint);
    }
    if (!frontier.successors) {
      return { from: this.newStart, to: this.end, successors: undefined, nearKeys: undefined };
    }
    const next = this.keepNewFrontier();
    frontier.successors.set(codePoint, next);
    return next;
  }

  stepThrough(frontier: Frontier, codePoints: readonly number[]): Frontier {
    for (let index = 0; index < codePoints.length && !isEmpty(frontier); index++) {
      frontier = this.step(frontier, codePoints[index]);
    }
    return frontier;
  }

  /** The keys within the maximum distance of the whole input so far, in key order. */
  nearKeysOf(frontier: Frontier): NearKey[] {
    if (!frontier.nearKeys) {
      const nearKeys: NearKey[] = [];
      for (let place = frontier.from; place < frontier.to; place++) {
        const key = this.trie.keyOf(this.pool[place] >> EDIT_BITS);
        if (key !== NONE) {
          nearKeys.push({ key, distance: this.pool[place] & EDIT_MASK });
        }
      }
      frontier.nearKeys = nearKeys.sort((a, b) => a.key - b.key);
    }
    return frontier.nearKeys;
  }

  private firstFrontier(): Frontier {
    this.keptFrontiers = 0;
    this.newStart = 0;
    this.end = 0;
    this.reachWithDescendants(ROOT, 0);
    return this.keepNewFrontier();
  }

  private keepNewFrontier(): Frontier {
    const { newStart: from, end: to } = this;
    this.keptEnd = to;
    this.keptFrontiers++;
    const successors = to - from >= LARGE_FRONTIER ? new Map<number, Frontier>() : undefined;
    return { from, to, successors, nearKeys: undefined };
  }

  /** Applies one input character to a node as a match, an insertion or a substitution. */
  private advance(node: number, edits: number, codePoint: number): void {
    const { trie } = this;
    const same = trie.childBy(node, codePoint);
    if (same !== NONE) {
      this.reachWithDescendants(same, edits);
    }
    if (edits < this.maxDistance) {
      this.reach(node, edits + 1);
      for (let child = trie.firstChild(node); child < trie.childEnd(node); child++) {
        this.reach(child, edits + 1);
      }
    }
  }

  /** Adds a node and, as deletions, its descendants up to the maximum distance. */
  private reachWithDescendants(node: number, edits: number): void {
    const { trie } = this;
    this.reach(node, edits);
    if (edits < this.maxDistance) {
      for (let child = trie.firstChild(node); child < trie.childEnd(node); child++) {
        this.reachWithDescendants(child, edits + 1);
      }
    }
  }

  /**
   * Adds a node to the frontier being built. If it is there already, the smaller distance is kept.
   */
  private reach(node: number, edits: number): void {
    if (node >= this.places.length) {
      this.places = enlarged(this.places, 2 * node);
    }
    const entry = (node << EDIT_BITS) | edits;
    const place = this.places[node];
    if (place >= this.newStart && place < this.end && this.pool[place] >> EDIT_BITS === node) {
      this.pool[place] = Math.min(this.pool[place], entry);
      return;
    }
    if (this.end === this.pool.length) {
      this.pool = enlarged(this.pool, 2 * this.end);
    }
    this.places[node] = this.end;
    this.pool[this.end++] = entry;
  }
}

export function isEmpty({ from, to }: Frontier): boolean {
  return from === to;
}

function enlarged(numbers: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length);
  larger.set(numbers);
  return larger;
}
