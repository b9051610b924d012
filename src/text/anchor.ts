import { detached, groupBy } from '../util/collections';
import {
  CONTEXT_LENGTH,
  differsInOneWord,
  MIN_SIMILARITY,
  similarity,
  MIN_DISTINCTIVE_LENGTH,
  type Context,
} from './contexts';
import { shiftSpan } from './edits';
import { Offsets, withLineFeeds } from './offsets';
import { atOnce, mapInSteps, type Steps } from '../util/slices';
import { compareSpans, countLeading, extent, spansKey, type Span } from './span';

/**
 * A mention's position with its text and context, so that it can be found again after the text
 * changes.
 */
export interface Anchor {
  /** Offsets in the `portable` unit. */
  spans: Span[];
  /** The text from the start of the first span to the end of the last, with line breaks as LF. */
  text: string;
  before: string;
  after: string;
  /**
   * The mention's text is known to have been deleted or changed, so only an exact match may restore
   * it.
   */
  lost?: true;
}

export interface Placement {
  spans: Span[];
  /** False if the mention's text is the same but its context has changed. */
  exact: boolean;
}

/** Enough code units for a whole context, since a code point or a line break takes at most two. */
export const CONTEXT_REACH = 2 * CONTEXT_LENGTH;
/**
 * The margin by which the best position must beat the next, so that near ties are never guessed.
 */
const MIN_MARGIN = 0.15;
/** If a text occurs more often than this, only the nearest occurrences are compared. */
const MAX_COMPARED = 40;
const SURROGATE = /[\ud800-\udfff]/;

/**
 * The occurrences of a mention's text in text order, and grouped by `quoteOf` (text and context).
 */
interface Occurrences {
  all: Span[][];
  byQuote: Map<string, Span[][]>;
}

/** Creates anchors for one text, and locates anchors in it. */
export class Anchors {
  private readonly offsets: Offsets;
  private readonly byPattern = new Map<string, Occurrences>();

  constructor(private readonly text: string) {
    this.offsets = new Offsets(text, 'portable');
  }

  create(spans: readonly Span[]): Anchor {
    const whole = extent(spans);
    const { before, after } = this.contextOf(whole);
    const text = withLineFeeds(this.text.slice(whole.start, whole.end));
    return { spans: spans.map((span) => this.offsets.toFile(span)), text, before, after };
  }

  /**
   * Like `create`, but the result holds no slice of this text. It reuses the old strings if they
   * match.
   */
  renew(old: Anchor, spans: readonly Span[]): Anchor {
    const anchor = this.create(spans);
    const { text, before, after } = old;
    const fits = hasSameQuote(anchor, old);
    return fits ? { spans: anchor.spans, text, before, after } : detachedAnchor(anchor);
  }

  /**
   * Locates anchors, which must be in text order. A placement always has the anchor's exact words;
   * a missing or ambiguous anchor gets undefined. `occupied` are the spans of other mentions.
   */
  place(anchors: readonly Anchor[], occupied: readonly Span[][] = []): (Placement | undefined)[] {
    return atOnce(this.placeInSteps(anchors, occupied));
  }

