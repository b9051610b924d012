// All results go out here, so that no text from a file can send control codes to the terminal.
import { once } from 'node:events';
import { ByteBatch } from '../io/byteBatch';

/** The program that reads the output has exited, as `head` does once it has enough. */
export class OutputClosed extends Error {}

/** Prints a listing. If stdout is closed, the command still ends with its own exit code. */
export function print(text: string): void {
  process.stdout.write(escapeControls(text));
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, undefined, 2)}\n`);
}

/** Prints one of many parts of a listing. Waits for a slow reader, and throws if stdout is closed. */
export async function printPart(text: string): Promise<void> {
  print(text);
  await drained();
}

/** Prints a file's content. Control characters are escaped only if stdout is a terminal. */
export async function printData(
  parts: Iterable<string> | AsyncIterable<string | Buffer>,
): Promise<void> {
  // A write for each small document is slow, so those that are ready at once go together.
  const batch = new ByteBatch();
  const flush = () => batch.isEmpty || process.stdout.write(batch.take());
  try {
    for await (const part of parts) {
      if (batch.isEmpty) {
        // Flushes as soon as the input stalls, so that finished documents are not held back.
        setImmediate(flush);
      }
      batch.add(process.stdout.isTTY ? escapeControls(part.toString()) : part);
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

/** Uses JSON's escapes, so that printed JSON keeps its meaning. */
function escapeControls(text: string): string {
  return text.replace(
    /[^\P{Cc}\t\n]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

let isClosed = false;

/** Calls `onFailure` if writing fails for another cause than a closed pipe, such as a full disk. */
export function watchStdout(onFailure: (error: Error) => void): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    isClosed = true;
    if (error.code !== 'EPIPE') {
      onFailure(error);
    }
  });
}

async function drained(): Promise<void> {
  if (!isClosed && process.stdout.writableNeedDrain) {
    // An error ends the wait too, and `watchStdout` handles it.
    await once(process.stdout, 'drain').catch(() => undefined);
  }
  if (isClosed) {
    throw new OutputClosed();
  }
}
