import { groupBy } from '../../util/collections';
import { compareSpans, extent, type Span } from '../../text/span';
import type { Annotation } from '../annotations';
import { overlapSearch } from '../overlapSearch';

/** Anything that stands at spans of a document. An annotation does. */
export interface Located {
  document: { id: string };
  mention: { spans: Span[] };
}

/** A place that can be looked up, by the `spanKey` that an annotation there would have. */
export type SpanRef = Located & Pick<Annotation, 'document' | 'spanKey'>;

/** Finds the items that overlap a place. A discontinuous mention covers its gaps. */
export class SpanIndex<Item extends Located> {
  private readonly byDocument = new Map<string, (span: Span) => Item[]>();

  constructor(all: readonly Item[]) {
    for (const [id, items] of groupBy(all, ({ document }) => document.id)) {
      items.sort((a, b) => compareSpans(extent(a.mention.spans), extent(b.mention.spans)));
      this.byDocument.set(
        id,
        overlapSearch(items, ({ mention }) => mention.spans),
      );
    }
  }

  /** In text order. */
  overlapping({ document, mention }: Located): Item[] {
    return this.byDocument.get(document.id)?.(extent(mention.spans)) ?? [];
  }
}
