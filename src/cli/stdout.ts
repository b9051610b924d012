// All results go out here, so that no text from a file can steer the terminal.
import { ByteBatch } from '../io/byteBatch';

/** The reader of the output has gone, as `head` does once it has enough. */
export class OutputClosed extends Error {}

/** For a listing or JSON. If the reader has gone, the command still ends with its own exit code. */
export function print(text: string): void {
  process.stdout.write(escapeControls(text));
}

/** For one of many parts of a listing. It waits for a slow reader, and throws if there is none. */
export async function printPart(text: string): Promise<void> {
  print(text);
  await drained();
}

/** For a file's content, which is changed only where a person reads it on a terminal. */
export async function printData(parts: Iterable<string> | AsyncIterable<string>): Promise<void> {
  // A write for each small document is slow, so those that are ready at once go together.
  const batch = new ByteBatch();
  const flush = () => batch.isEmpty || process.stdout.write(batch.take());
  try {
    for await (const part of parts) {
      if (batch.isEmpty) {
        // It runs when the input keeps us waiting, so that no finished document waits with us.
        setImmediate(flush);
      }
      batch.add(process.stdout.isTTY ? escapeControls(part) : part);
      if (batch.isFull) {
        flush();
      }
      if (isClosed || process.stdout.writableNeedDrain) {
        await drained();
      }
    }
  } finally {
    flush();
  }
}

/** As JSON writes them, so that JSON keeps its meaning. */
function escapeControls(text: string): string {
  return text.replace(
    /[^\P{Cc}\t\n]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

let isClosed = false;
let onDrain: (() => void) | undefined;

/** `onFailure` hears of an output that cannot be written for another cause, such as a full disk. */
export function watchStdout(onFailure: (error: Error) => void): void {
  process.stdout.on('drain', () => onDrain?.());
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    isClosed = true;
    onDrain?.();
    if (error.code !== 'EPIPE') {
      onFailure(error);
    }
  });
}

async function drained(): Promise<void> {
  if (!isClosed && process.stdout.writableNeedDrain) {
    await new Promise<void>((resolve) => (onDrain = resolve));
  }
  if (isClosed) {
    throw new OutputClosed();
  }
}
