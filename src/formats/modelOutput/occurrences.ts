// Finds the words that a model quoted without saying where they are.
import type { PendingMention } from '../../model/document';
import { compareSpans, countLeading, spansKey, type Span } from '../../text/span';
import { wordsOf, type Word } from '../../text/words';
import { groupBy, memoize } from '../../util/collections';

/** In these scripts, particles are joined to a name, so a mention may be part of a word. */
export const JOINS_PARTICLES = /[\p{sc=Hangul}\p{sc=Arabic}\p{sc=Hebrew}]/u;

/** The places of some words in a text. */
class TextIndex {
  private readonly words: Word[];
  private readonly positions: Map<string, number[]>;
  private sortedForms?: string[];

  constructor(private readonly text: string) {
    this.words = wordsOf(text);
    this.positions = groupBy(this.words.keys(), (index) => this.words[index].folded);
  }

  /**
   * Whole words, whatever their case, their accents and the punctuation between them. Failing that,
   * the exact words where the last goes on, as "Ca" does in "Ca2+".
   */
  readonly placesOf = memoize((quoted: string): Span[] => {
    const wanted = wordsOf(quoted);
    if (wanted.length === 0 || JOINS_PARTICLES.test(quoted)) {
      return this.substrings(quoted);
    }
    const whole = this.wholeWords(quoted, wanted);
    return whole.length > 0 ? whole : this.beginnings(quoted, wanted[wanted.length - 1]);
  });

  private wholeWords(quoted: string, wanted: Word[]): Span[] {
    const lists = wanted.map(({ folded }) => this.positions.get(folded) ?? []);
    const rarest = lists.reduce(
      (best, list, at) => (list.length < lists[best].length ? at : best),
      0,
    );
    const [before, after] = [
      quoted.slice(0, wanted[0].start),
      quoted.slice(wanted[wanted.length - 1].end),
    ];
    return lists[rarest]
      .map((position) => position - rarest)
      .filter((first) =>
        wanted.every(({ folded }, at) => this.words[first + at]?.folded === folded),
      )
      .map((first) => {
        const [{ start }, { end }] = [this.words[first], this.words[first + wanted.length - 1]];
        return {
          start: this.text.endsWith(before, start) ? start - before.length : start,
          end: this.text.startsWith(after, end) ? end + after.length : end,
        };
      });
  }

  private beginnings(quoted: string, last: Word): Span[] {
    const forms = (this.sortedForms ??= [...this.positions.keys()].sort());
    const from = countLeading(forms.length, (at) => forms[at] < last.folded);
    const to = countLeading(forms.length, (at) => at < from || forms[at].startsWith(last.folded));
    return forms
      .slice(from, to)
      .flatMap((form) => this.positions.get(form) ?? [])
      .map((position) => this.words[position].start - last.start)
      .filter((start) => start >= 0 && this.text.startsWith(quoted, start))
      .map((start) => ({ start, end: start + quoted.length }))
      .sort(compareSpans);
  }

  private substrings(quoted: string): Span[] {
    const spans: Span[] = [];
    for (
      let at = this.text.indexOf(quoted);
      at >= 0 && quoted;
      at = this.text.indexOf(quoted, at + quoted.length)
    ) {
      spans.push({ start: at, end: at + quoted.length });
    }
    return spans;
  }
}

/**
 * Returns the place of each mention's words, or undefined where the text lacks them. A mention takes
 * the next free occurrence after the mention before it, or else the first free one. If it has offsets,
 * they are wrong, and it takes the nearest. `taken` has the places of the other mentions.
 */
export function findOccurrences(
  text: string,
  mentions: readonly PendingMention[],
  taken: readonly Span[] = [],
): (Span | undefined)[] {
  const index = new TextIndex(text);
  const pools = poolsOf(text, index, mentions);
  const used = new Set(taken.map((span) => spansKey([span])));
  const base = mentions.some(({ occurrence }) => occurrence === 0) ? 0 : 1;
  let cursor = 0;
  return mentions.map(({ quoted = '', spans, context, occurrence }) => {
    const pool = pools.get(quoted.trim()) as Pool;
    const around = context?.trim() ? index.placesOf(context.trim()) : [];
    const from = (around.find(({ end }) => end > cursor) ?? around.at(0))?.start;
    const isAmidContext =
      from !== undefined && around.some(({ start, end }) => start <= cursor && cursor < end);
    const choose = (free: Span[]) =>
      spans.length > 0
        ? nearest(free, spans[0].start)
        : next(free, isAmidContext ? cursor : (from ?? cursor));
    const span =
      pool.all[(occurrence ?? NaN) - base] ??
      take(pool.apart, used, choose) ??
      take(pool.nested, used, choose) ??
      // Words that are listed more often than they occur are still in the text.
      pool.all[choose(pool.all)];
    if (span) {
      used.add(spansKey([span]));
      cursor = span.end;
    }
    return span;
  });
}

/** The occurrences of one quote. Those within a longer quote's are taken last. */
interface Pool {
  all: Span[];
  apart: Span[];
  nested: Span[];
}

/** Occurrences in another spelling count only if those in the quote's own do not suffice. */
function poolsOf(text: string, index: TextIndex, mentions: readonly PendingMention[]) {
  const listed = groupBy(mentions, ({ quoted = '' }) => quoted.trim());
  const places = Array.from(listed, ([quoted, { length }]) => {
    const alike = index.placesOf(quoted);
    const exact = alike.filter(({ start, end }) => text.slice(start, end) === quoted);
    return [quoted, exact.length >= length ? exact : alike] as const;
  });
  const nested = nestedAmong(places.flatMap(([, spans]) => spans));
  return new Map<string, Pool>(
    places.map(([quoted, all]) => [
      quoted,
      {
        all,
        apart: all.filter((span) => !nested.has(span)),
        nested: all.filter((span) => nested.has(span)),
      },
    ]),
  );
}

function nestedAmong(spans: Span[]): Set<Span> {
  const nested = new Set<Span>();
  let outer: Span | undefined;
  for (const span of spans.sort(compareSpans)) {
    if (!outer || span.end > outer.end) {
      outer = span;
    } else if (compareSpans(span, outer) !== 0) {
      nested.add(span);
    }
  }
  return nested;
}

/** Removes spans from `free` until one is chosen that no other mention has. */
function take(free: Span[], used: Set<string>, choose: (free: Span[]) => number): Span | undefined {
  while (free.length > 0) {
    const [span] = free.splice(choose(free), 1);
    if (!used.has(spansKey([span]))) {
      return span;
    }
  }
  return undefined;
}

function next(spans: Span[], from: number): number {
  const index = countLeading(spans.length, (at) => spans[at].start < from);
  return index < spans.length ? index : 0;
}

function nearest(spans: Span[], offset: number): number {
  const after = countLeading(spans.length, (at) => spans[at].start < offset);
  const isAfter =
    after === 0 ||
    (after < spans.length && spans[after].start - offset < offset - spans[after - 1].start);
  return isAfter ? after : after - 1;
}
