// Messages between two processes. Node's own channel copies a message at one go, which for a
// knowledge base would hold up the editor. Here the bytes of typed arrays come a chunk at a time.
import type { Writable } from 'node:stream';
import { ownTurn } from '../util/slices';
import { LENGTH_SIZE, piecesOf, readOutline } from '../io/serializedHeader';

/** The message's typed arrays are not copied, so they must not change afterwards. */
export function writeMessage(pipe: Writable, message: unknown): void {
  const pieces = piecesOf(message);
  pipe.cork();
  pieces.forEach((piece) => pipe.write(piece));
  pipe.uncork();
}

/** Typed arrays arrive in shared memory, to be passed on to threads. A message that is cut short is left out. */
export async function* readMessages<Message>(pipe: AsyncIterable<Buffer>): AsyncGenerator<Message> {
  const reader = new PipeReader(pipe[Symbol.asyncIterator]());
  const length = Buffer.alloc(LENGTH_SIZE);
  while (await reader.fill([length])) {
    const outline = Buffer.allocUnsafe(length.readUInt32LE());
    if (await reader.fill([outline])) {
      const { value, unread } = withEmptyArrays(outline);
      if (await reader.fill(unread)) {
        yield value as Message;
      }
    }
  }
}

function withEmptyArrays(outline: Uint8Array): { value: unknown; unread: Uint8Array[] } {
  const unread: Uint8Array[] = [];
  const value = readOutline(outline, ({ ArrayType, byteLength }) => {
    const buffer = new SharedArrayBuffer(byteLength);
    unread.push(new Uint8Array(buffer));
    return new ArrayType(buffer);
  });
  return { value, unread };
}

class PipeReader {
  private chunk: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** False if the pipe ends first. */
  async fill(targets: Uint8Array[]): Promise<boolean> {
    for (const target of targets) {
      for (let filled = 0; filled < target.length;) {
        if (this.chunk.length === 0 && !(await this.takeChunk())) {
          return false;
        }
        const copied = this.chunk.copy(target, filled);
        this.chunk = this.chunk.subarray(copied);
        filled += copied;
      }
    }
    return true;
  }

  private async takeChunk(): Promise<boolean> {
    const next = await this.chunks.next();
    if (next.done) {
      return false;
    }
    this.chunk = next.value;
    // Node would otherwise read megabytes in one turn.
    await ownTurn();
    return true;
  }
}
