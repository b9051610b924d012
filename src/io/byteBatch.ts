const BATCH_BYTES = 256 * 1024;
/** The most that UTF-8 needs for a UTF-16 code unit. */
const BYTES_PER_UNIT = 3;

/**
 * Collects many small strings as UTF-8. Each is encoded in one pass, where `Buffer.from` takes two.
 */
export class ByteBatch {
  private bytes = Buffer.allocUnsafe(2 * BATCH_BYTES);
  private length = 0;

  get isEmpty(): boolean {
    return this.length === 0;
  }

  /** Whether the batch is large enough to write. More can still be added. */
  get isFull(): boolean {
    return this.length >= BATCH_BYTES;
  }

  add(text: string): void {
    if (this.length + BYTES_PER_UNIT * text.length > this.bytes.length) {
      const needed = this.length + Buffer.byteLength(text);
      this.bytes = Buffer.concat([this.bytes], Math.max(needed, this.bytes.length));
    }
    this.length += this.bytes.write(text, this.length);
  }

  /** Returns a copy of the bytes, and empties the batch. */
  take(): Buffer {
    const taken = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return taken;
  }
}

export async function* inBatches(
  parts: AsyncIterable<string> | Iterable<string>,
): AsyncGenerator<Buffer> {
  const batch = new ByteBatch();
  for await (const part of parts) {
    batch.add(part);
    if (batch.isFull) {
      yield batch.take();
    }
  }
  yield batch.take();
}
