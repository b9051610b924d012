import { foldCharacter, Kind, kindOf } from './characters';
import type { Span } from './span';

// Asking Unicode about a character is slow, so the answers are kept, filled in on first use.
const kinds = new Uint8Array(0x110000);
/** The folded character where that is one code unit; otherwise 0, and it is in `longFolds`. */
const shortFolds = new Uint16Array(0x10000);
const longFolds = new Map<number, string>();

function learn(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  const folded = foldCharacter(character);
  if (folded.length === 1 && codePoint <= 0xffff) {
    shortFolds[codePoint] = folded.charCodeAt(0);
  } else {
    longFolds.set(codePoint, folded);
  }
  kinds[codePoint] = kindOf(character);
  return kinds[codePoint];
}

/**
 * Walks over the words of a text and folds each. `start` and `end` are the map back to the source.
 * It makes no string and no object, as matching spends most of its time here.
 */
export class WordReader {
  start = 0;
  end: number;
  /** The folded word is the first `length` of these code units. */
  units = new Uint16Array(64);
  length = 0;

  constructor(
    private readonly text: string,
    from = 0,
    private readonly to = text.length,
  ) {
    this.end = from;
  }

  /** Moves to the next word, if there is one. */
  next(): boolean {
    const { text, to } = this;
    let wordKind = 0;
    let index = this.end;
    this.length = 0;
    while (index < to) {
      const codePoint = text.codePointAt(index) as number;
      const kind = kinds[codePoint] || learn(codePoint);
      if (wordKind === 0) {
        if (kind !== Kind.separator && kind !== Kind.mark) {
          wordKind = kind;
          this.start = index;
        }
      } else if (wordKind === Kind.leading && kind === Kind.single) {
        wordKind = kind;
      } else if (kind !== Kind.mark && (kind !== wordKind || kind === Kind.single)) {
        break;
      }
      if (wordKind !== 0) {
        this.append(codePoint);
      }
      index += codePoint > 0xffff ? 2 : 1;
    }
    this.end = index;
    return wordKind !== 0;
  }

  folded(): string {
    let word = '';
    for (let index = 0; index < this.length; index++) {
      word += String.fromCharCode(this.units[index]);
    }
    return word;
  }

  private append(codePoint: number): void {
    // No character folds to more than 18 units.
    if (this.length + 18 > this.units.length) {
      const larger = new Uint16Array(2 * this.units.length);
      larger.set(this.units);
      this.units = larger;
    }
    const unit = codePoint > 0xffff ? 0 : shortFolds[codePoint];
    if (unit !== 0) {
      this.units[this.length++] = unit;
      return;
    }
    const folded = longFolds.get(codePoint) ?? '';
    for (let index = 0; index < folded.length; index++) {
      this.units[this.length++] = folded.charCodeAt(index);
    }
  }
}

export interface Word extends Span {
  folded: string;
}

export function wordsOf(text: string, from = 0, to = text.length): Word[] {
  const words: Word[] = [];
  const reader = new WordReader(text, from, to);
  while (reader.next()) {
    words.push({ start: reader.start, end: reader.end, folded: reader.folded() });
  }
  return words;
}

/** What stands between two folded words in a key: a space, unless one needs none. */
export function jointBetween(left: string, right: string): string {
  return left === '' || standsAlone(left) || standsAlone(right) ? '' : ' ';
}

function standsAlone(word: string): boolean {
  const codePoint = word.codePointAt(0) ?? 0;
  const kind = kinds[codePoint] || learn(codePoint);
  return kind === Kind.single || kind === Kind.leading;
}

/** The form in which labels and text are compared: "Sjögren’s  Syndrome" is "sjogren s syndrome". */
export function keyOf(text: string): string {
  if (/^[ -"$-*,-~]*$/.test(text)) {
    // ASCII without "#" and "+". Most labels are, and compiling asks for millions of keys.
    return text
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, ' ')
      .trim();
  }
  let key = '';
  let previous = '';
  for (const { folded } of wordsOf(text)) {
    key += jointBetween(previous, folded) + folded;
    previous = folded;
  }
  return key;
}
