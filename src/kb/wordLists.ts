import { MEMORY_LIMITS, NumberSpool } from '../io/spool';
import { wordsOf } from '../text/words';
import { NumberReader, type TextReader } from './stored';
import { TextSet, type TextList } from './textList';

const SPACE = 0x20;
/** Follows the last word's end. */
const MAX_END = 2 ** 30;
const LISTS_READ_AT_ONCE = 4096;

/** Gets a text's words as the numbers from `from` up to `to`, which are valid only during the call. */
type VisitWords = (text: number, words: Uint32Array, from: number, to: number) => void;

/**
 * Texts as lists of numbered, folded words. Indexes that are built from these do their work on a
 * word, such as hashing or stemming, once instead of at each of its occurrences.
 */
export class WordLists {
  /** The distinct words, by their numbers. */
  readonly words: TextList;
  /** The words of text `i` lie between `starts[i]` and `starts[i + 1]`. */
  readonly starts: Uint32Array;
  private readonly numbers = new NumberSpool(MEMORY_LIMITS.oftenRead);

  /** A text that is not wanted gets no words. */
  constructor(texts: TextReader, isWanted: (text: number) => boolean = () => true) {
    const splitter = new WordSplitter();
    this.starts = new Uint32Array(texts.count + 1);
    texts.forEach((text, bytes, from, to) => {
      if (isWanted(text)) {
        const count = splitter.split(bytes, from, to);
        for (let word = 0; word < count; word++) {
          this.numbers.push(splitter.numbers[word]);
        }
      }
      this.starts[text + 1] = this.numbers.length;
    });
    this.words = splitter.words.intoList();
  }

  get count(): number {
    return this.starts.length - 1;
  }

  forEach(visit: VisitWords): void {
    const { starts, count } = this;
    const reader = new NumberReader(this.numbers);
    for (let first = 0; first < count; first += LISTS_READ_AT_ONCE) {
      const end = Math.min(first + LISTS_READ_AT_ONCE, count);
      const base = starts[first];
      const words = reader.range(base, starts[end]);
      for (let text = first; text < end; text++) {
        visit(text, words, starts[text] - base, starts[text + 1] - base);
      }
    }
  }

  /** The words of all texts in one array. */
  load(): Uint32Array {
    return this.numbers.load();
  }

  discard(): void {
    this.numbers.discard();
  }
}

/** Numbers the words of texts. A sorted key mostly starts as the one before, whose words are reused. */
class WordSplitter {
  readonly words = new TextSet();
  /** The numbers of the last text's words. */
  numbers: number[] = [];
  /** If that text is plain: its bytes, and how many of them lie before each word's end. */
  private last?: Buffer;
  private lastFrom = 0;
  private lastTo = 0;
  private readonly ends: number[] = [];

  /** Returns the number of words. `bytes` must not change as long as it is the same object. */
  split(bytes: Buffer, from: number, to: number): number {
    const { numbers, ends } = this;
    const shared = this.sharedLength(bytes, from, to);
    this.last = isPlain(bytes, from + shared, to) ? bytes : undefined;
    this.lastFrom = from;
    this.lastTo = to;
    if (!this.last) {
      const words = wordsOf(bytes.toString('utf8', from, to));
      this.numbers = words.map(({ folded }) => this.words.add(folded));
      return words.length;
    }
    let count = 0;
    while (ends[count] < shared) {
      count++;
    }
    for (
      let start = count > 0 ? from + ends[count - 1] : from, end = start;
      start < to;
      start = ++end
    ) {
      while (end < to && bytes[end] !== SPACE) {
        end++;
      }
      if (end > start) {
        numbers[count] = this.words.addBytes(bytes, start, end);
        ends[count++] = end - from;
      }
    }
    ends[count] = MAX_END;
    return count;
  }

  private sharedLength(bytes: Buffer, from: number, to: number): number {
    const { lastFrom } = this;
    const most = bytes === this.last ? Math.min(to - from, this.lastTo - lastFrom) : 0;
    let length = 0;
    while (length < most && bytes[from + length] === bytes[lastFrom + length]) {
      length++;
    }
    return length;
  }
}

const PLAIN_BYTES = new Uint8Array(256).map((_, byte) =>
  Number(/[a-z0-9 ]/.test(String.fromCharCode(byte))),
);

/** Whether a text is folded already and can be split at its spaces, as nearly all keys can. */
function isPlain(bytes: Buffer, from: number, to: number): boolean {
  let plain = 1;
  for (let byte = from; byte < to; byte++) {
    plain &= PLAIN_BYTES[bytes[byte]];
  }
  return plain === 1;
}
