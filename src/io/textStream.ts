// Decodes a stream of bytes, and reads ahead so that its format can be detected.
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import {
  countLineFeeds,
  createDecoder,
  decodeLeniently,
  encodingOf,
  isKnownEncoding,
  UndecodableError,
} from './decode';
import { FREELY_UNPACKED_BYTES, MAX_UNPACK_RATIO, UNPACKS_TOO_FAR_MESSAGE } from '../util/limits';
import { fileError, InputError } from '../util/problems';

const HEAD_LENGTH = 64 * 1024;
/** In JSON Lines, a long first text may come before the keys that identify the format. */
const LONG_HEAD_LENGTH = 4 * 1024 * 1024;

/** `content` starts with `head` again. Binary data is refused at once, and undecodable bytes when they are read. */
export async function openTextStream(
  name: string,
  bytes: AsyncIterable<Buffer>,
  namedEncoding: string | undefined,
): Promise<{ head: string; content: AsyncIterable<string> }> {
  if (namedEncoding !== undefined && !isKnownEncoding(namedEncoding)) {
    throw new InputError(name, undefined, `"${namedEncoding}" is not the name of an encoding`);
  }
  const { head, encoding, all } = await peekHead(unzip(name, bytes), namedEncoding);
  const content = decode(name, all, encoding);
  if (head.includes('\0')) {
    await content.return?.();
    throw new InputError(name, undefined, describeBinary(head));
  }
  return { head, content };
}

/**
 * The head is decoded leniently, so that the format of a file in another encoding is still
 * detected.
 */
async function peekHead(bytes: AsyncIterable<Buffer>, named: string | undefined) {
  const look = async (source: AsyncIterable<Buffer>, length: number) => {
    const { first, all } = await peek(source, length);
    const start = Buffer.concat(first);
    const encoding = encodingOf(start, named);
    return { head: decodeLeniently(start, encoding), encoding, all };
  };
  const short = await look(bytes, HEAD_LENGTH);
  const isOneLineOfJson = /^\s*\{[^\n]*$/.test(short.head);
  return isOneLineOfJson ? look(short.all, LONG_HEAD_LENGTH) : short;
}

function describeBinary(head: string): string {
  if (!head.startsWith('PK')) {
    return 'this is binary data, and Referent reads text. Save a spreadsheet as CSV in UTF-8; for UTF-16 without a byte-order mark, name the encoding';
  }
  return /\bxl\/|opendocument\.spreadsheet/.test(head)
    ? 'this is a spreadsheet, and Referent reads text. Save the sheet as CSV in UTF-8'
    : 'this is a ZIP archive, and Referent reads text. Unpack it, or save a spreadsheet as CSV in UTF-8';
}

/**
 * Closing the result closes `bytes` too, even before the first chunk, which a generator would not
 * do.
 */
function decode(name: string, bytes: AsyncIterable<Buffer>, encoding: string) {
  const chunks = decodeChunks(name, bytes, encoding);
  const closable: AsyncIterableIterator<string> = {
    [Symbol.asyncIterator]: () => closable,
    next: () => chunks.next(),
    return: async () => {
      await bytes[Symbol.asyncIterator]().return?.();
      return chunks.return(undefined);
    },
  };
  return closable;
}

async function* decodeChunks(name: string, bytes: AsyncIterable<Buffer>, encoding: string) {
  const decoder = createDecoder(encoding);
  let line = 1;
  try {
    for await (const chunk of bytes) {
      const text = decoder.write(chunk);
      line += countLineFeeds(text);
      yield* unlessEmpty(text);
    }
    yield* unlessEmpty(decoder.end());
  } catch (error) {
    throw error instanceof UndecodableError
      ? new InputError(name, line + error.linesBefore, undecodableMessage(encoding))
      : error;
  }
}

function undecodableMessage(encoding: string): string {
  return (
    `this is not valid ${encoding}. Save the file as UTF-8, or name its encoding, such as windows-1252: ` +
    'with --encoding, or as "encoding" in referent.json for texts and knowledge bases'
  );
}

function unlessEmpty(text: string): string[] {
  return text ? [text] : [];
}

async function* unzip(name: string, bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    const { first, all } = await peek(bytes, 2);
    const isGzip = Buffer.concat(first).subarray(0, 2).toString('hex') === '1f8b';
    yield* isGzip ? gunzip(all) : all;
  } catch (error) {
    throw fileError(name, error);
  }
}

async function* gunzip(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const stream = createGunzip();
  let unpacked = 0;
  // A failure destroys the stream, and so reaches the reader without the callback's help.
  pipeline(Readable.from(bytes), stream, () => {});
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    unpacked += chunk.length;
    if (unpacked > Math.max(FREELY_UNPACKED_BYTES, MAX_UNPACK_RATIO * stream.bytesWritten)) {
      throw new Error(UNPACKS_TOO_FAR_MESSAGE);
    }
    yield chunk;
  }
}

/**
 * Reads at least `length` units ahead. Returns those chunks, and the whole stream from its start.
 */
async function peek<Chunk extends { length: number }>(
  chunks: AsyncIterable<Chunk>,
  length: number,
): Promise<{ first: Chunk[]; all: AsyncIterable<Chunk> }> {
  const source = chunks[Symbol.asyncIterator]();
  const first: Chunk[] = [];
  for (let total = 0; total < length;) {
    const next = await source.next();
    if (next.done) {
      break;
    }
    first.push(next.value);
    total += next.value.length;
  }
  let replayed = 0;
  const all: AsyncIterableIterator<Chunk> = {
    [Symbol.asyncIterator]: () => all,
    next: () =>
      replayed < first.length ? Promise.resolve({ value: first[replayed++] }) : source.next(),
    return: async () => (await source.return?.()) ?? { done: true, value: undefined },
  };
  return { first, all };
}
