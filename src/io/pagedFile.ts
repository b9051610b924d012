// Reads single items from arrays that are too large to be held in memory.
import { close, openSync, readSync, rmSync } from 'node:fs';
import { InputError } from '../util/problems';

export const PAGE_SIZE = 4096;
const DEFAULT_CACHED_PAGES = 256;
/** A reader that goes through the file in order gets ever more pages at once, up to so many. */
const PAGES_AHEAD = 16;
const CACHE_IS_GONE = 'this cache file was changed while in use; load the knowledge base again';

/** An array that was left in a cache file, instead of being read into memory. */
export interface FilePart {
  file: string;
  position: number;
  byteLength: number;
  /** One for each page, so that a page is checked when it is read and gigabytes open at once. */
  checksums: Uint32Array;
}

/** Gives access to bytes without copying them or making an object. */
export interface ByteSource {
  /** Holds the bytes that were located last, until the next call. */
  readonly buffer: Buffer;
  /** Brings the bytes from `from` up to `to` into `buffer`, and returns where they start in it. */
  locate(from: number, to: number): number;
}

/** Fills a buffer with the bytes from `from` on, which is the start of a page. */
type Fill = (target: Buffer, from: number) => void;

/** A direct-mapped cache of a file's pages. The system's own cache lies behind it. */
export class PagedFile implements ByteSource {
  buffer: Buffer;
  private readonly pages: Buffer;
  /** The page in each slot of `pages`, or -1. */
  private readonly held: Int32Array;
  /** For a long range, and one whose slots would wrap around. */
  private wide = Buffer.alloc(0);
  /** The page after the last one that was read. */
  private nextPage = -1;
  /** How many pages before it were read in order. */
  private streak = 0;

  constructor(
    private readonly fill: Fill,
    private byteLength: number,
    cachedPages = DEFAULT_CACHED_PAGES,
  ) {
    this.buffer = this.pages = Buffer.alloc(cachedPages * PAGE_SIZE);
    this.held = new Int32Array(cachedPages).fill(-1);
  }

  locate(from: number, to: number): number {
    const page = Math.floor(from / PAGE_SIZE);
    const start = page * PAGE_SIZE;
    const slot = page % this.held.length;
    const count = Math.ceil((to - start) / PAGE_SIZE);
    if (count > PAGES_AHEAD || slot + count > this.held.length) {
      this.readWide(start, start + count * PAGE_SIZE);
      return from - start;
    }
    for (let next = 0; next < count; next++) {
      if (this.held[slot + next] !== page + next) {
        this.load(page + next, count - next);
      }
    }
    this.buffer = this.pages;
    return slot * PAGE_SIZE + from - start;
  }

  /** To be called when bytes were appended to the file. */
  growTo(byteLength: number): void {
    this.held[Math.floor(this.byteLength / PAGE_SIZE) % this.held.length] = -1;
    this.byteLength = byteLength;
  }

  private load(page: number, needed: number): void {
    const { held } = this;
    const slot = page % held.length;
    this.streak = page === this.nextPage ? this.streak : 0;
    const wanted = Math.max(needed, Math.min(this.streak, PAGES_AHEAD));
    const count = Math.min(
      wanted,
      held.length - slot,
      Math.ceil(this.byteLength / PAGE_SIZE) - page,
    );
    // A read that fails must leave nothing that looks valid.
    held.fill(-1, slot, slot + count);
    this.read(this.pages, slot * PAGE_SIZE, page * PAGE_SIZE, (page + count) * PAGE_SIZE);
    for (let next = 0; next < count; next++) {
      held[slot + next] = page + next;
    }
    this.nextPage = page + count;
    this.streak += count;
  }

  private readWide(from: number, to: number): void {
    if (this.wide.length < to - from) {
      this.wide = Buffer.alloc(to - from);
    }
    this.buffer = this.wide;
    this.read(this.wide, 0, from, to);
  }

  private read(target: Buffer, offset: number, from: number, to: number): void {
    this.fill(target.subarray(offset, offset + Math.min(to, this.byteLength) - from), from);
  }
}

/** Closes a file once the object that was registered with its descriptor is garbage. */
export const openFiles = new FinalizationRegistry((handle: number) =>
  close(handle, () => undefined),
);

/** The file stays open, so reads still work if the cache is deleted or rebuilt in the meantime. */
export function openPart(part: FilePart, cachedPages?: number): PagedFile {
  const { file, position, byteLength } = part;
  const handle = openCacheFile(file);
  const fill: Fill = (target, from) => {
    if (readSync(handle, target, 0, target.length, position + from) < target.length) {
      throw new InputError(file, undefined, CACHE_IS_GONE);
    }
    if (!isIntact(part, target, from)) {
      rmSync(file, { force: true });
      const message = 'this cache file was damaged, and is removed; load the knowledge base again';
      throw new InputError(file, undefined, message);
    }
  };
  openFiles.register(fill, handle);
  return new PagedFile(fill, byteLength, cachedPages);
}

function openCacheFile(file: string): number {
  try {
    return openSync(file, 'r');
  } catch {
    throw new InputError(file, undefined, CACHE_IS_GONE);
  }
}

/** Whether the pages of a part that start at `from` are as they were written. */
export function isIntact({ checksums }: FilePart, pages: Uint8Array, from: number): boolean {
  return checksumsOf(pages).every((sum, page) => sum === checksums[from / PAGE_SIZE + page]);
}

/** One checksum for each page. The bytes must be aligned to four. */
export function checksumsOf(pages: Uint8Array): number[] {
  const words = new Int32Array(pages.buffer, pages.byteOffset, pages.length >>> 2);
  const sums: number[] = [];
  for (let start = 0; start < pages.length; start += PAGE_SIZE) {
    const end = Math.min(start + PAGE_SIZE, pages.length);
    let sum = checksumOfWords(words, start >>> 2, end >>> 2);
    for (let byte = end - (end % 4); byte < end; byte++) {
      sum = mixed(sum, pages[byte]);
    }
    sums.push(sum >>> 0);
  }
  return sums;
}

/** A hash from `node:crypto` would take longer than reading the page. */
function checksumOfWords(words: Int32Array, from: number, to: number): number {
  // Two chains, which the processor computes side by side.
  let even = 1;
  let odd = 2;
  let word = from;
  for (; word + 1 < to; word += 2) {
    even = mixed(even, words[word]);
    odd = mixed(odd, words[word + 1]);
  }
  return mixed(word < to ? mixed(even, words[word]) : even, odd);
}

/** One-to-one in each argument, so a change within one word always changes the checksum. */
function mixed(sum: number, word: number): number {
  return Math.imul(((sum << 13) | (sum >>> 19)) ^ word, 0x9e3779b1);
}
