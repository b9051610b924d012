import { groupBy, memoize } from '../../util/collections';
import { compareSpans, extent, type Span } from '../../text/span';
import type { Annotation } from '../annotations';
import { overlapSearch } from '../overlapSearch';

/** Anything that has spans in a document, such as an annotation. */
export interface Located {
  document: { id: string };
  mention: { spans: Span[] };
}

/** A position in a document, with the `spanKey` that an annotation there would have. */
export type SpanRef = Located & Pick<Annotation, 'document' | 'spanKey'>;

/**
 * Finds the items that overlap a position. A discontinuous mention is treated as one whole span.
 */
export class SpanIndex<Item extends Located> {
  /** A document is indexed when it is first searched. */
  private readonly searchIn: (documentId: string) => (span: Span) => Item[];

  constructor(all: readonly Item[]) {
    const byDocument = groupBy(all, ({ document }) => document.id);
    const index = (documentId: string) => {
      const items = byDocument.get(documentId) ?? [];
      items.sort((a, b) => compareSpans(extent(a.mention.spans), extent(b.mention.spans)));
      return overlapSearch(items, ({ mention }) => mention.spans);
    };
    this.searchIn = memoize(index, { capacity: Infinity });
  }

  /** Returns the overlapping items in text order. */
  overlapping({ document, mention }: Located): Item[] {
    return this.searchIn(document.id)(extent(mention.spans));
  }
}
