import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const LINE_FEED = 0x0a;
/** A longer line is judged in pieces, so that it need not be held whole. */
const MAX_HELD_BYTES = 1024 * 1024;

export function isKnownEncoding(name: string): boolean {
  return iconv.encodingExists(name);
}

/**
 * Chooses a decoder for a file that starts with `head`. A byte-order mark wins over `encoding`, and
 * never reaches the text. `onGuess` hears of the first line that had to be read as Windows-1252.
 */
export function createDecoder(
  head: Buffer,
  encoding: string | undefined,
  onGuess: (line: number) => void,
): Decoder {
  const known = markedEncoding(head) ?? encoding ?? unmarkedUtf16(head) ?? declaredEncoding(head);
  return known === undefined ? new GuessingDecoder(onGuess) : iconv.getDecoder(known);
}

function markedEncoding(head: Buffer): string | undefined {
  const start = head.subarray(0, 4).toString('hex');
  const marks = [
    ['efbbbf', 'utf8'],
    ['fffe0000', 'utf32le'],
    ['0000feff', 'utf32be'],
    ['fffe', 'utf16le'],
    ['feff', 'utf16be'],
  ];
  return marks.find(([mark]) => start.startsWith(mark))?.[1];
}

/** In UTF-16 every ASCII character has a zero byte, always on the same side. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const sample = head.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, index) => {
    zeros[index % 2] += byte === 0 ? 1 : 0;
  });
  const [even, odd] = zeros;
  if (Math.max(even, odd) < sample.length / 8 || Math.min(even, odd) > sample.length / 50) {
    return undefined;
  }
  return odd > even ? 'utf16le' : 'utf16be';
}

/** A legacy encoding that an XML or HTML file names for itself. */
function declaredEncoding(head: Buffer): string | undefined {
  const start = head.subarray(0, 1024).toString('latin1');
  const declaration =
    /^\s*<\?xml[^>]*encoding=["']([\w-]+)|^\s*<[^]*<meta[^>]*charset=["']?([\w-]+)/i;
  const [, inXml, inHtml] = declaration.exec(start) ?? [];
  const name = inXml ?? inHtml;
  return name && !/^utf/i.test(name) && isKnownEncoding(name) ? name : undefined;
}

/** In UTF-8, a character's further bytes all start with the bits 10. */
function lastCharacterStart(bytes: Buffer): number {
  const start = bytes.findLastIndex((byte) => (byte & 0xc0) !== 0x80);
  return start < 0 ? bytes.length : start;
}

/** Reads UTF-8, and Windows-1252 for lines that are not: patched-together files hold both. */
class GuessingDecoder implements Decoder {
  private unfinishedLine: Buffer[] = [];
  private heldBytes = 0;
  private linesDone = 0;
  private hasGuessed = false;

  constructor(private readonly onGuess: (line: number) => void) {}

  write(bytes: Buffer): string {
    const isFull = this.heldBytes > MAX_HELD_BYTES;
    const cut = bytes.lastIndexOf(LINE_FEED) + 1 || (isFull ? lastCharacterStart(bytes) : 0);
    if (cut === 0) {
      this.unfinishedLine.push(bytes);
      this.heldBytes += bytes.length;
      return '';
    }
    const block = Buffer.concat([...this.unfinishedLine, bytes.subarray(0, cut)]);
    this.unfinishedLine = [bytes.subarray(cut)];
    this.heldBytes = bytes.length - cut;
    return this.decodeLines(block);
  }

  end(): string {
    return this.decodeLines(Buffer.concat(this.unfinishedLine));
  }

  private decodeLines(block: Buffer): string {
    const allUtf8 = isUtf8(block);
    let text = allUtf8 ? block.toString('utf8') : '';
    for (let start = 0; start < block.length;) {
      const end = block.indexOf(LINE_FEED, start) + 1 || block.length;
      if (!allUtf8) {
        text += this.decodeLine(block.subarray(start, end));
      }
      this.linesDone += block[end - 1] === LINE_FEED ? 1 : 0;
      start = end;
    }
    return text;
  }

  private decodeLine(line: Buffer): string {
    if (isUtf8(line)) {
      return line.toString('utf8');
    }
    if (!this.hasGuessed) {
      this.hasGuessed = true;
      this.onGuess(this.linesDone + 1);
    }
    // Node's own TextDecoder turns the euro sign and curly quotes into control characters.
    return iconv.decode(line, 'windows-1252');
  }
}
