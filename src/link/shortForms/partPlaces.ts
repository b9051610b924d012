// Which parts of a term can stand for all of it, and where.
import type { Span } from '../../text/span';
import { groupBy, memoizeWeakly, memoizeWords } from '../../util/collections';
import { unitAt } from '../../util/strings';
import { isEnglishWord, isEverydayWord, isGrammarWord } from '../everydayWords';
import type { Lexeme } from '../approximate/lexicon';
import type { StemIndex } from '../approximate/stemIndex';
import { isJoined, tokenize, type Token } from '../tokens';
import type { PART_KINDS, Place } from './place';

interface Part {
  kind: (typeof PART_KINDS)[number];
  /** The `keyOfWord` of each word. */
  keys: string[];
  /** The same for equal parts. */
  name: string;
}

/** A part, and one occurrence of each of the terms that have it. */
interface Shortening {
  part: Part;
  terms: Span[];
}

const MAX_WORDS = 7;
const MIN_NAME_LENGTH = 3;
/** A noun for what does something. It needs no head: a "photoreceptor" is a "photoreceptor cell". */
const AGENT_NOUN = /^.{6,}[ts]or$/;
const COURTESY_TITLE = /^(mme|mlle|dr|dra|sr|sra|sig|prof|don|dona|madame|monsieur)$/;

/** Words with the same key are the same but for inflection. English stems would join "glia" and "glial". */
function keyOfWord(lexeme: Lexeme, { language }: StemIndex): string {
  return language === 'en' ? lexeme.singular : lexeme.stem;
}

function isCapitalised(text: string, { start, end }: Token): boolean {
  return /^\p{Lu}\p{M}*\p{Ll}/u.test(text.slice(start, end));
}

/** Finds the parts of terms in a text. A place's evidence is the terms that it may stand for. */
export function placesOfParts(
  text: string,
  tokens: Token[],
  terms: Span[],
  index: StemIndex,
): Place[] {
  const byFirstWord = shorteningsOf(text, terms, index);
  const places: Place[] = [];
  // A fast filter by the first letter, which spares most words the map.
  let initials = 0;
  byFirstWord.forEach((_, key) => (initials |= 1 << key.charCodeAt(0)));
  for (let first = 0; first < tokens.length && initials !== 0; first++) {
    const key = keyOfWord(tokens[first].lexeme, index);
    const shortenings = initials & (1 << key.charCodeAt(0)) ? byFirstWord.get(key) : undefined;
    if (shortenings) {
      places.push(...placesAt(first, shortenings, { text, tokens }, index));
    }
  }
  return places;
}

function placesAt(
  first: number,
  shortenings: Shortening[],
  { text, tokens }: { text: string; tokens: Token[] },
  index: StemIndex,
): Place[] {
  return shortenings
    .filter(
      ({ part }) =>
        hasWords(tokens, first, part, index) && fitsAt(part, tokens, first, text, index),
    )
    .map(({ part: { kind, keys }, terms }) => {
      const span = { start: tokens[first].start, end: tokens[first + keys.length - 1].end };
      return { kind, span, evidence: terms };
    });
}

const partsIn = memoizeWeakly((index: StemIndex) =>
  memoizeWords((words) => partsOfTerm(words, index)),
);

function shorteningsOf(text: string, terms: Span[], index: StemIndex): Map<string, Shortening[]> {
  const partsOf = partsIn(index);
  const seen = new Set<Part[]>();
  const byName = new Map<string, Shortening>();
  for (const term of terms) {
    const parts = hasSpace(text, term) ? partsOf(text.slice(term.start, term.end)) : NO_PARTS;
    for (const part of parts.length > 0 && seen.size < seen.add(parts).size ? parts : []) {
      const shortening = byName.get(part.name) ?? { part, terms: [] };
      shortening.terms.push(term);
      byName.set(part.name, shortening);
    }
  }
  return groupBy([...byName.values()], ({ part }) => part.keys[0]);
}

