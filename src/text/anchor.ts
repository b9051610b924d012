import { detached, groupBy } from '../util/collections';
import {
  CONTEXT_LENGTH,
  differsInOneWord,
  MIN_SIMILARITY,
  similarity,
  TELLING_LENGTH,
  type Context,
} from './contexts';
import { shiftSpan } from './edits';
import { Offsets, withLineFeeds } from './offsets';
import { atOnce, mapInSteps, type Steps } from '../util/slices';
import { compareSpans, countLeading, extent, spansKey, type Span } from './span';

/** Where a mention was, with enough around it to find it again in a text that has changed. */
export interface Anchor {
  /** In the `portable` unit. */
  spans: Span[];
  /** From the start of the first span to the end of the last, with LF for each line break. */
  text: string;
  before: string;
  after: string;
  /** Its words were seen to be deleted or changed, so a place that only looks alike is not it. */
  lost?: true;
}

export interface Placement {
  spans: Span[];
  /** False when the words are the same but what stands around them has changed. */
  exact: boolean;
}

/** Code units that always hold a whole context: no code point or line break takes more than two. */
export const CONTEXT_REACH = 2 * CONTEXT_LENGTH;
/** How far the best place must lead the next, so that a guess between twins is never made. */
const MIN_LEAD = 0.15;
/** Of words that stand in more places than this, only the nearest are compared. */
const MAX_COMPARED = 40;
const SURROGATE = /[\ud800-\udfff]/;

/** The places that hold some words, in text order, and the same by what `create` makes of them. */
interface Occurrences {
  all: Span[][];
  byQuote: Map<string, Span[][]>;
}

