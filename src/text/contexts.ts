// Compares the stored context of a mention with the context of a possible position in edited text.
import { runTogether } from './characters';
import { editDistance } from './distance';

export interface Context {
  before: string;
  after: string;
}

interface Quote extends Context {
  text: string;
}

/** The length of the stored context on each side, in code points. */
export const CONTEXT_LENGTH = 40;
/** The least similarity that counts as the same context. Unrelated prose scores about 0.25. */
export const MIN_SIMILARITY = 0.6;
/** An unchanged context of this length on one side is enough to identify a position. */
export const MIN_DISTINCTIVE_LENGTH = 24;
/** A context needs more tokens than this before one differing word counts as an edit of it. */
const MIN_KEPT_WORDS = 4;
/** Replacing one word by up to this many words counts as a single change. */
const MAX_NEW_WORDS = 3;

/** Whether the quoted words were delimited before, but are part of a longer word in `now`. */
export function hasJoinedWord({ text, before, after }: Quote, now: Context): boolean {
  return (
    (runTogether(now.before, text) && !runTogether(before, text)) ||
    (runTogether(text, now.after) && !runTogether(text, after))
  );
}

/** The similarity of a stored context and a current one, from 0 to 1. */
export function similarity(then: Quote, now: Context): number {
  if (hasJoinedWord(then, now)) {
    return 0;
  }
  const overall = agreement(then, now);
  // Lines are often moved or deleted whole, so the mention's own line weighs more than the others.
  const ownLine = { before: then.before.replace(/^[^]*\n/, ''), after: then.after.split('\n')[0] };
  if (ownLine.before.length + ownLine.after.length < MIN_DISTINCTIVE_LENGTH) {
    return overall;
  }
  return Math.max(overall, (2 * agreement(ownLine, now) + overall) / 3);
}

/** One minus the normalised edit distance of the contexts, read outwards from the mention. */
function agreement(then: Context, now: Context): number {
  const sides = [
    { was: characters(then.before).reverse(), is: characters(now.before).reverse() },
    { was: characters(then.after), is: characters(now.after) },
  ];
  let length = 0;
  let edits = 0;
  let hasDistinctiveSide = false;
  for (const { was, is } of sides) {
    const sideEdits = editDistance(was, is.slice(0, was.length));
    hasDistinctiveSide ||= sideEdits === 0 && was.length >= MIN_DISTINCTIVE_LENGTH;
    length += was.length;
    edits += sideEdits;
  }
  const share = length === 0 ? 1 : 1 - edits / length;
  return hasDistinctiveSide ? Math.max(share, MIN_SIMILARITY) : share;
}

function characters(context: string): string[] {
  return Array.from(context.replace(/\s+/g, ' '));
}

/**
 * Whether two contexts differ in at most one word. One long word can lower `similarity` too far, so
 * this is the fallback. `now` should be longer than `then`, because a longer word shifts the rest.
 */
export function differsInOneWord(then: Quote, now: Context): boolean {
  const [was, is] = [wordsOutwards(then, CONTEXT_LENGTH), wordsOutwards(now, Infinity)];
  const [before, after] = was.map((side, index) => changedWords(side, is[index]));
  return before + after <= 1 && was.flat().length > MIN_KEPT_WORDS && !hasJoinedWord(then, now);
}

/**
 * The tokens of each side, nearest first. A truncated side loses its last, possibly partial, token.
 */
function wordsOutwards({ before, after }: Context, cutAt: number): string[][] {
  return [before, after].map((side, index) => {
    const words = side.match(/[\p{L}\p{M}\p{N}]+|\S/gu) ?? [];
    const outwards = index === 0 ? words.toReversed() : words;
    // An empty token marks the start or the end of the text.
    return Array.from(side).length >= cutAt ? outwards.slice(0, -1) : [...outwards, ''];
  });
}

/** The number of changed words: 0, 1, or 2 for anything more. */
function changedWords(was: string[], is: string[]): number {
  const first = was.findIndex((word, index) => word !== is[index]);
  if (first < 0) {
    return 0;
  }
  const resumes = (removed: number, added: number) =>
    was.slice(first + removed).every((word, index) => word === is[first + added + index]);
  for (let added = 0; added <= MAX_NEW_WORDS; added++) {
    if (resumes(0, added) || resumes(1, added)) {
      return 1;
    }
  }
  return 2;
}
