// Finds the words around an abbreviation that may make a label with its long form.
import { isFunctionWord } from '../../kb/curation/english';
import type { Span } from '../../text/span';
import { mayBeLabel } from '../approximate/lexicon';
import type { StemIndex } from '../approximate/stemIndex';
import type { Definition } from '../definitions';
import { isJoined, tokensIn, type Token } from '../tokens';
import type { Place } from './place';

/** How many words a term may have on each side of the abbreviation. */
const REACH = 3;
const CLOSING_BRACKET = /^[)\]][\s-]$/;

/** The words that a term has besides its abbreviation. */
interface Surroundings {
  before: Token[];
  after: Token[];
}

/** For each use, the longest first. A place's evidence is the use and the long form. */
export function placesOfAbbreviatedTerms(
  tokens: Token[],
  definitions: Definition[],
  index: StemIndex,
): Place[] {
  const places: Place[] = [];
  for (const { long, uses } of definitions) {
    uses.forEach((use) => places.push(...placesAround(use, long, tokens, index)));
  }
  return places;
}

function placesAround(use: Span, long: Span, tokens: Token[], index: StemIndex): Place[] {
  const [from, to] = tokensIn(tokens, use);
  if (!mayBeInTerm(tokens[from - 1]) && !mayBeInTerm(tokens[to])) {
    return [];
  }
  const [longFrom, longTo] = tokensIn(tokens, long);
  const isDefinedHere = longTo === from;
  // A key such as "DRG - dorsal root ganglion" repeats the long form.
  if (tokens[to]?.stem === tokens[longFrom].stem) {
    return [];
  }
  const goesOn = isDefinedHere ? CLOSING_BRACKET.test(tokens[to]?.gap ?? '') : isJoined(tokens[to]);
  const earlier = wordsBefore(tokens, isDefinedHere ? longFrom : from);
  return surroundings(earlier, goesOn ? wordsFrom(tokens, to) : [], isDefinedHere)
    .filter(({ before, after }) => {
      const lexemes = before
        .concat(tokens.slice(longFrom, longTo), after)
        .map(({ lexeme }) => lexeme);
      return mayBeLabel(index, lexemes);
    })
    .map(({ before, after }) => {
      const { start } = before.at(0) ?? (isDefinedHere ? long : use);
      return {
        kind: 'abbreviated',
        span: { start, end: (after.at(-1) ?? use).end },
        evidence: [use, long],
      };
    });
}

function mayBeInTerm(token: Token | undefined): boolean {
  if (!token) {
    return false;
  }
  const { lexeme } = token;
  return lexeme.isInLabels && lexeme.stem !== '' && !isFunctionWord(lexeme.folded);
}

function wordsBefore(tokens: Token[], to: number): Token[] {
  let from = to;
  while (to - from < REACH && isJoined(tokens[from]) && mayBeInTerm(tokens[from - 1])) {
    from--;
  }
  return tokens.slice(from, to);
}

function wordsFrom(tokens: Token[], from: number): Token[] {
  let to = from;
  while (to - from < REACH && (to === from || isJoined(tokens[to])) && mayBeInTerm(tokens[to])) {
    to++;
  }
  return tokens.slice(from, to);
}

/** Each choice of neighbours, the longest first. */
function surroundings(before: Token[], after: Token[], needsAfter: boolean): Surroundings[] {
  const choices: Surroundings[] = [];
  for (let size = before.length + after.length; size > 0; size--) {
    for (let later = Math.min(size, after.length); later >= Number(needsAfter); later--) {
      const first = before.length - (size - later);
      if (first >= 0) {
        choices.push({ before: before.slice(first), after: after.slice(0, later) });
      }
    }
  }
  return choices;
}
