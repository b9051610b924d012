import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import iconv from 'iconv-lite';
import { InputError } from '../util/problems';

const REPLACEMENT = '\ufffd';

export function isKnownEncoding(name: string): boolean {
  return isUtf8Name(name) || iconv.encodingExists(name);
}

/** VS Code also has "utf8bom". */
export function isUtf8Name(name: string): boolean {
  return /^utf-?8(bom)?$/i.test(name);
}

/** As in the editor, a byte-order mark wins over the encoding that was named. */
export function encodingOf(start: Uint8Array, named = 'UTF-8'): string {
  return getBOMEncoding(start)?.toUpperCase() ?? (isUtf8Name(named) ? 'UTF-8' : named);
}

export function startsWithByteOrderMark(start: Uint8Array): boolean {
  return Boolean(getBOMEncoding(start));
}

/** Returns UTF-8 as the string that it is, which every writer takes. */
export function encode(text: string, encoding = 'UTF-8'): string | Buffer {
  return isUtf8Name(encoding) ? text : iconv.encode(text, encoding);
}

/** For a first look at a file: bytes that do not decode become U+FFFD, and a cut character is left out. */
export function decodeLeniently(bytes: Buffer, encoding: string): string {
  return isUnicode(encoding)
    ? new TextDecoder(encoding).decode(bytes, { stream: true })
    : iconv.getDecoder(encoding).write(bytes);
}

function isUnicode(encoding: string): boolean {
  return /^utf-(8|16[lb]e)$/i.test(encoding);
}

/** Throws an `InputError` with the line of the first invalid bytes. A byte-order mark never reaches the text. */
export async function* decodeChunks(name: string, chunks: AsyncIterable<Buffer>, encoding: string) {
  let line = 1;
  const refuse = (damaged: string) => {
    const linesBefore = countLineFeeds(damaged.slice(0, damaged.indexOf(REPLACEMENT) + 1));
    throw new InputError(name, line + linesBefore, undecodableMessage(encoding));
  };
  const decode = (isUnicode(encoding) ? unicodeDecoder : legacyDecoder)(encoding, refuse);
  for await (const chunk of chunks) {
    const text = decode(chunk);
    line += countLineFeeds(text);
    yield* text ? [text] : [];
  }
  const rest = decode();
  yield* rest ? [rest] : [];
}

/** Decodes the next bytes. Without bytes, ends the text. */
type Decode = (bytes?: Buffer) => string;

/** Gets a piece of text that has U+FFFD for its invalid bytes, and throws. */
type Refuse = (damaged: string) => never;

function unicodeDecoder(encoding: string, refuse: Refuse): Decode {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes) => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      // The bytes may start with the rest of a character that the last chunk began.
      return refuse(bytes ? decodeLeniently(bytes, encoding).replace(/^\ufffd{1,3}/, '') : '');
    }
  };
}

/** Node's own decoder turns the euro sign and curly quotes of Windows-1252 into control characters. */
function legacyDecoder(encoding: string, refuse: Refuse): Decode {
  const decoder = iconv.getDecoder(encoding);
  return (bytes) => {
    const text = (bytes ? decoder.write(bytes) : decoder.end()) ?? '';
    return text.includes(REPLACEMENT) ? refuse(text) : text;
  };
}

function undecodableMessage(encoding: string): string {
  return (
    `this is not valid ${encoding}. Save the file as UTF-8, or name its encoding, such as windows-1252: ` +
    'with --encoding, or as "encoding" in referent.json for texts and knowledge bases'
  );
}

function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
    count++;
  }
  return count;
}
