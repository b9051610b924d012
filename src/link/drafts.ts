import { compareMentions, type Mention } from '../model/mention';
import { countLeading, type Span } from '../text/span';
import { withoutClassLink } from './learning/classLinks';
import type { Draft } from './work';

/** The candidates, link and class of a surface form, independent of its position. */
export type Interpretation = Omit<Draft, 'spans' | 'words'>;

export const UNINTERPRETED: Interpretation = { status: 'TO_DISAMBIGUATE', meanings: [] };

/**
 * Creates a draft with all fields in a fixed order, since V8 is several times faster on objects of
 * one shape. The values are shared with `interpretation`, so steps must replace fields and never
 * mutate their contents.
 */
export function newDraft(spans: Span[], words: string, interpretation: Interpretation): Draft {
  return {
    spans,
    words,
    className: interpretation.className,
    status: interpretation.status,
    link: interpretation.link,
    meanings: interpretation.meanings,
    provenance: interpretation.provenance,
    metadata: interpretation.metadata,
    hits: interpretation.hits,
    isTentative: interpretation.isTentative,
    isTagged: interpretation.isTagged,
    linkProbability: undefined,
  };
}

/**
 * Converts a draft to a mention. It copies the cached parts, so the caller may modify the result.
 */
export function toMention(draft: Draft): Mention {
  const { spans, className, status, link, meanings, provenance, metadata } = draft;
  const mention: Mention = {
    spans,
    className,
    status,
    link: link?.kind === 'concepts' ? { kind: 'concepts', ids: link.ids.slice() } : link,
    meanings: meanings.map((meaning) => ({ ...meaning })),
    provenance: provenance && { ...provenance },
  };
  return withoutClassLink(metadata ? { ...mention, metadata } : mention);
}

/** Sorts in place. Most steps keep the order, and checking that is far cheaper than sorting. */
export function sortDrafts(drafts: Draft[]): void {
  for (let index = 1; index < drafts.length; index++) {
    const before = drafts[index - 1];
    const draft = drafts[index];
    if (before.spans[0].start >= draft.spans[0].start && compareMentions(before, draft) > 0) {
      drafts.sort(compareMentions);
      return;
    }
  }
}

/** Finds the last draft with exactly this span. The drafts must be in text order. */
export function draftOn(drafts: readonly Draft[], { start, end }: Span): Draft | undefined {
  const after = countLeading(drafts.length, (index) => drafts[index].spans[0].start <= start);
  for (let index = after - 1; index >= 0 && drafts[index].spans[0].start === start; index--) {
    const { spans } = drafts[index];
    if (spans.length === 1 && spans[0].end === end) {
      return drafts[index];
    }
  }
  return undefined;
}

/** How many earlier drafts may reach over a span. More would have to be nested in one another. */
const MAX_NESTING = 8;

/** Whether a draft that is not tentative has all of this span. The drafts must be in text order. */
export function isCovered(drafts: readonly Draft[], { start, end }: Span): boolean {
  const after = countLeading(drafts.length, (index) => drafts[index].spans[0].start <= start);
  for (let index = Math.max(0, after - MAX_NESTING); index < after; index++) {
    const { spans, isTentative } = drafts[index];
    if (!isTentative && spans[spans.length - 1].end >= end) {
      return true;
    }
  }
  return false;
}

/** Unlinks a draft and makes it tentative. Its candidates stay. */
export function leaveOpen(draft: Draft, reason: string): void {
  draft.status = 'TO_DISAMBIGUATE';
  draft.link = undefined;
  draft.isTentative = true;
  draft.provenance = { matcher: draft.provenance?.matcher, reason };
}