  *placeInSteps(
    anchors: readonly Anchor[],
    occupied: readonly Span[][] = [],
  ): Steps<(Placement | undefined)[]> {
    const placements: (Placement | undefined)[] = [];
    /**
     * Maps each used position to its anchor, if known. Anchors may share a position only if they
     * did before.
     */
    const taken = new Map<string, Anchor | undefined>(
      occupied.map((spans) => [spansKey(spans), undefined]),
    );
    const take = (index: number, spans: Span[] | undefined, exact: boolean) => {
      const key = spansKey(spans ?? []);
      if (spans && (!taken.has(key) || hadSamePosition(anchors[index], taken.get(key)))) {
        taken.set(key, anchors[index]);
        placements[index] = { spans, exact };
      }
    };

    let shift = 0;
    const expected = yield* mapInSteps(anchors, (anchor, index) => {
      const guess = anchor.spans.map((span) => this.offsets.fromFile(shiftSpan(span, shift)));
      const spans = anchor.lost ? undefined : this.findExactly(anchor, guess);
      take(index, spans, true);
      if (spans) {
        shift = this.offsets.toFile(spans[0]).start - anchor.spans[0].start;
      }
      return guess;
    });
    // Lost and inexact anchors are placed second, so that they cannot displace an unchanged one.
    yield* mapInSteps(anchors, (anchor, index) => {
      if (anchor.lost) {
        take(index, this.findExactly(anchor, expected[index]), true);
      } else if (!placements[index]) {
        take(index, this.findBySimilarity(anchor, expected[index]), false);
      }
    });
    return anchors.map((_, index) => placements[index]);
  }

  /** Whether an anchor is still up to date at the position where it was found. */
  fits(anchor: Anchor, { spans, exact }: Placement): boolean {
    const isUnmoved = (span: Span, index: number) =>
      compareSpans(this.offsets.toFile(span), anchor.spans[index]) === 0;
    return exact && !anchor.lost && spans.every(isUnmoved);
  }

  /** The span at the anchor's stored offsets, clamped to the text, regardless of what is there. */
  formerPlace({ spans }: Anchor): Span {
    const { start, end } = this.offsets.fromFile(extent(spans));
    return { start: Math.min(start, this.text.length), end: Math.min(end, this.text.length) };
  }

  /** The occurrences of the anchor's text, the most similar context first. */
  candidates(anchor: Anchor, near: number): Span[][] {
    return this.ranked(anchor, near).map(({ spans }) => spans);
  }

  /**
   * Finds the anchor with its context unchanged. `expected` assumes the same shift as the previous
   * anchor.
   */
  private findExactly(anchor: Anchor, expected: Span[]): Span[] | undefined {
    if (expected[0].start >= 0 && hasSameQuote(this.create(expected), anchor)) {
      return expected;
    }
    const identical = this.occurrences(anchor).byQuote.get(quoteOf(anchor)) ?? [];
    return nearest(identical, expected[0].start, 1)[0];
  }

  /** Whether the anchor's context is intact at a position, but around different words. */
  private holdsOtherWords({ before, text, after }: Anchor, place: Span[]): boolean {
    const { start, end } = extent(place);
    if (start < 0 || Math.min(before.length, after.length) < MIN_DISTINCTIVE_LENGTH) {
      return false;
    }
    const rest = withLineFeeds(this.text.slice(start, end + CONTEXT_REACH));
    const gap = rest.indexOf(after);
    return (
      gap >= 0 &&
      !rest.slice(0, gap).includes(text.split(/\s/)[0]) &&
      this.surroundings({ start, end }).before.endsWith(before)
    );
  }

  private findBySimilarity(anchor: Anchor, expected: Span[]): Span[] | undefined {
    if (this.holdsOtherWords(anchor, expected)) {
      return undefined;
    }
    const ranked = this.ranked(anchor, expected[0].start);
    const [best, next] = ranked;
    if (best && best.score >= MIN_SIMILARITY && best.score - (next?.score ?? 0) >= MIN_MARGIN) {
      return best.spans;
    }
    // In lines that follow a template, one word is the only difference, so the fallback below is
    // unsafe.
    if (next && next.score > 1 - MIN_MARGIN) {
      return undefined;
    }
    const nearly = ranked.filter(({ spans }) =>
      differsInOneWord(anchor, this.surroundings(extent(spans))),
    );
    return nearly.length === 1 ? nearly[0].spans : undefined;
  }

  private ranked(anchor: Anchor, near: number) {
    return nearest(this.occurrences(anchor).all, near, MAX_COMPARED)
      .map((spans) => ({ spans, score: similarity(anchor, this.contextOf(extent(spans))) }))
      .sort((a, b) => b.score - a.score);
  }

