// Reads a large corpus a little ahead of its linking, so that a second thread can find the leads.
import { availableParallelism } from 'node:os';
import { readPrescan, type Prescan } from '../link/prescan';
import type { Document } from '../model/document';
import { NumberListReader } from '../text/numberLists';
import { statOfStored } from '../io/files';
import { PrescanThread, type PrescanThreadOptions } from './prescanThread';

/** A smaller corpus is linked before a second thread has paid for its start. */
const MIN_CORPUS_BYTES = 3_000_000;

// These sizes are in characters.
const BATCH_SIZE = 32_000;
const AHEAD_SIZE = 4 * BATCH_SIZE;
/** A very long text is linked without leads. The threads would take turns, in twice the memory. */
const MAX_SENT_SIZE = 2_000_000;
/** What a document counts besides its text, so that empty ones fill a batch too. */
const DOCUMENT_SIZE = 100;

export interface CorpusItem {
  document: Document;
  /** What messages call its file. */
  file: string;
  prescan?: Prescan;
}

/** Never for a pipe, whose writer may wait for one document's result before it writes the next. */
export async function isWorthReadingAhead(paths: readonly string[]): Promise<boolean> {
  let bytes = 0;
  for (const path of paths) {
    // A fault is left to the reader, which reports it in its turn.
    const found = await statOfStored(path).catch(() => undefined);
    if (!found) {
      return false;
    }
    // Adding up a large folder would take longer than a needless thread.
    bytes += found.isDirectory() ? Infinity : found.size;
  }
  return bytes >= MIN_CORPUS_BYTES && availableParallelism() > 1;
}

/** The same items in the same order, with their leads. */
export async function* withPrescan(
  items: AsyncIterable<CorpusItem>,
  options: PrescanThreadOptions,
): AsyncGenerator<CorpusItem> {
  const queue = new BatchQueue(new PrescanThread(options));
  const reading: MentionData = {};
  try {
    for await (const batch of batchesOf(items, reading)) {
      queue.add(batch);
      while (queue.isFarAhead) {
        yield* await queue.take();
      }
    }
    while (!queue.isEmpty) {
      yield* await queue.take();
    }
  } finally {
    queue.thread.end();
  }
  if ('failure' in reading) {
    throw reading.failure;
  }
}

interface Batch {
  items: CorpusItem[];
  size: number;
}

/** A failure waits here until the documents before it have been given out. */
interface MentionData {
  failure?: unknown;
}

async function* batchesOf(items: AsyncIterable<CorpusItem>, reading: MentionData) {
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
    reading.failure = error;
  }
  yield batch;
}

/** The batches that have gone to the thread and are not yet linked. */
class BatchQueue {
  private readonly batches: (Batch & { numbers?: Promise<Int32Array | undefined> })[] = [];
  private size = 0;

  constructor(readonly thread: PrescanThread) {}

  get isEmpty(): boolean {
    return this.batches.length === 0;
  }

  /** Whether the thread has enough to do while the first batch is linked. */
  get isFarAhead(): boolean {
    return this.batches.length > 1 && this.size > AHEAD_SIZE;
  }

  add({ items, size }: Batch): void {
    const documents = items.map(({ document }) => document);
    const numbers = size <= MAX_SENT_SIZE ? this.thread.find(documents) : undefined;
    this.batches.push({ items, size, numbers });
    this.size += size;
  }

  async take(): Promise<Iterable<CorpusItem>> {
    const [{ items, size, numbers }] = this.batches.splice(0, 1);
    this.size -= size;
    const found = await numbers;
    return found ? addPrescan(items, new NumberListReader(found)) : items;
  }
}

/** One by one, as leads that live long cost the garbage collector much. */
function* addPrescan(items: CorpusItem[], numbers: NumberListReader): Generator<CorpusItem> {
  for (const { document, file } of items) {
    yield { document, file, prescan: readPrescan(numbers, document) };
  }
}