const NO_PARTS: Part[] = [];

/** A fast filter: most terms are one word. */
function hasSpace(text: string, { start, end }: Span): boolean {
  for (let at = start; at < end; at++) {
    if (unitAt(text, at) <= 0x20) {
      return true;
    }
  }
  return false;
}

function hasWords(tokens: Token[], first: number, { keys }: Part, index: StemIndex): boolean {
  return keys.every((key, at) => {
    const token = tokens[first + at];
    return at === 0 || (isJoined(token) && keyOfWord(token.lexeme, index) === key);
  });
}

function partsOfTerm(term: string, index: StemIndex): Part[] {
  const words = tokenize(term, [{ start: 0, end: term.length }], index);
  if (words.length < 2 || words.length > MAX_WORDS || /[,(/]/.test(term)) {
    return [];
  }
  const partOf = (kind: Part['kind'], own: Token[]): Part => {
    const keys = own.map(({ lexeme }) => keyOfWord(lexeme, index));
    return { kind, keys, name: `${kind} ${keys.join(' ')}` };
  };
  const isName = (word: Token) =>
    isCapitalised(term, word) &&
    word.folded.length >= MIN_NAME_LENGTH &&
    !word.lexeme.isHead &&
    !isEverydayWord(word.folded, index.language);
  const parts: Part[] = [];
  const [first, last] = [words[0], words[words.length - 1]];
  const rest = words.slice(0, -1);
  const preposition = words.findIndex(({ stem }) => stem === '');
  if (isCapitalised(term, first) && isCapitalised(term, last) && !last.lexeme.isHead) {
    if (isName(last) && last.gap === ' ' && !words.some(({ folded }) => folded === 'of')) {
      parts.push(partOf('surname', [last]));
      if (words.length > 2 && isName(first)) {
        parts.push(partOf('outer names', [first, last]));
      }
    }
    if (isName(first) && words[1].gap === ' ') {
      parts.push(partOf('first name', [first]));
    }
  } else if (last.lexeme.isHead && rest.every(isName)) {
    parts.push(partOf('eponym', rest));
  }
  if (last.lexeme.isHead && rest.length === 1 && AGENT_NOUN.test(first.folded)) {
    parts.push(partOf('agent', rest));
  }
  if (preposition > 1) {
    parts.push(partOf('beginning', words.slice(0, preposition)));
  }
  for (let from = 1; preposition < 0 && from < words.length - 1; from++) {
    if (words[from].gap === ' ' && !isGrammarWord(words[from].folded, index.language)) {
      parts.push(partOf('ending', words.slice(from)));
    }
  }
  return parts;
}

/** Whether the part's words, which start at the token `first`, are no part of another name. */
function fitsAt(part: Part, tokens: Token[], first: number, text: string, index: StemIndex) {
  const { language } = index;
  const next = tokens.at(first + part.keys.length);
  switch (part.kind) {
    case 'surname':
      return isCapitalised(text, tokens[first]) && !followsFirstName(tokens, first, text, language);
    case 'outer names':
      return isCapitalised(text, tokens[first]);
    case 'first name':
    case 'eponym':
      return (
        isCapitalised(text, tokens[first]) &&
        !(
          isJoined(next) &&
          /^\p{Lu}/u.test(text[next.start]) &&
          !isEverydayWord(next.folded, language)
        )
      );
    default:
      return true;
  }
}

/** Tells "Michelle Obama", who is someone else, from "Senator Obama". */
function followsFirstName(tokens: Token[], at: number, text: string, language: string): boolean {
  const before = tokens[at - 1];
  if (tokens[at].gap !== ' ' || !isCapitalised(text, before)) {
    return false;
  }
  if (language === 'en') {
    return !isEnglishWord(before.lexeme.singular);
  }
  // Other languages write a title in lower case, except at the start of a sentence and in German.
  return before.gap !== undefined && language !== 'de' && !COURTESY_TITLE.test(before.folded);
}
