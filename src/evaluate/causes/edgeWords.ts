import { extent, type Span } from '../../text/span';
import { wordsOf, type Word } from '../../text/words';
import type { Annotation } from '../annotations';
import { Tally } from './tally';

export type Edge = 'start' | 'end';
export const EDGES = ['start', 'end'] as const;

/** Words are read this far on each side of a boundary, in code units. */
const REACH = 24;

/** The words that meet at one edge of a span, if no punctuation parts them. */
export function wordsAtEdge(text: string, span: Span, edge: Edge): { inner?: Word; outer?: Word } {
  const at = span[edge];
  const before = wordsOf(text, Math.max(edge === 'end' ? span.start : 0, at - REACH), at).at(-1);
  const after = wordsOf(
    text,
    at,
    Math.min(edge === 'start' ? span.end : text.length, at + REACH),
  ).at(0);
  const areClose = before && after && after.start - before.end === 1;
  return edge === 'start'
    ? { inner: after, outer: areClose ? before : undefined }
    : { inner: before, outer: areClose ? after : undefined };
}

/** Counts how often each word is at the edge of a longer gold mention, and how often just outside one. */
export class EdgeWords {
  private readonly tallies = { start: new Tally(), end: new Tally() };

  constructor(gold: Annotation[]) {
    for (const { document, mention } of gold) {
      const span = extent(mention.spans);
      for (const edge of EDGES) {
        const { inner, outer } = wordsAtEdge(document.text ?? '', span, edge);
        if (inner && inner.end - inner.start < span.end - span.start) {
          this.tallies[edge].add(inner.folded, 'inside');
        }
        if (outer) {
          this.tallies[edge].add(outer.folded, 'outside');
        }
      }
    }
  }

  count(word: string, edge: Edge, where: 'inside' | 'outside'): number {
    return this.tallies[edge].count(word, where);
  }
}
