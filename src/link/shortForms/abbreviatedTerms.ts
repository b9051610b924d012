// Terms of which an abbreviation is a part: "ES cells", and "embryonic stem (ES) cells".
import { isFunctionWord } from '../../kb/curation/english';
import type { Span } from '../../text/span';
import { mayBeLabel } from '../approximate/lexicon';
import { sensesOfPhrase } from '../candidates';
import type { Definition } from '../definitions';
import { draftOn, newDraft } from '../drafts';
import { interpretAs } from '../interpret';
import { listStyleOf } from '../listStyle';
import { isJoined, tokensIn, type Token } from '../tokens';
import { definitionsIn, tokensOf, type Draft, type Resources, type Work } from '../work';

/** How many words a term may have on each side of the abbreviation. */
const REACH = 3;
const CLOSING_BRACKET = /^[)\]][\s-]$/;

/** The words that a term has besides its abbreviation. */
interface Surroundings {
  before: Token[];
  after: Token[];
}

export function findAbbreviatedTerms(work: Work, resources: Resources): Draft[] {
  return definitionsIn(work).flatMap((definition) =>
    definition.uses.flatMap((use) => termAround(use, definition, work, resources)),
  );
}

/** The longest term that the use makes with its neighbours. */
function termAround(use: Span, { short, long }: Definition, work: Work, resources: Resources) {
  const tokens = tokensOf(work);
  const [from, to] = tokensIn(tokens, use);
  const [longFrom, longTo] = tokensIn(tokens, long);
  const isDefinedHere = longTo === from;
  const goesOn = isDefinedHere ? CLOSING_BRACKET.test(tokens[to]?.gap ?? '') : isJoined(tokens[to]);
  if (!isDefinedHere && (to === longFrom || tokens[to]?.stem === tokens[longFrom].stem)) {
    return [];
  }
  const before = wordsBefore(tokens, isDefinedHere ? longFrom : from);
  const after = goesOn ? wordsFrom(tokens, to) : [];
  const longWords = tokens.slice(longFrom, longTo);
  for (const around of surroundings(before, after, isDefinedHere)) {
    const all = [...around.before, ...longWords, ...around.after];
    if (
      !mayBeLabel(
        resources.labelSearch.index,
        all.map(({ lexeme }) => lexeme),
      )
    ) {
      continue;
    }
    const words = all.map(({ start, end }) => work.text.slice(start, end)).join(' ');
    const how = `The text defines “${short}”, so the words stand for “${words}”.`;
    const senses = sensesOfPhrase(resources, words);
    const found = interpretAs('abbreviated-term', how, resources.knowledgeBase, senses, words);
    if (found) {
      return spansOf(around, use, isDefinedHere ? long : undefined, resources)
        .filter((spans) => spans.length > 1 || !draftOn(work.drafts, spans[0]))
        .map((spans) => newDraft(spans, words, found));
    }
  }
  return [];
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

/** The spans of each mention. `long` is given if the term contains the definition. */
function spansOf(
  { before, after }: Surroundings,
  use: Span,
  long: Span | undefined,
  resources: Resources,
): Span[][] {
  const start = (before.at(0) ?? long ?? use).start;
  const end = (after.at(-1) ?? use).end;
  if (!long || listStyleOf(resources) !== 'gapped') {
    return [[{ start, end }]];
  }
  const shared = { start: after[0].start, end };
  return [
    [{ start, end: long.end }, shared],
    [{ ...use }, { ...shared }],
  ];
}
