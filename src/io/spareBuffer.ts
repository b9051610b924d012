/** Room to grow, so that content which gains a line at a time keeps its buffer. */
const HEADROOM = 1.1;

/**
 * Keeps one buffer for use again. A new buffer of a megabyte at each decision would make V8 collect
 * the whole heap every few keys.
 */
export class SpareBuffer {
  private spare?: ArrayBufferLike;
  private readonly own = new WeakSet<ArrayBufferLike>();

  /** The content is undefined. Nobody else gets these bytes until they are given back. */
  take(length: number): Buffer {
    const { spare } = this;
    const memory =
      spare && spare.byteLength >= length ? spare : new ArrayBuffer(Math.ceil(HEADROOM * length));
    this.spare = undefined;
    this.own.add(memory);
    return Buffer.from(memory, 0, length);
  }

  /** Ignores a buffer that did not come from `take`. */
  giveBack(bytes: Buffer | undefined): void {
    if (bytes && this.own.has(bytes.buffer)) {
      this.spare = bytes.buffer;
    }
  }
}
