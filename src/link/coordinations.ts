import type { Span } from '../text/span';
import { wordsOf } from '../text/words';

const CONJUNCTION = /,?\s+(?:and\s*\/\s*or|and|or|nor)\s+|,\s+|\s*\/\s*/gi;
const MAX_MEMBERS = 6;

/** A list whose members share words, taken apart: for each member, the pieces that spell it out. */
export type Unfolding = Span[][];

/**
 * Every way of reading a phrase as a list with shared words at its start, its end or both, the most
 * sharing first. "lung and liver cancer" gives "lung cancer" with "liver cancer", and then "lung" with
 * "liver cancer". "CDK4/6" gives "CDK4" with "CDK6".
 */
export function unfoldings(phrase: string): Unfolding[] {
  const cuts = [...phrase.matchAll(CONJUNCTION)];
  if (cuts.length === 0 || cuts.length >= MAX_MEMBERS) {
    return [];
  }
  const members = [...cuts, undefined].map((cut, index) => {
    const before = cuts[index - 1] as RegExpExecArray | undefined;
    return {
      start: before ? before.index + before[0].length : 0,
      end: cut?.index ?? phrase.length,
    };
  });
  const first = members[0];
  const last = members[members.length - 1];
  const firstWords = wordsOf(phrase, first.start, first.end);
  const lastWords = wordsOf(phrase, last.start, last.end);
  if (firstWords.length === 0 || lastWords.length === 0) {
    return [];
  }
  const stem = /^(.*\p{L}-?)\d+$/u.exec(phrase.slice(0, first.end))?.[1];
  const areNumbers = members.slice(1).every(({ start }) => /^\d/.test(phrase.slice(start)));
  const leadEnds =
    stem !== undefined && areNumbers
      ? [stem.length]
      : [0, ...firstWords.slice(1).map(({ start }) => start)].reverse();
  const tailStarts = [...lastWords.slice(0, -1).map(({ end }) => end), phrase.length];
  return tailStarts.flatMap((tailStart) =>
    leadEnds.map((leadEnd) =>
      members.map((member) => {
        const lead = member === first || leadEnd === 0 ? [] : [{ start: 0, end: leadEnd }];
        const tail =
          member === last || tailStart === phrase.length
            ? []
            : [{ start: tailStart, end: phrase.length }];
        return [...lead, member, ...tail];
      }),
    ),
  );
}

export function spell(phrase: string, pieces: readonly Span[]): string {
  return pieces.map(({ start, end }) => phrase.slice(start, end)).join('');
}