/** Makes anchors for one text, and finds anchors in it. */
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

  /** As `create`, but the anchor may outlive this text. It keeps the old strings where they still fit. */
  renew(old: Anchor, spans: readonly Span[]): Anchor {
    const anchor = this.create(spans);
    const { text, before, after } = old;
    const fits = hasSameQuote(anchor, old);
    return fits ? { spans: anchor.spans, text, before, after } : detachedAnchor(anchor);
  }

  /**
   * Finds each anchor, given in text order. A place always holds the anchor's own words; an anchor
   * whose place is gone or in doubt gets none. `occupied` are the places of other mentions.
   */
  place(anchors: readonly Anchor[], occupied: readonly Span[][] = []): (Placement | undefined)[] {
    return atOnce(this.placeInSteps(anchors, occupied));
  }

  *placeInSteps(
    anchors: readonly Anchor[],
    occupied: readonly Span[][] = [],
  ): Steps<(Placement | undefined)[]> {
    const placements: (Placement | undefined)[] = [];
    /** For each place taken, its anchor if we have it. Anchors may share only if they did before. */
    const taken = new Map<string, Anchor | undefined>(
      occupied.map((spans) => [spansKey(spans), undefined]),
    );
    const take = (index: number, spans: Span[] | undefined, exact: boolean) => {
      const key = spansKey(spans ?? []);
      if (spans && (!taken.has(key) || wereTogether(anchors[index], taken.get(key)))) {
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
    // These come second, so that they cannot take the place of one that has stayed as it was.
    yield* mapInSteps(anchors, (anchor, index) => {
      if (anchor.lost) {
        take(index, this.findExactly(anchor, expected[index]), true);
      } else if (!placements[index]) {
        take(index, this.findBySimilarity(anchor, expected[index]), false);
      }
    });
    return anchors.map((_, index) => placements[index]);
  }

  /** Whether an anchor is as `create` would make it at the place where it was found. */
  fits(anchor: Anchor, { spans, exact }: Placement): boolean {
    const isUnmoved = (span: Span, index: number) =>
      compareSpans(this.offsets.toFile(span), anchor.spans[index]) === 0;
    return exact && !anchor.lost && spans.every(isUnmoved);
  }

  /** Where an anchor's offsets point, whatever stands there now. */
  formerPlace({ spans }: Anchor): Span {
    const { start, end } = this.offsets.fromFile(extent(spans));
    return { start: Math.min(start, this.text.length), end: Math.min(end, this.text.length) };
  }

  /** The places with the anchor's words, the likeliest first. */
  candidates(anchor: Anchor, near: number): Span[][] {
    return this.ranked(anchor, near).map(({ spans }) => spans);
  }

  /** `expected` is where it is if it has moved as far as the anchor before it. */
  private findExactly(anchor: Anchor, expected: Span[]): Span[] | undefined {
    if (expected[0].start >= 0 && hasSameQuote(this.create(expected), anchor)) {
      return expected;
    }
    const twins = this.occurrences(anchor).byQuote.get(quoteOf(anchor)) ?? [];
    return nearest(twins, expected[0].start, 1)[0];
  }

  /** Whether the anchor's context starts at a place, with something else between its two sides. */
  private holdsOtherWords({ before, text, after }: Anchor, place: Span[]): boolean {
    const { start, end } = extent(place);
    if (start < 0 || Math.min(before.length, after.length) < TELLING_LENGTH) {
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
    if (best && best.score >= MIN_SIMILARITY && best.score - (next?.score ?? 0) >= MIN_LEAD) {
      return best.spans;
    }
    // Among lines that follow one template, a single word is all that tells them apart.
    if (next && next.score > 1 - MIN_LEAD) {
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

  /** Every place with the anchor's words, however the lines are wrapped. */
  private occurrences(anchor: Anchor): Occurrences {
    const codePoints = Array.from(anchor.text);
    const origin = anchor.spans[0].start;
    const cuts = anchor.spans.flatMap(({ start, end }) => [start - origin, end - origin]);
    const groups = cuts.slice(1).map((cut, index) => {
      const piece = codePoints.slice(cuts[index], cut).join('');
      return `(${piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s+/g, '\\s+')})`;
    });
    // The groups are a span, a gap, a span and so on. Looking ahead finds overlapping places too.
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
    // Most texts have one code unit for each code point, and need not be taken apart.
    if (!SURROGATE.test(before) && !SURROGATE.test(after)) {
      return { before: before.slice(-CONTEXT_LENGTH), after: after.slice(0, CONTEXT_LENGTH) };
    }
    return {
      before: Array.from(before).slice(-CONTEXT_LENGTH).join(''),
      after: Array.from(after).slice(0, CONTEXT_LENGTH).join(''),
    };
  }
}

/** A copy to keep while a text is edited, as a new anchor holds that whole version of it in memory. */
export function detachedAnchor({ spans, text, before, after }: Anchor): Anchor {
  return { spans, text: detached(text), before: detached(before), after: detached(after) };
}

/** As `quote` gives them. */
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

/** Equal for the same words in the same context, at whatever offsets. */
export function quoteOf({ before, text, after }: Anchor): string {
  return JSON.stringify([before, text, after]);
}

function hasSameQuote(a: Anchor, b: Anchor): boolean {
  return a.text === b.text && a.before === b.before && a.after === b.after;
}

function wereTogether(a: Anchor, b: Anchor | undefined): boolean {
  const isSame = (span: Span, index: number) => b && compareSpans(span, b.spans[index]) === 0;
  return a.lost === b?.lost && a.spans.length === b?.spans.length && a.spans.every(isSame);
}

export function isSameAnchor(a: Anchor, b: Anchor): boolean {
  return a === b || (wereTogether(a, b) && hasSameQuote(a, b));
}

/** Of places in text order, those closest to an offset, the closest first. */
function nearest(places: Span[][], offset: number, count: number): Span[][] {
  const middle = countLeading(places.length, (index) => places[index][0].start < offset);
  const distance = (spans: Span[]) => Math.abs(spans[0].start - offset);
  return places
    .slice(Math.max(0, middle - count), middle + count)
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, count);
}
