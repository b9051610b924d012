// Resolves selectors to a span of text.
import { countLeading, type Span } from '../../text/span';
import { collapseSpace, shorten } from '../../util/strings';
import { declaredConvention, otherConventions, type OffsetConvention } from '../offsetConventions';
import type { Quote, Step } from './targets';

/** Returns the offsets in the file's unit, if every step has a position. */
export function writtenSpan(steps: Step[]): Span | undefined {
  let span: Span | undefined;
  for (const { position } of steps) {
    if (!position) {
      return undefined;
    }
    const origin = span?.start ?? 0;
    span = { start: origin + position.start, end: origin + position.end };
  }
  return span;
}

/** Finds quotes in one text. Browsers change white space, so any run of it matches any other. */
export class Locator {
  private readonly flat: string;
  /** Maps each offset in the whitespace-collapsed text to the original text. */
  private readonly origins: number[];
  private readonly declared: OffsetConvention;
  private rivals: OffsetConvention[] | undefined;

  constructor(private readonly text: string) {
    this.flat = text.replace(/\s+/g, ' ');
    this.origins = Array.from(text.matchAll(/\s+|\S/g), ({ index }) => index);
    this.declared = declaredConvention(text, 'codePoints');
  }

  /** Whether the offsets cover these words under any common offset convention. */
  covers(written: Span, exact: string): boolean {
    const fits = (convention: OffsetConvention) => {
      const { start, end } = convention.toText(written, undefined);
      return this.text.slice(start, end).replace(/\s+/g, ' ') === exact.replace(/\s+/g, ' ');
    };
    return (
      fits(this.declared) || (this.rivals ??= otherConventions(this.text, 'codePoints')).some(fits)
    );
  }

  /**
   * Returns the span in UTF-16 units, or an error message. Each step's quote takes priority over
   * its position.
   */
  find(steps: Step[]): Span | string {
    let span: Span | string = { start: 0, end: this.text.length };
    for (const { position, quote } of steps) {
      if (typeof span === 'string') {
        break;
      }
      if (quote) {
        span = this.findQuote(quote, span);
      } else if (position) {
        const outer = this.text.slice(span.start, span.end);
        const { start, end } = declaredConvention(outer, 'codePoints').toText(position, undefined);
        span = { start: span.start + start, end: span.start + end };
      }
    }
    return span;
  }

  private findQuote({ exact, prefix, suffix }: Quote, within: Span): Span | string {
    const [words, before, after] = [exact, prefix, suffix].map(collapseSpace);
    const places = this.placesOf(words, within);
    const inContext = places.filter((at) => {
      const left = this.flat.slice(Math.max(0, at - before.length - 1), at);
      const right = this.flat.slice(at + words.length, at + words.length + after.length + 1);
      return left.trimEnd().endsWith(before) && right.trimStart().startsWith(after);
    });
    const [at, ...others] = inContext.length > 0 ? inContext : places;
    if (at === undefined) {
      return `"${shorten(exact)}" is not in the text`;
    }
    if (others.length > 0) {
      return `"${shorten(exact)}" stands in ${others.length + 1} places, and nothing tells which`;
    }
    return { start: this.origins[at], end: this.origins[at + words.length - 1] + 1 };
  }

  private placesOf(words: string, within: Span): number[] {
    const [from, to] = [within.start, within.end].map((offset) =>
      countLeading(this.origins.length, (index) => this.origins[index] < offset),
    );
    const places: number[] = [];
    let at = words === '' ? -1 : this.flat.indexOf(words, from);
    while (at >= 0 && at + words.length <= to) {
      places.push(at);
      at = this.flat.indexOf(words, at + 1);
    }
    return places;
  }
}
