import { compareMentions, type Mention } from '../model/mention';
import { countLeading, type Span } from '../text/span';
import type { Draft } from './work';

/** What some words mean, wherever they stand. */
export type Reading = Omit<Draft, 'spans' | 'words'>;

export const UNREAD: Reading = { status: 'TO_DISAMBIGUATE', meanings: [] };

/**
 * Every draft has all fields, in one order, as the steps run several times faster on objects of one
 * shape. It shares the reading's parts, so a step replaces a field and never changes what is in it.
 */
export function newDraft(spans: Span[], words: string, reading: Reading): Draft {
  return {
    spans,
    words,
    className: reading.className,
    status: reading.status,
    link: reading.link,
    meanings: reading.meanings,
    provenance: reading.provenance,
    metadata: reading.metadata,
    hits: reading.hits,
    isTentative: reading.isTentative,
    isTagged: reading.isTagged,
  };
}

/** It shares nothing with the remembered readings, so the caller may change it. */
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
  return metadata ? { ...mention, metadata } : mention;
}

/** Most steps leave the order as it was, and seeing that costs far less than a sort. */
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

/** Of drafts in text order, the last that has just this span. */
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
