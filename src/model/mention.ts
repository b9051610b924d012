import { compareSpans, extent, type Span } from '../text/span';
import { compareText } from '../util/strings';

/** Data that other tools attach, by namespace. It is kept verbatim. */
export type Metadata = Record<string, unknown>;

export const STATUSES = [
  'TO_DISAMBIGUATE',
  'SELECTED',
  'REVIEWED',
  'NOT_SURE',
  'REJECTED',
] as const;

/** The first two are the machine's. The others are a person's, and the machine leaves them alone. */
export type Status = (typeof STATUSES)[number];

export type Link =
  /** One concept, or several for a composite such as "breast and ovarian cancer". Never empty. */
  | { kind: 'concepts'; ids: string[] }
  /** Not in the knowledge base. Mentions of one cluster, in any document, mean the same thing. */
  | { kind: 'nil'; cluster?: string };

/** A concept that a mention may mean. */
export interface Meaning {
  id: string;
  /** From 0 to 1 in our own suggestions. Other systems' scores are kept as they wrote them. */
  probability: number;
  className?: string;
  metadata?: Metadata;
}

export interface Provenance {
  /** The person who decided. */
  author?: string;
  /** What found the span. */
  matcher?: string;
  /** What chose the link. */
  strategy?: string;
  /** The machine's score for the link. */
  confidence?: number;
  /** Why this link, in a sentence. */
  reason?: string;
}

export interface Mention {
  /** In text order, not overlapping, never none. Several make a discontinuous mention. */
  spans: Span[];
  /** Its words as its file quotes them, while the document has no text to read them from. */
  quoted?: string;
  /**
   * Why its spans are not the place of its words. Only a system that is being scored keeps such a
   * mention, so that it counts as extra.
   */
  misplacement?: string;
  className?: string;
  status: Status;
  /** Absent where nothing was chosen, which is not the same as NIL. */
  link?: Link;
  /** Candidates, best first. The link need not be among them. */
  meanings: Meaning[];
  provenance?: Provenance;
  note?: string;
  metadata?: Metadata;
  /** The line, from 1, of the annotation file that it was read from. */
  sourceLine?: number;
}

export function isDecided({ status }: Pick<Mention, 'status'>): boolean {
  return status !== 'TO_DISAMBIGUATE' && status !== 'SELECTED';
}

export function isPlaced({ misplacement }: Mention): boolean {
  return misplacement === undefined;
}

export function linkTo(...ids: string[]): Link {
  return { kind: 'concepts', ids };
}

/** The ids of the linked concepts: none for NIL and for no link. */
export function linkedIds({ link }: Pick<Mention, 'link'>): string[] {
  return link?.kind === 'concepts' ? link.ids : [];
}

/** Text order, outer mentions first. */
export function compareMentions(a: Mention, b: Mention): number {
  return (
    compareSpans(extent(a.spans), extent(b.spans)) ||
    a.spans.length - b.spans.length ||
    compareText(a.className ?? '', b.className ?? '')
  );
}

/** All of a mention but its place. */
export type MentionData = Omit<Mention, 'spans'>;
