// Records how a file wrote its mentions, so that an export differs only where something changed.
import * as v from 'valibot';
import type { Mention } from '../model/mention';
import type { Input } from '../io/input';
import { compareSpans, extent, quote } from '../text/span';
import type { WritableFormat } from './format';

export const asWrittenEntries = {
  /** The mention's index in the file, if the document's mentions were not in text order. */
  place: v.optional(v.number()),
  /** The words as quoted in the file and as found in the text, if the two differ. */
  quote: v.optional(v.tuple([v.string(), v.string()])),
  /** Set on a document whose file has CRLF line endings. */
  crlf: v.optional(v.boolean()),
};

type AsWritten = v.InferOutput<v.ObjectSchema<typeof asWrittenEntries, undefined>>;

/** Returns undefined instead of false, so that the usual case adds no metadata. */
export function usesCrlf({ head }: Input): true | undefined {
  return head[head.indexOf('\n') - 1] === '\r' || undefined;
}

/** Returns a variant of the format that writes the same line endings as the original file. */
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

/**
 * Whether the mentions are strictly in text order, so that a sidecar's sorting keeps their order.
 */
export function isInTextOrder(mentions: Mention[]): boolean {
  const extents = mentions.map(({ spans }) => extent(spans));
  return extents.every((span, at) => at === 0 || compareSpans(extents[at - 1], span) < 0);
}

/** Sorts items into their original order. A new item stays after the item that precedes it. */
export function inKeptOrder<Item>(
  items: Item[],
  placeOf: (item: Item) => number | undefined,
): Item[] {
  let place = -1;
  const placed = items.map((item) => ({ item, place: (place = placeOf(item) ?? place) }));
  return placed.sort((a, b) => a.place - b.place).map(({ item }) => item);
}

/** Returns a copy of an object with its keys in the order of `keys`. */
export function withKeyOrder(object: object, keys: string[] = []): Record<string, unknown> {
  const places = new Map(keys.map((key, index) => [key, index]));
  return Object.fromEntries(inKeptOrder(Object.entries(object), ([key]) => places.get(key)));
}

/** Returns the quote to preserve, such as "stem ... cells", if it differs from the covered text. */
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

/**
 * Returns the preserved quote if the mention still covers the same words, else the covered text.
 */
export function quoteToWrite(covered: string, { quote: kept }: AsWritten): string {
  return kept?.[1] === covered ? kept[0] : covered;
}
