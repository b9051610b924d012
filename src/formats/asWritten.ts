// How a file wrote its mentions, kept so that an export differs from it only where something changed.
import * as v from 'valibot';
import type { Mention } from '../model/mention';
import type { Input } from '../io/input';
import { compareSpans, extent, quote } from '../text/span';
import type { WritableFormat } from './format';

export const asWrittenEntries = {
  /** A mention's place among the lines of a document that is not in text order. */
  place: v.optional(v.number()),
  /** The words as the file quotes them, and as the text has them, if the two differ. */
  quote: v.optional(v.tuple([v.string(), v.string()])),
  /** A document's file ends its lines as Windows does. */
  crlf: v.optional(v.boolean()),
};

type AsWritten = v.InferOutput<v.ObjectSchema<typeof asWrittenEntries, undefined>>;

/** Nothing stands for no, so that the usual case leaves no trace in metadata. */
export function usesCrlf({ head }: Input): true | undefined {
  return head[head.indexOf('\n') - 1] === '\r' || undefined;
}

/** The format with the line ends of the file that was read. */
export function withLineEnds(format: WritableFormat, { crlf }: AsWritten): WritableFormat {
  if (!crlf) {
    return format;
  }
  const rewrite = (part = '') => part.replaceAll('\n', '\r\n');
  const { start, between, end } = format.frame ?? {};
  return {
    ...format,
    write: (document, lose) => rewrite(format.write(document, lose)),
    frame: { start: rewrite(start), between: rewrite(between), end: rewrite(end) },
  };
}

/** Whether a sidecar, which sorts its mentions, is sure to give these back in the same order. */
export function isInTextOrder(mentions: Mention[]): boolean {
  const extents = mentions.map(({ spans }) => extent(spans));
  return extents.every((span, at) => at === 0 || compareSpans(extents[at - 1], span) < 0);
}

/** Sorts by the places that were kept. An item without one stays behind the item before it. */
export function inKeptOrder<Item>(
  items: Item[],
  placeOf: (item: Item) => number | undefined,
): Item[] {
  let place = -1;
  const placed = items.map((item) => ({ item, place: (place = placeOf(item) ?? place) }));
  return placed.sort((a, b) => a.place - b.place).map(({ item }) => item);
}

export function withKeyOrder(object: object, keys: string[] = []): Record<string, unknown> {
  const places = new Map(keys.map((key, index) => [key, index]));
  return Object.fromEntries(inKeptOrder(Object.entries(object), ([key]) => places.get(key)));
}

/** What to keep of a quote, such as "stem ... cells", that the text does not give back. */
export function keptQuote(
  written: string | undefined,
  text: string | undefined,
  { spans }: Pick<Mention, 'spans'>,
): AsWritten['quote'] {
  if (written === undefined || text === undefined) {
    return undefined;
  }
  const covered = quote(text, spans);
  return written === covered ? undefined : [written, covered];
}

/** A kept quote holds as long as the mention covers the same words. */
export function quoteToWrite(covered: string, { quote: kept }: AsWritten): string {
  return kept?.[1] === covered ? kept[0] : covered;
}
