import { Kind } from './characters';
import { foldAt, kindAt, SEPARATOR, simpleFolds, UNUSUAL } from './foldTable';
import { hashUnit, hashUnits } from '../util/hash';
import type { Span } from './span';

/**
 * Folded words by their hashes; a newcomer takes the place. A word that comes again is then the
 * very same string, which costs nothing to make and little to look up in a map.
 */
const recentWords = new Array<string>(0x4000).fill('');
const LONGEST_RECENT_WORD = 40;

/**
 * Walks over the words of a text and folds each. `start` and `end` are the map back to the source.
 * For most words it makes no string and no object.
 */
export class WordReader {
  start = 0;
  end = 0;
  /** Of the folded word. */
  hash = 0;
  /** The folded word, unless all of its characters have `simpleFolds`. */
  private unusual: string | undefined;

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
    let start = this.end;
    while (start < to && simpleFolds[text.charCodeAt(start)] === SEPARATOR) {
      start++;
    }
    // Nearly every word is simple letters between separators.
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
    // Not a slice, which would keep the whole text in memory for as long as the word.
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

  /** The slow way, which knows every kind of character. */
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

/** Cuts it to the 30 bits that V8 stores without an allocation. */
function finishHash(hash: number): number {
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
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
  const kind = kindAt(word.codePointAt(0) ?? 0);
  return kind === Kind.single || kind === Kind.leading;
}

/** The form in which labels and text are compared: "Sjögren’s  Syndrome" is "sjogren s syndrome". */
export function keyOf(text: string): string {
  // ASCII without "#" and "+". Most labels are, and compiling asks for millions of keys.
  if (/^[ -"$-*,-~]*$/.test(text)) {
    // A lone space, the usual gap, is left where it is.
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
