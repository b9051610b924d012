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

  add(part: string | Buffer): void {
    if (this.length + BYTES_PER_UNIT * part.length > this.bytes.length) {
      const needed = this.length + Buffer.byteLength(part);
      this.bytes = Buffer.concat([this.bytes], Math.max(needed, this.bytes.length));
    }
    this.length +=
      typeof part === 'string'
        ? this.bytes.write(part, this.length)
        : part.copy(this.bytes, this.length);
  }

  /** Returns a copy of the bytes, and empties the batch. */
  take(): Buffer {
    const taken = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return taken;
  }
}

export async function* inBatches(
  parts: AsyncIterable<string | Buffer> | Iterable<string | Buffer>,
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
