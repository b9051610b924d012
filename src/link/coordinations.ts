import type { Span } from '../text/span';
import { wordsOf } from '../text/words';

const CONJUNCTION = /,?\s+(?:and\s*\/\s*or|and|or|nor)\s+|,\s+|\s*\/\s*/gi;
const MAX_MEMBERS = 6;

/** One analysis of a coordination: for each member, the spans that concatenate to its full form. */
export type Expansion = Span[][];

/**
 * Resolves coordination ellipsis: returns every way in which the members could share leading or
 * trailing words, with the most sharing first. "lung and liver cancer" gives "lung cancer" +
 * "liver cancer", then "lung" + "liver cancer". "CDK4/6" gives "CDK4" + "CDK6".
 */
export function expansionsOf(phrase: string): Expansion[] {
  const members = membersOf(phrase);
  if (members.length === 1 || members.length > MAX_MEMBERS) {
    return [];
  }
  const first = members[0];
  const last = members[members.length - 1];
  const firstWords = wordsOf(phrase, first.start, first.end);
  const lastWords = wordsOf(phrase, last.start, last.end);
  if (firstWords.length === 0 || lastWords.length === 0) {
    return [];
  }
  const stem = numberedStem(phrase, members);
  const leadEnds =
    stem === undefined
      ? [0, ...firstWords.slice(1).map(({ start }) => start)].reverse()
      : [stem.length];
  const tailStarts = [...lastWords.slice(0, -1).map(({ end }) => end), phrase.length];
  const found: Expansion[] = [];
  for (const tailStart of tailStarts) {
    const tail = { start: tailStart, end: phrase.length };
    for (const leadEnd of leadEnds) {
      found.push(expand(members, { start: 0, end: leadEnd }, tail));
    }
  }
  return found;
}

function membersOf(phrase: string): Span[] {
  const members: Span[] = [];
  let start = 0;
  for (let cut = CONJUNCTION.exec(phrase); cut; cut = CONJUNCTION.exec(phrase)) {
    members.push({ start, end: cut.index });
    start = CONJUNCTION.lastIndex;
  }
  members.push({ start, end: phrase.length });
  return members;
}

/** The prefix that numbered members share, such as "CDK" in "CDK4/6". */
function numberedStem(phrase: string, [first, ...others]: Span[]): string | undefined {
  const areNumbers = others.every(({ start }) => /^\d/.test(phrase.charAt(start)));
  return areNumbers ? /^(.*\p{L}-?)\d+$/u.exec(phrase.slice(0, first.end))?.[1] : undefined;
}

/**
 * Adds the shared `lead` to all members but the first, and `tail` to all but the last. Both may be
 * empty.
 */
function expand(members: Span[], lead: Span, tail: Span): Expansion {
  return members.map((member, index) => {
    const pieces = index > 0 && lead.start < lead.end ? [lead, member] : [member];
    if (index < members.length - 1 && tail.start < tail.end) {
      pieces.push(tail);
    }
    return pieces;
  });
}

/** Concatenates the pieces of one member into its full form. */
export function joinPieces(phrase: string, pieces: readonly Span[]): string {
  return pieces.reduce((words, { start, end }) => words + phrase.slice(start, end), '');
}
