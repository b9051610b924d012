import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import { compareSpans, extent, type Span, spansKey } from '../text/span';
import { compareText } from '../util/strings';

/**
 * A link with normalised ids, ready for comparison. Mentions with the same link share one object.
 */
export interface CanonicalLink {
  /** Canonical ids, sorted. Empty for NIL and for an unlinked mention. */
  ids: readonly string[];
  /** See `linkKeyOf`. */
  linkKey: string;
}

/** A mention prepared for scoring, with its document and its canonical link. */
export class Annotation implements CanonicalLink {
  readonly ids: readonly string[];
  readonly linkKey: string;
  private knownSpanKey: string | undefined = undefined;

  constructor(
    readonly mention: Mention,
    /** The document that contains the mention. A corpus may have several documents with one id. */
    readonly document: Document,
    { ids, linkKey }: CanonicalLink,
  ) {
    this.ids = ids;
    this.linkKey = linkKey;
  }

  /** See `spanKeyOf`. Computed lazily, because the measures do not need it. */
  get spanKey(): string {
    this.knownSpanKey ??= spanKeyOf(this.document.id, this.mention.spans);
    return this.knownSpanKey;
  }
}

/**
 * The gold mentions and one system's mentions. Both lists are sorted, so that even floating-point
 * rounding does not depend on input order.
 */
export interface GoldAndSystem {
  gold: Annotation[];
  system: Annotation[];
}

/** Returns a key that identifies these spans in this document. */
export function spanKeyOf(documentId: string, spans: readonly Span[]): string {
  return `${spansKey(spans)} ${documentId}`;
}

/**
 * Returns a key that identifies a link by its sorted canonical ids. NIL and "no link" have the same
 * key, as in neleval.
 */
export function linkKeyOf(ids: readonly string[]): string {
  return JSON.stringify(ids);
}

/** The reverse of `linkKeyOf`. */
export function idsOfLink(linkKey: string): string[] {
  return JSON.parse(linkKey) as string[];
}

export const NO_CONCEPT = linkKeyOf([]);

/**
 * Returns the key of a mention's cluster. As in neleval, all NILs without a cluster id form one
 * cluster, and all unlinked mentions form another.
 */
export function clusterKey({ mention: { link }, linkKey }: Annotation): string {
  return link?.kind === 'nil' ? `NIL ${link.cluster ?? ''}` : linkKey;
}

/** Orders annotations by document id, start and end. */
export function comparePlaces(a: Annotation, b: Annotation): number {
  return (
    compareText(a.document.id, b.document.id) ||
    compareSpans(extent(a.mention.spans), extent(b.mention.spans))
  );
}
