import type { NearKey } from '../kb/nearKeys';
import type { PackedKeys } from '../kb/packed';
import { KeyTrie, NONE, ROOT } from './keyTrie';

/** The nodes of the trie that are within the limit of edits from the characters read so far. */
export interface Frontier {
  /** Where its entries lie in the pool. */
  readonly from: number;
  readonly to: number;
  /** By the next code point. Only a frontier that is kept, and is large, has them. */
  readonly successors?: Map<number, Frontier>;
  nearKeys?: NearKey[];
}

/** An entry is a node, with its number of edits in the lowest bits. */
const EDIT_BITS = 3;
const EDIT_MASK = (1 << EDIT_BITS) - 1;

/** From a smaller frontier, working out the next costs no more than looking it up. */
const LARGE_FRONTIER = 12;

// Memory is counted in entries, which take four bytes. The objects are rough estimates.
const MEMORY_LIMIT = 16_000_000;
const MEMORY_OF_NODE = 16;
const MEMORY_OF_FRONTIER = 50;

/**
 * Finds the keys within a Levenshtein distance of a text that is read character by character.
 *
 * Nearly all the work is in the first few characters, where thousands of prefixes are still near.
 * But a language has few such beginnings, so large frontiers are kept, with the steps between them.
 * This is the lazily built deterministic automaton of regular expression engines, and like theirs
 * it starts afresh when it has grown too large.
 */
export class NearSearch {
  private trie: KeyTrie;
  private first: Frontier;
  /** The entries of the kept frontiers, and after them those of the search under way. */
  private pool = new Int32Array(1024);
  private keptEnd = 0;
  private end = 0;
  private keptFrontiers = 0;
  /** For each node, its place in the pool if the frontier being made has it, or else any place. */
  private places = new Int32Array(1024);
  /** Where the frontier being made starts. */
  private newStart = 0;

  constructor(
    private readonly keys: PackedKeys,
    private readonly maxDistance: number,
    private readonly memoryLimit = MEMORY_LIMIT,
  ) {
    this.trie = new KeyTrie(keys);
    this.first = this.firstFrontier();
  }

  /** The frontier before any character. Those of earlier searches are void from here on. */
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

  /** The keys that are near to all that has been read, in their order. */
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

  /** The text's character is the key's next one, or is one too many, or stands for another. */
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

  /** The descendants are reached by characters of the key that the text lacks. */
  private reachWithDescendants(node: number, edits: number): void {
    const { trie } = this;
    this.reach(node, edits);
    if (edits < this.maxDistance) {
      for (let child = trie.firstChild(node); child < trie.childEnd(node); child++) {
        this.reachWithDescendants(child, edits + 1);
      }
    }
  }

  /** Puts a node into the frontier being made, which has each once, with its fewest edits. */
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
