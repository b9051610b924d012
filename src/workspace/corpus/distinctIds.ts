// Keeps two different texts from sharing an id, without keeping either in memory.
import type { Document } from '../../model/document';
import { hashPair, hashText, hashUnits } from '../../util/hash';

/** The number of ids that are remembered at a time, in 24 MB. */
const MAX_IDS = 1_000_000;
const SPACE = 0x20;

export class DistinctIds {
  /**
   * Maps an id to its text's hash. For a reused id, also holds each text's suffix and the last
   * suffix.
   */
  private known = new HashedMap();

  /** The document, with "-2", "-3" and so on after its id if an earlier, different text has that. */
  claim(document: Document, warn: (message: string) => void): Document {
    const { id, text, source } = document;
    if (text === undefined) {
      return document;
    }
    if (this.known.size >= MAX_IDS) {
      warn('from here on, ids are no longer compared with those of the last million documents');
      this.known = new HashedMap();
    }
    const hash = hashOfWords(text);
    if (this.known.getOrSet(id, hash) === hash) {
      return document;
    }
    const given = `${id}-${this.numberFor(id, hash)}`;
    warn(`an earlier, different text has the id "${id}", so this one is "${given}"`);
    return { ...document, id: given, source: { ...source, writtenId: id } };
  }

  private numberFor(id: string, hash: number): number {
    const [ofText, latest] = [`${id}\0${hash}`, `${id}\0`];
    let number = this.known.get(ofText);
    if (number === undefined) {
      number = (this.known.get(latest) ?? 1) + 1;
      while (this.known.getOrSet(`${id}-${number}`, hash) !== hash) {
        number++;
      }
      this.known.set(ofText, number);
      this.known.set(latest, number);
    }
    return number;
  }
}

const piece = new Int32Array(4096);
const pieceBytes = Buffer.from(piece.buffer);

/**
 * A hash that takes line breaks for spaces and ignores trailing white space. Every text passes
 * through here, so it reads only the low byte of each character, four at a time.
 */
function hashOfWords(text: string): number {
  const { length } = text.trimEnd();
  let hash = length;
  for (let start = 0; start < length; start += pieceBytes.length) {
    const end = Math.min(length, start + pieceBytes.length);
    const count = pieceBytes.write(text.slice(start, end), 'latin1');
    const words = Math.ceil(count / 4);
    pieceBytes.fill(SPACE, count, 4 * words);
    for (let index = 0; index < words; index++) {
      if (hasControlByte(piece[index])) {
        blankControls(4 * index);
      }
      hash = hashPair(hash, piece[index]);
    }
  }
  return hash;
}

/** Subtracting a blank from each of the four bytes sets the top bit of one that is lower. */
function hasControlByte(word: number): boolean {
  return ((word - 0x20202020) & ~word & 0x80808080) !== 0;
}

function blankControls(start: number): void {
  for (let at = start; at < start + 4; at++) {
    pieceBytes[at] = Math.max(SPACE, pieceBytes[at]);
  }
}

/**
 * A map from strings to 32-bit numbers. It stores 64 bits of each key's hash instead of the key.
 */
class HashedMap {
  size = 0;
  /** Three numbers a slot: the halves of the hash, of which the first is never 0, and the value. */
  private slots = new Int32Array(3 * 256);

  get(key: string): number | undefined {
    const at = this.find(...halvesOf(key));
    return this.slots[at] === 0 ? undefined : this.slots[at + 2];
  }

  getOrSet(key: string, value: number): number {
    return this.get(key) ?? this.set(key, value);
  }

  set(key: string, value: number): number {
    if (6 * this.size >= this.slots.length) {
      const old = this.slots;
      [this.slots, this.size] = [new Int32Array(2 * old.length), 0];
      for (let at = 0; at < old.length; at += 3) {
        if (old[at] !== 0) {
          this.put(old[at], old[at + 1], old[at + 2]);
        }
      }
    }
    this.put(...halvesOf(key), value);
    return value;
  }

  private put(first: number, second: number, value: number): void {
    const at = this.find(first, second);
    this.size += this.slots[at] === 0 ? 1 : 0;
    this.slots[at] = first;
    this.slots[at + 1] = second;
    this.slots[at + 2] = value;
  }

  private find(first: number, second: number): number {
    const { slots } = this;
    let at = 3 * ((second >>> 0) % (slots.length / 3));
    while (slots[at] !== 0 && (slots[at] !== first || slots[at + 1] !== second)) {
      at = (at + 3) % slots.length;
    }
    return at;
  }
}

function halvesOf(key: string): [number, number] {
  return [hashText(key) | 1, hashPair(hashUnits(key, 0x5bd1e995), 1)];
}
