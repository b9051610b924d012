// How alike the surroundings of some words are, then and now.
import { runTogether } from './characters';
import { editDistance } from './distance';

export interface Context {
  before: string;
  after: string;
}

interface Quote extends Context {
  text: string;
}

/** In code points, on each side. */
export const CONTEXT_LENGTH = 40;
/** Unrelated prose agrees in about a quarter of its characters. */
export const MIN_SIMILARITY = 0.6;
/** Unchanged context of this length is evidence enough, whatever became of the rest. */
export const TELLING_LENGTH = 24;
/** Words and marks that must have stayed, so that one that has not is a change and no other passage. */
const MIN_KEPT_WORDS = 4;
/** A word may have been replaced by so many. */
const MAX_NEW_WORDS = 3;

/** Whether words that stood by themselves have become a part of a longer word. */
export function isNewlyGlued({ text, before, after }: Quote, now: Context): boolean {
  return (
    (runTogether(now.before, text) && !runTogether(before, text)) ||
    (runTogether(text, now.after) && !runTogether(text, after))
  );
}

/** From 0 to 1. */
export function similarity(then: Quote, now: Context): number {
  if (isNewlyGlued(then, now)) {
    return 0;
  }
  const overall = agreement(then, now);
  // Lines are moved and deleted whole, so the mention's own says more than its neighbours.
  const ownLine = { before: then.before.replace(/^[^]*\n/, ''), after: then.after.split('\n')[0] };
  if (ownLine.before.length + ownLine.after.length < TELLING_LENGTH) {
    return overall;
  }
  return Math.max(overall, (2 * agreement(ownLine, now) + overall) / 3);
}

/** The share of an old context that is still there, reading outwards from the mention. */
function agreement(then: Context, now: Context): number {
  const sides = [
    { was: characters(then.before).reverse(), is: characters(now.before).reverse() },
    { was: characters(then.after), is: characters(now.after) },
  ];
  let length = 0;
  let edits = 0;
  let hasTellingSide = false;
  for (const { was, is } of sides) {
    const sideEdits = editDistance(was, is.slice(0, was.length));
    hasTellingSide ||= sideEdits === 0 && was.length >= TELLING_LENGTH;
    length += was.length;
    edits += sideEdits;
  }
  const share = length === 0 ? 1 : 1 - edits / length;
  return hasTellingSide ? Math.max(share, MIN_SIMILARITY) : share;
}

function characters(context: string): string[] {
  return Array.from(context.replace(/\s+/g, ' '));
}

/**
 * Whether a context is the old one but for a single word, which may be long enough to spoil
 * `similarity`. `now` should reach further than `then`, since a longer word pushes the rest out.
 */
export function differsInOneWord(then: Quote, now: Context): boolean {
  const [was, is] = [wordsOutwards(then, CONTEXT_LENGTH), wordsOutwards(now, Infinity)];
  const [before, after] = was.map((side, index) => changedWords(side, is[index]));
  return before + after <= 1 && was.flat().length > MIN_KEPT_WORDS && !isNewlyGlued(then, now);
}

/** The words and marks of each side. Where the context was cut off, the last may be a fragment. */
function wordsOutwards({ before, after }: Context, cutAt: number): string[][] {
  return [before, after].map((side, index) => {
    const words = side.match(/[\p{L}\p{M}\p{N}]+|\S/gu) ?? [];
    const outwards = index === 0 ? words.toReversed() : words;
    // The empty word stands for the start or the end of the text.
    return Array.from(side).length >= cutAt ? outwards.slice(0, -1) : [...outwards, ''];
  });
}

/** 0, 1, or 2 for more. */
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
