// Finds labels whose words a text breaks with a hyphen: "Bundes-⏎tag" and "pre-auricular".
import { contains, union, type Span } from '../text/span';

/** A hyphen at a line's end, also as OCR and PDF tools write it, or after an English prefix. */
const BREAK =
  /[-\u00ad\u2010⸗¬](?:(?<=¬)\s*|[^\S\r\n]*(?:\r\n?|\n)[^\S\r\n]*|(?<=\b(?:anti|co|extra|hyper|hypo|inter|intra|multi|non|peri|post|pre|sub).))/gi;
/** How many characters on each side of a break a label may have. */
const REACH = 50;

/** A match with its span in the text, and its words without the breaks. */
interface JoinedMatch<Match> {
  match: Match;
  words: string;
}

type Finder<Match> = (text: string, region: Span) => Match[];

/** Joins the broken words of a region, and returns what `find` finds across a break. */
export function matchBrokenWords<Match extends Span>(
  text: string,
  region: Span,
  find: Finder<Match>,
): JoinedMatch<Match>[] {
  const breaks = breaksIn(text, region);
  if (breaks.length === 0) {
    return [];
  }
  const stretches = union(breaks.map((gap) => stretchAround(gap, text, region)));
  let next = 0;
  return stretches.flatMap((stretch) => {
    const first = next;
    while (next < breaks.length && contains(stretch, breaks[next])) {
      next++;
    }
    return matchJoined(text, stretch, breaks.slice(first, next), find);
  });
}

function breaksIn(text: string, { start, end }: Span): Span[] {
  const breaks: Span[] = [];
  const slice = text.slice(start, end);
  for (let found = BREAK.exec(slice); found; found = BREAK.exec(slice)) {
    const { 0: gap, index } = found;
    const lead = gap.startsWith('¬') && text[start + index - 1] === ' ' ? 1 : 0;
    const span = { start: start + index - lead, end: start + index + gap.length };
    const sides = text.charAt(span.start - 1) + text.charAt(span.end);
    if (index > lead && span.end < end && /^[\p{L}\p{M}]\p{L}$/u.test(sides)) {
      breaks.push(span);
    }
  }
  return breaks;
}

/** The text around a break, without the words that the reach would cut. */
function stretchAround(gap: Span, text: string, region: Span): Span {
  const start = Math.max(region.start, gap.start - REACH);
  const end = Math.min(region.end, gap.end + REACH);
  const cutAtStart = start > region.start ? text.slice(start, gap.start).search(/\s/) : 0;
  const cutAtEnd = end < region.end ? text.slice(gap.end, end).search(/\s\S*$/) : -1;
  return { start: start + Math.max(cutAtStart, 0), end: cutAtEnd < 0 ? end : gap.end + cutAtEnd };
}

function matchJoined<Match extends Span>(
  text: string,
  stretch: Span,
  breaks: Span[],
  find: Finder<Match>,
): JoinedMatch<Match>[] {
  let joined = '';
  /** For each character of `joined`, its offset in the text. */
  const offsets: number[] = [];
  [stretch.start, ...breaks.map(({ end }) => end)].forEach((from, piece) => {
    const to = breaks.at(piece)?.start ?? stretch.end;
    joined += text.slice(from, to);
    for (let offset = from; offset < to; offset++) {
      offsets.push(offset);
    }
  });
  return find(joined, { start: 0, end: joined.length }).flatMap((found) => {
    const match = { ...found, start: offsets[found.start], end: offsets[found.end - 1] + 1 };
    const words = joined.slice(found.start, found.end);
    return match.end - match.start > words.length ? { match, words } : [];
  });
}
