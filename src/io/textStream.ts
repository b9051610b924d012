// Decodes a stream of bytes, and reads ahead so that its format can be detected.
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import {
  decodeChunks,
  decodeLeniently,
  encodingOf,
  isKnownEncoding,
  startsWithByteOrderMark,
} from './decode';
import { sum } from '../util/collections';
import { mayUnpackTo, unpacksTooFarMessage } from '../util/limits';
import { fileError, InputError } from '../util/problems';

const HEAD_LENGTH = 64 * 1024;
/** In JSON Lines, a long first text may come before the keys that identify the format. */
const LONG_HEAD_LENGTH = 4 * 1024 * 1024;

export interface TextStream {
  /** Decoded leniently, so that the format of a file in another encoding is still detected. */
  head: string;
  encoding: string;
  hasByteOrderMark: boolean;
  /** Starts with the head again. */
  content: AsyncIterable<string>;
  close(): Promise<unknown>;
}

/** Binary data is refused at once, and undecodable bytes when they are read. */
export async function openTextStream(
  name: string,
  bytes: AsyncIterable<Buffer>,
  namedEncoding: string | undefined,
  packedSize = Infinity,
): Promise<TextStream> {
  if (namedEncoding !== undefined && !isKnownEncoding(namedEncoding)) {
    throw new InputError(name, undefined, `"${namedEncoding}" is not the name of an encoding`);
  }
  const source = new Peekable(unzip(name, bytes, packedSize));
  const start = await source.peek(HEAD_LENGTH);
  const encoding = encodingOf(start, namedEncoding);
  const short = decodeLeniently(start, encoding);
  const isOneLineOfJson = /^\s*\{[^\n]*$/.test(short);
  const head = isOneLineOfJson
    ? decodeLeniently(await source.peek(LONG_HEAD_LENGTH), encoding)
    : short;
  if (head.includes('\0')) {
    await source.return();
    throw new InputError(name, undefined, describeBinary(head));
  }
  const hasByteOrderMark = startsWithByteOrderMark(start);
  return {
    head,
    encoding,
    hasByteOrderMark,
    content: decodeChunks(name, source, encoding),
    close: () => source.return(),
  };
}

function describeBinary(head: string): string {
  if (/^BZh\d1AY&SY/.test(head)) {
    return 'this is packed with bzip2; unpack it, or use the .gz file if there is one';
  }
  if (/\0ustar(\0| {2})/.test(head.slice(0, 512))) {
    return 'this is a tar archive; unpack it, or use the .zip file if there is one';
  }
  return head.startsWith('PK')
    ? 'this is a ZIP archive or a workbook, which cannot be piped or gzipped; name the file itself'
    : 'this is binary data, and Referent reads text. Save a spreadsheet as .xlsx without a password, or as CSV; for UTF-16 without a byte-order mark, name the encoding';
}

async function* unzip(
  name: string,
  bytes: AsyncIterable<Buffer>,
  packedSize: number,
): AsyncGenerator<Buffer> {
  try {
    const source = new Peekable(bytes);
    const isGzip = (await source.peek(2)).toString('hex', 0, 2) === '1f8b';
    yield* isGzip ? gunzip(source, packedSize) : source;
  } catch (error) {
    throw fileError(name, error);
  }
}

async function* gunzip(bytes: AsyncIterable<Buffer>, packedSize: number): AsyncGenerator<Buffer> {
  const stream = createGunzip();
  let unpacked = 0;
  // A failure destroys the stream, and so reaches the reader without the callback's help.
  pipeline(Readable.from(bytes), stream, () => {});
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    unpacked += chunk.length;
    if (unpacked > mayUnpackTo(Math.min(packedSize, stream.bytesWritten))) {
      throw new Error(unpacksTooFarMessage('gzip file', unpacked));
    }
    yield chunk;
  }
}

/** A stream whose start can be looked at before it is read. */
export class Peekable implements AsyncIterableIterator<Buffer> {
  private readonly peeked: Buffer[] = [];
  private readonly rest: AsyncIterator<Buffer>;

  constructor(chunks: AsyncIterable<Buffer>) {
    this.rest = chunks[Symbol.asyncIterator]();
  }

  /** Returns at least `length` bytes, if the stream has so many. */
  async peek(length: number): Promise<Buffer> {
    for (let total = sum(this.peeked.map((chunk) => chunk.length)); total < length;) {
      const next = await this.rest.next();
      if (next.done) {
        break;
      }
      this.peeked.push(next.value);
      total += next.value.length;
    }
    return Buffer.concat(this.peeked);
  }

  async next(): Promise<IteratorResult<Buffer>> {
    const value = this.peeked.shift();
    return value ? { value } : this.rest.next();
  }

  async return(): Promise<IteratorResult<Buffer>> {
    return (await this.rest.return?.()) ?? { done: true, value: undefined };
  }

  [Symbol.asyncIterator]() {
    return this;
  }
}
