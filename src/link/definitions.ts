import { plainLetters } from '../text/characters';
import type { Span } from '../text/span';
import { wordsOf, type Word } from '../text/words';
import { unitAt } from '../util/strings';
import { tokensIn, type Token } from './tokens';

/** An abbreviation that a text defines, as in "myotonic dystrophy (DM)". */
export interface Definition {
  short: string;
  long: Span;
  /** Every whole-word occurrence of the short form or its plural. */
  uses: Span[];
}

/** Words that announce a short form, as in "(hereafter referred to as the X)". */
const ANNOUNCEMENT =
  'here(?:in)?after|henceforth|abbreviated|abbr\\.|referred to|(?:also )?(?:known|called|termed)|' +
  'im folgenden|nachfolgend|kurz|ci-après|en adelante';
const FILLERS = '(?:[\\s,:]+(?:referred|to|as|simply|called|termed|the|der|die|das|la|le|el)\\b)*';
const LEAD_IN = `(?:(?:${ANNOUNCEMENT})${FILLERS}|or|the|i\\.e\\.)[\\s,:]+`;
/**
 * Text in brackets, up to an optional remark, as in "(DM; see below)". Or one word that is announced
 * after a comma.
 */
const BRACKETED = new RegExp(
  `[([]\\s*(?:${LEAD_IN})?([^()[\\];,]{2,80}?)\\s*[;,)\\]]|` +
    `,\\s(?:${ANNOUNCEMENT})${FILLERS}[\\s:]+([^\\s,;()]{2,20})`,
  'gi',
);
const QUOTES = /^["'“‘„‚«‹»]\s*|\s*["'”’“‘»›«]$/g;
const SHORT_FORM = /^(?=.*\p{Lu})[\p{L}\p{N}][\p{L}\p{N}+/\- ]{1,9}$/u;
/** A year or another number that follows the letters, as in "HDA 2031". */
const NUMBER_AT_END = /(?<=\p{Lu}{2}) \d{1,4}$/u;

/** The most tokens in a short form. "A-T" has two, and "U.N.E.S.C.O." six. */
const MAX_SHORT_WORDS = 6;
/** The longest occurrence in code units: ten surrogate pairs and a plural "s". */
const MAX_USE_LENGTH = 21;

/**
 * Finds abbreviation definitions by the Schwartz-Hearst algorithm (2003). If a short form is
 * defined twice, the first definition is used.
 */
export function findDefinitions(text: string, tokens: Token[]): Definition[] {
  const byShort = new Map<string, Definition>();
  for (const { 0: whole, 1: bracketed, 2: announced, index } of bracketsAmong(text, tokens)) {
    const inside = (bracketed ?? announced.replace(/(?<!\..*)\.$/, '')).replace(QUOTES, '');
    const start = index + whole.lastIndexOf(inside);
    const [from, to] = tokensIn(tokens, { start, end: start + inside.length });
    const [opening] = tokensIn(tokens, { start: index, end: start });
    if (from === to || tokens[opening].gap === undefined) {
      continue;
    }
    const isShortInside = isShortForm(inside);
    const written = isShortInside ? inside : wordBefore(text, tokens, opening);
    if (!isShortInside && (announced !== undefined || !isShortForm(written))) {
      continue;
    }
    const short = written.replace(/(?<=\p{Lu}{2})s$/u, '');
    const words = isShortInside ? wordsBefore(tokens, opening, short) : tokens.slice(from, to);
    const long = byShort.has(spellingOf(short)) ? undefined : longFormIn(words, short);
    if (long && long.end - long.start > written.length && (isShortInside || long.start === start)) {
      byShort.set(spellingOf(short), { short, long, uses: [] });
    }
  }
  findUses(text, tokens, byShort);
  return [...byShort.values()];
}

/** Whether a short form has the initials of a text, or letters that it has in this order. */
export function abbreviates(short: string, text: string): boolean {
  const words = wordsOf(text);
  const singular = short.replace(/(?<=\p{Lu}{2})s$/u, '');
  return words.length > 0 && longFormIn(words, singular) !== undefined;
}

/** A short form without the full stops after its letters, and with plain spaces. */
function spellingOf(short: string): string {
  return /[.\s]/.test(short) ? short.replace(/(?<=\p{L})\.\s?/gu, '').replace(/\s+/g, ' ') : short;
}

/** The word before the token `next`, which may be letters with full stops. */
function wordBefore(text: string, tokens: Token[], next: number): string {
  let first = next - 1;
  while (tokens[first].gap === '.' && next - first < MAX_SHORT_WORDS) {
    first--;
  }
  const { end } = tokens[next - 1];
  return text.slice(tokens[first].start, first < next - 1 && text[end] === '.' ? end + 1 : end);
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

function isShortForm(written: string): boolean {
  // A fast exit for most of what stands in and before brackets.
  if (written.length > MAX_USE_LENGTH || !/[A-Z]|[^\0-\x7f]/.test(written)) {
    return false;
  }
  const text = spellingOf(written).replace(NUMBER_AT_END, '').replaceAll('.', '-');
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
function longFormIn(words: Word[], short: string): Span | undefined {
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
  const hasPhrases = [...byShort.keys()].some((short) => !/^[A-Za-z0-9]*$/.test(short));
  const goesOn = ({ gap }: Token) => gap !== undefined && (hasPhrases || gap.startsWith('.'));
  const highest = Math.max(...initials);
  for (let first = 0; first < tokens.length && initials.size > 0; first++) {
    const { start } = tokens[first];
    const initial = unitAt(text, start);
    if (initial > highest || !initials.has(initial)) {
      continue;
    }
    for (let last = first; last < Math.min(first + MAX_SHORT_WORDS, tokens.length); last++) {
      const { end } = tokens[last];
      if (end - start > MAX_USE_LENGTH || (last > first && !goesOn(tokens[last]))) {
        break;
      }
      const slice = text.slice(start, end);
      const written = last > first ? spellingOf(slice) : slice;
      const singular = written.endsWith('s') ? byShort.get(written.slice(0, -1)) : undefined;
      const definition = byShort.get(written) ?? singular;
      if (definition && last > first && tokens[last].gap?.startsWith('.')) {
        addDottedUse(definition, text, tokens, first, last);
      } else {
        definition?.uses.push({ start, end });
      }
    }
  }
}

/** Adds a use such as "U.S.", with its last full stop, unless it is a part of "U.S.A.". */
function addDottedUse(
  definition: Definition,
  text: string,
  tokens: Token[],
  first: number,
  last: number,
) {
  if (tokens[first].gap !== '.' && tokens[last + 1]?.gap !== '.') {
    const { end } = tokens[last];
    const hasLastStop = text[end] === '.' && !/\.\p{L}+$/u.test(definition.short);
    definition.uses.push({ start: tokens[first].start, end: end + Number(hasLastStop) });
  }
}
