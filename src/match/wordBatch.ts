import { SEPARATOR, simpleFolds, UNUSUAL } from '../text/foldTable';
import { hashUnit, hashUnits } from '../util/hash';
import type { Span } from '../text/span';
import { WordReader } from '../text/words';

/** The number of code units that are copied into the buffer at a time. */
export const PIECE_UNITS = 4096;
/** A copy of the text being tokenised. V8 reads a buffer about 25% faster than a string. */
const pieceUnits = new Uint16Array(PIECE_UNITS);
const pieceBytes = Buffer.from(pieceUnits.buffer);

/**
 * Tokenises as `WordReader` does, but in batches, and records a hash instead of each folded word.
 *
 * Word ends are unpredictable, and a branch misprediction costs as much as reading a word. So the
 * inner loop is branch-free: it writes every position as a word boundary, and advances the output
 * index only if it really was one.
 */
export class WordBatch {
  count = 0;
  /** Word boundaries: word `i` starts at `edges[2 * i]` and ends at `edges[2 * i + 1]`. */
  private edges: Int32Array;
  /** Parallel to `edges`: at a word's end, the hash of that word. */
  private hashes: Int32Array;
  /** What `addEdges` leaves: an odd count if it stopped within a word, and that word's hash so far. */
  private edgeCount = 0;
  private lastHash = 0;

  constructor(capacity: number) {
    this.edges = new Int32Array(2 * capacity);
    this.hashes = new Int32Array(2 * capacity);
  }

  get capacity(): number {
    return this.edges.length >> 1;
  }

  startOf(word: number): number {
    return this.edges[2 * word];
  }

  endOf(word: number): number {
    return this.edges[2 * word + 1];
  }

  hashOf(word: number): number {
    return this.hashes[2 * word + 1];
  }

  /** Reads words from `from` until it reaches `to` or the batch is full. */
  read(text: string, from: number, to: number): void {
    this.count = 0;
    while (from < to && this.count < this.capacity) {
      const piece = { start: from, end: Math.min(from + PIECE_UNITS, to) };
      pieceBytes.write(text.slice(piece.start, piece.end), 'utf16le');
      while (from < piece.end && this.count < this.capacity) {
        from = this.addSimpleWords(piece, from, to);
        if (from < piece.end && this.count < this.capacity) {
          from = this.addAnyWord(text, from, to);
        }
      }
    }
  }

  /** Reads all words of a short text, and enlarges the batch if necessary. */
  readAll(text: string): void {
    this.read(text, 0, text.length);
    while (this.count === this.capacity) {
      this.edges = new Int32Array(2 * this.edges.length);
      this.hashes = new Int32Array(this.edges.length);
      this.read(text, 0, text.length);
    }
  }

  /**
   * The fast path. Returns the offset of the first word with an unusual character or cut off by the
   * piece.
   */
  private addSimpleWords({ start, end }: Span, from: number, to: number): number {
    const index = this.addEdges(start, from, end);
    const edge = this.edgeCount;
    this.count = edge >> 1;
    if ((edge & 1) === 0) {
      return index;
    }
    if (index < to) {
      return this.edges[edge - 1];
    }
    this.add(this.edges[edge - 1], to, this.lastHash);
    return to;
  }

  /**
   * The inner loop, which returns where it stopped. It has no rare branch, at which V8 would discard
   * the compiled code.
   */
  private addEdges(pieceStart: number, from: number, end: number): number {
    const { edges, hashes } = this;
    const lastEdge = edges.length;
    const folds = simpleFolds;
    const units = pieceUnits;
    // Each `| 0` spares V8 a check for overflow.
    const offset = pieceStart | 0;
    const last = end | 0;
    let edge = (2 * this.count) | 0;
    let hash = 0;
    let index = from | 0;
    for (; index < last && edge < lastEdge; index = (index + 1) | 0) {
      const folded = folds[units[(index - offset) | 0]];
      if (folded === UNUSUAL) {
        break;
      }
      // All bits set for a letter, and none for a separator.
      const letterMask = (SEPARATOR - folded) >> 31;
      edges[edge] = index;
      hashes[edge] = hash;
      // `edge` is odd inside a word, so this advances exactly at word boundaries.
      edge = (edge + ((edge ^ letterMask) & 1)) | 0;
      hash = hashUnit(hash, folded) & letterMask;
    }
    this.edgeCount = edge;
    this.lastHash = hash;
    return index;
  }

  private addAnyWord(text: string, from: number, to: number): number {
    const reader = new WordReader(text, from, to);
    if (reader.next()) {
      this.add(reader.start, reader.end, hashUnits(reader.folded()));
    }
    return reader.end;
  }

  private add(start: number, end: number, hash: number): void {
    const edge = 2 * this.count++;
    this.edges[edge] = start;
    this.edges[edge + 1] = end;
    this.hashes[edge + 1] = hash;
  }
}
