// A system's cases are sorted, so one can be found without a pass over all. At 100,000 cases, each
// such pass would take a tenth of the time that a fix has.
import { countLeading } from '../text/span';
import { compareText } from '../util/strings';
import type { Case } from './causes/types';

export interface CasePosition {
  documentId: string;
  /** That of the case's context. */
  start: number;
}

export function positionOf({ documentId, context: { start } }: Case): CasePosition {
  return { documentId, start };
}

export function inTextOrder(a: Case, b: Case): number {
  return compareText(a.documentId, b.documentId) || a.context.start - b.context.start;
}

/** The number of cases before a position. */
export function countBefore(cases: readonly Case[], { documentId, start }: CasePosition): number {
  return countLeading(cases.length, (index) => {
    const item = cases[index];
    return (compareText(item.documentId, documentId) || item.context.start - start) < 0;
  });
}

/** The indexes of the cases that start at a position, or from there up to and including `last`. */
export function indexesAt(cases: readonly Case[], position: CasePosition, last = position.start) {
  const from = countBefore(cases, position);
  const to = countBefore(cases, { ...position, start: last + 1 });
  return Array.from({ length: Math.max(0, to - from) }, (_, offset) => from + offset);
}
