import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import iconv from 'iconv-lite';

export interface Decoder {
  /** Throws `UndecodableError`. */
  write(bytes: Buffer): string;
  end(): string;
}

/**
 * Bytes that are invalid in the encoding. `linesBefore` counts the line breaks before them in the
 * last `write`.
 */
export class UndecodableError extends Error {
  constructor(readonly linesBefore: number) {
    super('these bytes are not text in this encoding');
  }
}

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

/** A byte-order mark never reaches the text. */
export function createDecoder(encoding: string): Decoder {
  return isUnicode(encoding) ? unicodeDecoder(encoding) : legacyDecoder(encoding);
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

function unicodeDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decode = (bytes: Buffer, stream: boolean) => {
    try {
      return decoder.decode(bytes, { stream });
    } catch {
      // The bytes may start with the rest of a character that the last write began.
      throw faultIn(decodeLeniently(bytes, encoding).replace(/^\ufffd{1,3}/, ''));
    }
  };
  return { write: (bytes) => decode(bytes, true), end: () => decode(Buffer.alloc(0), false) };
}

/** Node's own decoder turns the euro sign and curly quotes of Windows-1252 into control characters. */
function legacyDecoder(encoding: string): Decoder {
  const decoder = iconv.getDecoder(encoding);
  const checked = (text = '') => {
    if (text.includes(REPLACEMENT)) {
      throw faultIn(text);
    }
    return text;
  };
  return { write: (bytes) => checked(decoder.write(bytes)), end: () => checked(decoder.end()) };
}

function faultIn(text: string): UndecodableError {
  return new UndecodableError(countLineFeeds(text.slice(0, text.indexOf(REPLACEMENT) + 1)));
}

export function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
    count++;
  }
  return count;
}
