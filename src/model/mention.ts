import { compareSpans, extent, type Span } from '../text/span';
import { compareText } from '../util/strings';

/** Data that other tools attach, by namespace. It is kept verbatim. */
export type Metadata = Record<string, unknown>;

/** Values by attribute name. A flag, such as brat's "Negated", has the value "true". */
export type Attributes = Record<string, string>;

export const STATUSES = [
  'TO_DISAMBIGUATE',
  'SELECTED',
  'REVIEWED',
  'NOT_SURE',
  'REJECTED',
] as const;

/**
 * TO_DISAMBIGUATE and SELECTED are set by the linker. The others are a person's decisions, which
 * the linker never changes.
 */
export type Status = (typeof STATUSES)[number];

export type Link =
  /**
   * One concept, or several for a composite mention such as "breast and ovarian cancer". Never
   * empty.
   */
  | { kind: 'concepts'; ids: string[] }
  /** Not in the knowledge base. Mentions with the same cluster corefer, also across documents. */
  | { kind: 'nil'; cluster?: string };

/** A candidate concept for a mention. */
export interface Meaning {
  id: string;
  /** From 0 to 1 in Referent's suggestions. Other systems' scores are kept unchanged. */
  probability: number;
  className?: string;
  metadata?: Metadata;
}

export interface Provenance {
  /** The person who decided. */
  author?: string;
  /** The matcher that found the span. */
  matcher?: string;
  /** The strategy that chose the link. */
  strategy?: string;
  /** The linker's score for the link. */
  confidence?: number;
  /** A sentence that explains the link to the user. */
  reason?: string;
}

/** An occurrence of an entity in a text, whether suggested or decided. */
export interface Mention {
  /**
   * At least one, in text order and not overlapping. Several spans make a discontinuous mention.
   */
  spans: Span[];
  /** The mention's text as quoted in its file. Set only while the document has no text. */
  quoted?: string;
  /**
   * Why the spans do not match the quoted text. Such a mention is kept only in a system's output,
   * where it is scored as a false positive.
   */
  misplacement?: string;
  /**
   * Set with `misplacement` if a model's mention has no place at all: the text lacks its words, or it
   * is only an id for the whole document. Its span lies past the end of any text.
   */
  unlocated?: 'notInText' | 'idOnly';
  className?: string;
  /** Never empty. */
  attributes?: Attributes;
  status: Status;
  /** Absent if no link was chosen, which is not the same as NIL. A REVIEWED mention then has a class. */
  link?: Link;
  /** Candidates, best first. The link need not be among them. */
  meanings: Meaning[];
  provenance?: Provenance;
  note?: string;
  metadata?: Metadata;
  /** The line of the annotation file that the mention was read from, counted from 1. */
  sourceLine?: number;
}

export function isDecided({ status }: Pick<Mention, 'status'>): boolean {
  return status !== 'TO_DISAMBIGUATE' && status !== 'SELECTED';
}

/** Whether a person has finished the mention with a class alone, as in a project with classes only. */
export function isClassDecision({ status, link }: Pick<Mention, 'status' | 'link'>): boolean {
  return status === 'REVIEWED' && !link;
}

/** Whether the mention's spans match its quoted text. */
export function isPlaced({ misplacement }: Mention): boolean {
  return misplacement === undefined;
}

export function linkTo(...ids: string[]): Link {
  return { kind: 'concepts', ids };
}

/** The ids of the linked concepts. Empty for NIL and for an unlinked mention. */
export function linkedIds({ link }: Pick<Mention, 'link'>): string[] {
  return link?.kind === 'concepts' ? link.ids : [];
}

/** Sorts into text order, with outer mentions first. */
export function compareMentions(a: Mention, b: Mention): number {
  return (
    compareSpans(extent(a.spans), extent(b.spans)) ||
    a.spans.length - b.spans.length ||
    compareText(a.className ?? '', b.className ?? '')
  );
}

/** A mention without its position. */
export type MentionData = Omit<Mention, 'spans'>;