  /** Finds every occurrence of the anchor's text, ignoring differences in white space. */
  private occurrences(anchor: Anchor): Occurrences {
    const codePoints = Array.from(anchor.text);
    const origin = anchor.spans[0].start;
    const cuts = anchor.spans.flatMap(({ start, end }) => [start - origin, end - origin]);
    const groups = cuts.slice(1).map((cut, index) => {
      const piece = codePoints.slice(cuts[index], cut).join('');
      return `(${piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s+/g, '\\s+')})`;
    });
    // The groups alternate between spans and gaps. The lookahead finds overlapping occurrences too.
    const pattern = `(?=${groups.join('')})`;
    const found = this.byPattern.get(pattern) ?? this.search(pattern);
    this.byPattern.set(pattern, found);
    return found;
  }

  private search(pattern: string): Occurrences {
    const all = Array.from(this.text.matchAll(new RegExp(pattern, 'gd')), (match) =>
      (match.indices ?? [])
        .filter((_, group) => group % 2 === 1)
        .map(([start, end]) => ({ start, end })),
    ).filter((spans) => spans.every(({ start, end }) => start < end));
    return { all, byQuote: groupBy(all, (spans) => quoteOf(this.create(spans))) };
  }

  private surroundings({ start, end }: Span): Context {
    return {
      before: withLineFeeds(this.text.slice(Math.max(0, start - CONTEXT_REACH), start)),
      after: withLineFeeds(this.text.slice(end, end + CONTEXT_REACH)),
    };
  }

  private contextOf(span: Span): Context {
    const { before, after } = this.surroundings(span);
    // Without surrogates, code units are code points and the strings can be sliced directly.
    if (!SURROGATE.test(before) && !SURROGATE.test(after)) {
      return { before: before.slice(-CONTEXT_LENGTH), after: after.slice(0, CONTEXT_LENGTH) };
    }
    return {
      before: Array.from(before).slice(-CONTEXT_LENGTH).join(''),
      after: Array.from(after).slice(0, CONTEXT_LENGTH).join(''),
    };
  }
}

/**
 * Copies an anchor's strings, because as slices they would keep the whole text version in memory.
 */
export function detachedAnchor({ spans, text, before, after }: Anchor): Anchor {
  return { spans, text: detached(text), before: detached(before), after: detached(after) };
}

/** The text of the anchor's spans, joined by single spaces as `quote` does. */
export function wordsOfAnchor({ text, spans }: Anchor): string {
  if (spans.length === 1) {
    return text;
  }
  const characters = Array.from(text);
  const [{ start: first }] = spans;
  return spans
    .map(({ start, end }) => characters.slice(start - first, end - first).join(''))
    .join(' ');
}

/** A key that is equal for the same text in the same context, regardless of offsets. */
export function quoteOf({ before, text, after }: Anchor): string {
  return JSON.stringify([before, text, after]);
}

function hasSameQuote(a: Anchor, b: Anchor): boolean {
  return a.text === b.text && a.before === b.before && a.after === b.after;
}

function hadSamePosition(a: Anchor, b: Anchor | undefined): boolean {
  const isSame = (span: Span, index: number) => b && compareSpans(span, b.spans[index]) === 0;
  return a.lost === b?.lost && a.spans.length === b?.spans.length && a.spans.every(isSame);
}

export function isSameAnchor(a: Anchor, b: Anchor): boolean {
  return a === b || (hadSamePosition(a, b) && hasSameQuote(a, b));
}

/** Up to `count` of the sorted places that are closest to an offset, the closest first. */
function nearest(places: Span[][], offset: number, count: number): Span[][] {
  const middle = countLeading(places.length, (index) => places[index][0].start < offset);
  const distance = (spans: Span[]) => Math.abs(spans[0].start - offset);
  return places
    .slice(Math.max(0, middle - count), middle + count)
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, count);
}
