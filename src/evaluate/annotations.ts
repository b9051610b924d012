import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import { compareSpans, extent, type Span, spansKey } from '../text/span';
import { compareText } from '../util/strings';

/** A link in the form in which it is compared. Mentions share it. */
export interface CanonicalLink {
  /** Canonical and sorted. None for NIL and for no link. */
  ids: readonly string[];
  /** See `linkKeyOf`. */
  linkKey: string;
}

/** A mention in the form in which it is compared. */
export class Annotation implements CanonicalLink {
  readonly ids: readonly string[];
  readonly linkKey: string;
  private knownSpanKey: string | undefined = undefined;

  constructor(
    readonly mention: Mention,
    /** The copy of the document that holds the mention. */
    readonly document: Document,
    { ids, linkKey }: CanonicalLink,
  ) {
    this.ids = ids;
    this.linkKey = linkKey;
  }

  /** See `spanKeyOf`. It is made on demand, as the measures do without it. */
  get spanKey(): string {
    this.knownSpanKey ??= spanKeyOf(this.document.id, this.mention.spans);
    return this.knownSpanKey;
  }
}

/** Each is sorted, so that not even a sum's last digit depends on the order of the input. */
export interface GoldAndSystem {
  gold: Annotation[];
  system: Annotation[];
}

/** Equal for the same spans of the same document. */
export function spanKeyOf(documentId: string, spans: readonly Span[]): string {
  return `${spansKey(spans)} ${documentId}`;
}

/** Equal for canonical ids that mean the same. NIL and no link are alike here, as in neleval. */
export function linkKeyOf(ids: readonly string[]): string {
  return JSON.stringify(ids);
}

/** The reverse of `linkKeyOf`. */
export function idsOfLink(linkKey: string): string[] {
  return JSON.parse(linkKey) as string[];
}

export const NO_CONCEPT = linkKeyOf([]);

/** As in neleval, all NILs without a cluster are one cluster, and all mentions without a link another. */
export function clusterKey({ mention: { link }, linkKey }: Annotation): string {
  return link?.kind === 'nil' ? `NIL ${link.cluster ?? ''}` : linkKey;
}

/** The order of `Sides`, as far as the place says: by document, start and end. */
export function comparePlaces(a: Annotation, b: Annotation): number {
  return (
    compareText(a.document.id, b.document.id) ||
    compareSpans(extent(a.mention.spans), extent(b.mention.spans))
  );
}
