import { Spool, spoolNumbers } from '../io/spool';
import { Column } from '../util/column';
import { hashUnit } from '../util/hash';
import { checkTextBytes } from './capacity';
import { MAX_BYTES_OF_UNIT, writeText } from './packed';
import { TextReader, type StoredTexts } from './stored';

// Collections of millions of texts. They hold UTF-8 in a spool, so they take nothing of the
// JavaScript heap, and know no limit like that of a `Map`.

/** A list of texts that only grows. */
export class TextList extends TextReader {
  declare readonly bytes: Spool;
  declare readonly starts: Column;

  /** Past `memoryLimit` bytes, the texts move to disk. */
  constructor(memoryLimit?: number) {
    super({ bytes: new Spool(memoryLimit), starts: new Column() });
    this.starts.push(0);
  }

  static of(texts: Iterable<string>): TextList {
    const list = new TextList(Infinity);
    for (const text of texts) {
      list.push(text);
    }
    return list;
  }

  /** Returns the text's index. */
  push(text: string): number {
    const offset = this.bytes.reserve(MAX_BYTES_OF_UNIT * text.length);
    this.bytes.commit(writeText(this.bytes.buffer, text, offset));
    return this.endText();
  }

  pushBytes(bytes: Uint8Array, from: number, to: number): number {
    this.bytes.append(bytes, from, to);
    return this.endText();
  }

  /** Appends a text of another list, without decoding it. */
  pushFrom({ bytes, starts }: TextList, index: number): number {
    const offset = bytes.locate(starts.at(index), starts.at(index + 1));
    return this.pushBytes(bytes.buffer, offset, offset + starts.at(index + 1) - starts.at(index));
  }

  /** Ends the list, and returns it in the form in which it is stored. */
  seal(): StoredTexts {
    const texts = { bytes: this.bytes.seal(), starts: spoolNumbers(this.starts.range()) };
    this.starts.clear();
    if (texts.bytes !== this.bytes) {
      this.bytes.discard();
    }
    return texts;
  }

  discard(): void {
    this.bytes.discard();
    this.starts.clear();
  }

  private endText(): number {
    checkTextBytes(this.bytes.byteLength);
    return this.starts.push(this.bytes.byteLength) - 1;
  }
}

const FIRST_SLOTS = 64;
const MAX_LOAD = 0.7;

let encoded = Buffer.alloc(256);

/** Writes a text to `encoded`, and returns its length in bytes. */
function encode(text: string): number {
  if (encoded.length < MAX_BYTES_OF_UNIT * text.length) {
    encoded = Buffer.alloc(MAX_BYTES_OF_UNIT * text.length);
  }
  return writeText(encoded, text, 0);
}

/** Numbers distinct texts from 0, in the order of their first occurrence. */
export class TextSet {
  readonly texts: TextList;
  /**
   * A hash table with linear probing. A slot is 0 if it is empty. Otherwise it has a text's number + 1
   * in as many bits as index the table, and above them those of its hash, which saves cache misses.
   */
  private slots = new Int32Array(FIRST_SLOTS);
  /** Each text's hash, so that a text on disk is read only if it is nearly certain to be equal. */
  private readonly hashes = new Column();

  constructor(memoryLimit = Infinity) {
    this.texts = new TextList(memoryLimit);
  }

  get size(): number {
    return this.hashes.length;
  }

  find(text: string): number | undefined {
    const length = encode(text);
    const found = this.slots[this.slotOf(hashOf(encoded, 0, length), encoded, 0, length)];
    return found === 0 ? undefined : this.numberIn(found);
  }

  /** Returns the text's number, after adding the text if it is new. */
  add(text: string): number {
    const length = encode(text);
    return this.addBytes(encoded, 0, length);
  }

  addBytes(bytes: Uint8Array, from: number, to: number): number {
    const hash = hashOf(bytes, from, to);
    const slot = this.slotOf(hash, bytes, from, to);
    if (this.slots[slot] !== 0) {
      return this.numberIn(this.slots[slot]);
    }
    this.hashes.push(hash);
    this.slots[slot] = (hash & -this.slots.length) | this.size;
    if (this.size > MAX_LOAD * this.slots.length) {
      this.grow();
    }
    return this.texts.pushBytes(bytes, from, to);
  }

  /** Frees the hash table. Only the returned list can be used afterwards. */
  intoList(): TextList {
    this.slots = new Int32Array(0);
    this.hashes.clear();
    return this.texts;
  }

  /** The slot that has the text, or else the empty one in which it belongs. */
  private slotOf(hash: number, bytes: Uint8Array, from: number, to: number): number {
    const { slots, hashes } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const text = this.numberIn(slots[slot]);
      const mayBeEqual = ((slots[slot] ^ hash) & ~mask) === 0 && (hashes.at(text) | 0) === hash;
      if (mayBeEqual && this.equals(text, bytes, from, to)) {
        break;
      }
    }
    return slot;
  }

  private numberIn(entry: number): number {
    return (entry & (this.slots.length - 1)) - 1;
  }

  private equals(text: number, bytes: Uint8Array, from: number, to: number): boolean {
    const start = this.texts.starts.at(text);
    const end = this.texts.starts.at(text + 1);
    if (end - start !== to - from) {
      return false;
    }
    let offset = this.texts.bytes.locate(start, end);
    const own = this.texts.bytes.buffer;
    while (from < to && own[offset++] === bytes[from]) {
      from++;
    }
    return from === to;
  }

  private grow(): void {
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    for (let text = 0; text < this.size; text++) {
      let slot = this.hashes.at(text) & mask;
      while (slots[slot] !== 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = (this.hashes.at(text) & ~mask) | (text + 1);
    }
    this.slots = slots;
  }
}

function hashOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let byte = from; byte < to; byte++) {
    hash = hashUnit(hash, bytes[byte]);
  }
  return hash ^ (hash >>> 15);
}
