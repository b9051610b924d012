import { Kind } from './characters';
import { foldAt, kindAt, SEPARATOR, simpleFolds, UNUSUAL } from './foldTable';
import { hashUnit, hashUnits } from '../util/hash';
import type { Span } from './span';

/**
 * A direct-mapped cache of folded words, indexed by hash. Reusing one string for a repeated word
 * saves an allocation and speeds up map lookups.
 */
const recentWords = new Array<string>(0x4000).fill('');
const LONGEST_RECENT_WORD = 40;

/**
 * A tokeniser that steps through the words of a text and folds their case and accents. `start` and
 * `end` are the current word's offsets in the text. Most words cause no allocation.
 */
export class WordReader {
  start = 0;
  end = 0;
  /** The hash of the current folded word. */
  hash = 0;
  /** The current folded word if the slow path read it, and otherwise undefined. */
  private unusual: string | undefined;

  constructor(
    private readonly text: string,
    from = 0,
    private readonly to = text.length,
  ) {
    this.end = from;
  }

  /** Advances to the next word. Returns false at the end of the text. */
  next(): boolean {
    const { text, to } = this;
    let start = this.end;
    while (start < to && simpleFolds[text.charCodeAt(start)] === SEPARATOR) {
      start++;
    }
    // The fast path: nearly every word consists of characters that are in `simpleFolds`.
    let hash = 0;
    let end = start;
    for (; end < to; end++) {
      const folded = simpleFolds[text.charCodeAt(end)];
      if (folded === SEPARATOR) {
        break;
      }
      if (folded === UNUSUAL) {
        return this.readAnyWord(start);
      }
      hash = hashUnit(hash, folded);
    }
    this.end = end;
    if (end === start) {
      return false;
    }
    this.start = start;
    this.hash = finishHash(hash);
    this.unusual = undefined;
    return true;
  }

  folded(): string {
    if (this.unusual !== undefined) {
      return this.unusual;
    }
    const place = this.hash & (recentWords.length - 1);
    const recent = recentWords[place];
    if (this.foldsTo(recent)) {
      return recent;
    }
    // Built by hand, because a slice would keep the whole text in memory as long as the word lives.
    let word = '';
    for (let index = this.start; index < this.end; index++) {
      word += String.fromCharCode(simpleFolds[this.text.charCodeAt(index)]);
    }
    if (word.length <= LONGEST_RECENT_WORD) {
      recentWords[place] = word;
    }
    return word;
  }

  /** Like `folded() === word`, without making a string. */
  foldsTo(word: string): boolean {
    const { text, start, unusual } = this;
    if (unusual !== undefined) {
      return unusual === word;
    }
    if (this.end - start !== word.length) {
      return false;
    }
    for (let index = 0; index < word.length; index++) {
      if (simpleFolds[text.charCodeAt(start + index)] !== word.charCodeAt(index)) {
        return false;
      }
    }
    return true;
  }

  /** The slow path, which handles every kind of character. */
  private readAnyWord(from: number): boolean {
    const { text, to } = this;
    let word = '';
    let wordKind = 0;
    let index = from;
    while (index < to) {
      const codePoint = text.codePointAt(index) as number;
      const kind = kindAt(codePoint);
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
        word += foldAt(codePoint);
      }
      index += codePoint > 0xffff ? 2 : 1;
    }
    this.end = index;
    this.hash = finishHash(hashUnits(word));
    this.unusual = word;
    return wordKind !== 0;
  }
}

/** Truncates a hash to 30 bits, which V8 stores without an allocation. */
function finishHash(hash: number): number {
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

export interface Word extends Span {
  folded: string;
}

/** Tokenises a range of a text. Hot paths use `WordReader`, which allocates less. */
export function wordsOf(text: string, from = 0, to = text.length): Word[] {
  const words: Word[] = [];
  const reader = new WordReader(text, from, to);
  while (reader.next()) {
    words.push({ start: reader.start, end: reader.end, folded: reader.folded() });
  }
  return words;
}

/** The separator between two folded words in a key: a space, except in scripts without spaces. */
export function jointBetween(left: string, right: string): string {
  return left === '' || standsAlone(left) || standsAlone(right) ? '' : ' ';
}

function standsAlone(word: string): boolean {
  const kind = kindAt(word.codePointAt(0) ?? 0);
  return kind === Kind.single || kind === Kind.leading;
}

/**
 * The lookup key by which labels and text are compared: the folded words, without punctuation.
 * "Sjögren’s Syndrome" becomes "sjogren s syndrome".
 */
export function keyOf(text: string): string {
  // A fast path for ASCII without "#" and "+". It covers most of the millions of labels.
  if (/^[ -"$-*,-~]*$/.test(text)) {
    // The regex skips single spaces, which need no replacement.
    return text
      .toLowerCase()
      .replace(/[^a-z0-9]{2,}|[^a-z0-9 ]/g, ' ')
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
