import { plainLetters } from '../text/characters';
import type { Span } from '../text/span';
import { unitAt } from '../util/strings';
import { tokensIn, type Token } from './tokens';

/** An abbreviation that a text defines, as in "myotonic dystrophy (DM)". */
export interface Definition {
  short: string;
  long: Span;
  /** Every whole-word occurrence of the short form or its plural. */
  uses: Span[];
}

/** Text in brackets, up to an optional remark: "(DM; see below)". */
const BRACKETED = /[([]\s*([^()[\];,]{2,80}?)\s*[;,)\]]/g;
const SHORT_FORM = /^(?=.*\p{Lu})[\p{L}\p{N}][\p{L}\p{N}+/.\- ]{1,9}$/u;

/** The most tokens in a short form. "A-T" has two. */
const MAX_SHORT_WORDS = 3;
/** The longest occurrence in code units: ten surrogate pairs and a plural "s". */
const MAX_USE_LENGTH = 21;

/**
 * Finds abbreviation definitions by the Schwartz-Hearst algorithm (2003). If a short form is
 * defined twice, the first definition is used.
 */
export function findDefinitions(text: string, tokens: Token[]): Definition[] {
  const byShort = new Map<string, Definition>();
  for (const { 0: whole, 1: inside, index } of bracketsAmong(text, tokens)) {
    const start = index + whole.indexOf(inside);
    const [from, to] = tokensIn(tokens, { start, end: start + inside.length });
    if (from === to || tokens[from].gap === undefined) {
      continue;
    }
    const isShortInside = isShortForm(inside);
    const before = tokens[from - 1];
    const written = isShortInside ? inside : text.slice(before.start, before.end);
    if (!isShortInside && !isShortForm(written)) {
      continue;
    }
    const short = written.replace(/(?<=\p{Lu}{2})s$/u, '');
    const words = isShortInside ? wordsBefore(tokens, from, short) : tokens.slice(from, to);
    const long = byShort.has(short) ? undefined : longFormIn(words, short);
    if (long && long.end - long.start > written.length && (isShortInside || long.start === start)) {
      byShort.set(short, { short, long, uses: [] });
    }
  }
  findUses(text, tokens, byShort);
  return [...byShort.values()];
}

/** Searches only the range of the tokens, which may be a small part of the text. */
function bracketsAmong(text: string, tokens: Token[]): RegExpExecArray[] {
  const found: RegExpExecArray[] = [];
  const end = tokens.at(-1)?.end ?? 0;
  BRACKETED.lastIndex = tokens.at(0)?.start ?? text.length;
  for (let match = BRACKETED.exec(text); match && match.index < end; match = BRACKETED.exec(text)) {
    found.push(match);
  }
  return found;
}

function isShortForm(text: string): boolean {
  // Lower-case words beside a space indicate a remark, as in "(Figure two)".
  if (!SHORT_FORM.test(text) || / \p{Ll}|\p{Ll}{3} /u.test(text)) {
    return false;
  }
  return 2 * (text.match(/\p{L}/gu)?.length ?? 0) >= text.length;
}

function wordsBefore(tokens: Token[], end: number, short: string): Token[] {
  const { length } = plainLetters(short);
  const words = tokens.slice(Math.max(0, end - Math.min(length + 5, 2 * length)), end);
  return words.slice(
    Math.max(
      0,
      words.findLastIndex(({ gap }) => gap === undefined),
    ),
  );
}

/**
 * The shortest suffix of `words` that has the short form's letters in order, the first starting a
 * word.
 */
function longFormIn(words: Token[], short: string): Span | undefined {
  const letters = Array.from(plainLetters(short).toLowerCase());
  const spanFrom = (first: number) => ({
    start: words[first].start,
    end: words[words.length - 1].end,
  });
  // Initials are tried first and in any order, as many abbreviations follow another language's word
  // order.
  const initials = words.slice(-letters.length).map(({ folded }) => folded[0]);
  const mayBeInitials = initials.every((initial) => letters.includes(initial));
  if (mayBeInitials && initials.toSorted().join() === letters.toSorted().join()) {
    return spanFrom(words.length - letters.length);
  }
  let wanted = letters.length - 1;
  for (let word = words.length - 1; word >= 0; word--) {
    const { folded } = words[word];
    for (let place = folded.length - 1; place >= 0; place--) {
      if (folded[place] === letters[wanted] && (wanted > 0 || place === 0) && wanted-- === 0) {
        return spanFrom(word);
      }
    }
  }
  return undefined;
}

function findUses(text: string, tokens: Token[], byShort: Map<string, Definition>): void {
  // Filters by first character: most short forms start with a capital, and most words do not.
  const initials = new Set([...byShort.keys()].map((short) => short.charCodeAt(0)));
  const highest = Math.max(...initials);
  for (let first = 0; first < tokens.length && initials.size > 0; first++) {
    const { start } = tokens[first];
    const initial = unitAt(text, start);
    if (initial > highest || !initials.has(initial)) {
      continue;
    }
    for (let last = first; last < Math.min(first + MAX_SHORT_WORDS, tokens.length); last++) {
      const { end } = tokens[last];
      if (end - start > MAX_USE_LENGTH) {
        break;
      }
      const written = text.slice(start, end);
      const singular = written.endsWith('s') ? byShort.get(written.slice(0, -1)) : undefined;
      (byShort.get(written) ?? singular)?.uses.push({ start, end });
    }
  }
}
