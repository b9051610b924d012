// Reads a large corpus a little ahead of its linking, so that a second thread can prescan it.
import { availableParallelism } from 'node:os';
import { readPrescan, type Prescan, type PrescanIndexes } from '../link/prescan';
import type { Document } from '../model/document';
import { NumberListReader } from '../text/numberLists';
import { statOfStored } from '../io/files';
import { sum } from '../util/collections';
import { messageOf } from '../util/problems';
import { startThread } from './connection';
import type { Prescanner } from './prescanWorker';
import { Supervisor } from './supervisor';

/** A smaller corpus is linked before a second thread has paid for its start. */
const MIN_CORPUS_BYTES = 3_000_000;
/** Nearly all that the thread allocates is garbage at once, so a larger heap would only cost memory. */
const THREAD_LIMITS = { maxYoungGenerationSizeMb: 12 };

// These sizes are in characters.
const BATCH_SIZE = 32_000;
const AHEAD_SIZE = 4 * BATCH_SIZE;
/** A very long text is not prescanned. The threads would take turns, in twice the memory. */
const MAX_SENT_SIZE = 2_000_000;
/** What a document counts besides its text, so that empty ones fill a batch too. */
const DOCUMENT_SIZE = 100;

export interface CorpusItem {
  document: Document;
  /** What messages call its file. */
  file: string;
  prescan?: Prescan;
}

interface PrescanOptions {
  workerFile: string;
  indexes: PrescanIndexes;
  /** Gets a sentence for the user when the thread has died. */
  notice: (message: string) => void;
}

/** Never for a pipe, whose writer may wait for one document's result before it writes the next. */
export async function isWorthReadingAhead(paths: readonly string[]): Promise<boolean> {
  let bytes = 0;
  for (const path of paths) {
    // The reader reports a file that cannot be opened, when it gets there.
    const found = await statOfStored(path).catch(() => undefined);
    if (!found) {
      return false;
    }
    // Adding up a large folder would take longer than a needless thread.
    bytes += found.isDirectory() ? Infinity : found.size;
  }
  return bytes >= MIN_CORPUS_BYTES && availableParallelism() > 1;
}

/** Yields the same items in the same order, each with its prescan if the thread could make one. */
export async function* withPrescan(
  items: AsyncIterable<CorpusItem>,
  options: PrescanOptions,
): AsyncGenerator<CorpusItem> {
  const thread = new PrescanThread(options);
  const waiting: (Batch & { numbers?: Promise<Int32Array | undefined> })[] = [];
  // The thread must have enough to do while the first batch is linked.
  const isFarAhead = () => waiting.length > 1 && sum(waiting.map(({ size }) => size)) > AHEAD_SIZE;
  try {
    for await (const batch of batchesOf(items)) {
      const numbers = batch.size <= MAX_SENT_SIZE ? thread.prescan(batch.items) : undefined;
      waiting.push({ ...batch, numbers });
      while (batch.isLast ? waiting.length > 0 : isFarAhead()) {
        const [first] = waiting.splice(0, 1);
        const found = await first.numbers;
        yield* found ? addPrescan(first.items, new NumberListReader(found)) : first.items;
      }
    }
  } finally {
    thread.stop();
  }
}

interface Batch {
  items: CorpusItem[];
  size: number;
  isLast?: boolean;
}

/** If reading fails, the documents before the failure come as a last batch, and then it is thrown. */
async function* batchesOf(items: AsyncIterable<CorpusItem>): AsyncGenerator<Batch> {
  let batch: Batch = { items: [], size: 0 };
  try {
    for await (const item of items) {
      batch.items.push(item);
      batch.size += DOCUMENT_SIZE + (item.document.text?.length ?? 0);
      if (batch.size >= BATCH_SIZE) {
        yield batch;
        batch = { items: [], size: 0 };
      }
    }
  } catch (error) {
    yield { ...batch, isLast: true };
    throw error;
  }
  yield { ...batch, isLast: true };
}

class PrescanThread {
  /** Absent once it has been given up. It only saves time, so linking goes on without it. */
  private thread?: Supervisor<Prescanner>;

  constructor(private readonly options: PrescanOptions) {
    const { workerFile, indexes, notice } = options;
    const workerData = { automaton: indexes.automaton, labelStems: indexes.labelStems };
    const start = () =>
      startThread<Prescanner>(workerFile, {}, { workerData, resourceLimits: THREAD_LIMITS });
    this.thread = new Supervisor('The second thread', start, notice);
    this.thread.ensureRunning();
  }

  async prescan(items: CorpusItem[]): Promise<Int32Array | undefined> {
    const texts = items.map(({ document: { text, sections, markup } }) => ({
      text,
      sections,
      markup,
    }));
    try {
      return await this.thread?.call((thread) => thread.prescan(texts));
    } catch (error) {
      if (this.thread) {
        this.options.notice(`${messageOf(error)} Linking goes on without it.`);
        this.stop();
      }
      return undefined;
    }
  }

  stop(): void {
    this.thread?.stop();
    this.thread = undefined;
  }
}

/** Decodes one prescan at a time, because long-lived ones are costly for the garbage collector. */
function* addPrescan(items: CorpusItem[], numbers: NumberListReader): Generator<CorpusItem> {
  for (const { document, file } of items) {
    yield { document, file, prescan: readPrescan(numbers, document) };
  }
}
