// Compares corrections. The dashboard's page uses this too, and cannot load their reader.
import { overlaps } from '../text/span';
import type { Correction } from './correctionFormat';

/** Returns a key that is equal for corrections with the same effect, whoever made them. */
export function correctionKey(correction: Correction): string {
  if (correction.action === 'sameIds') {
    return JSON.stringify(correction.ids.toSorted());
  }
  const { document, remove, add } = correction;
  const parts = [remove, add].map((part) => part && [part.spans, part.class]);
  const attributes = Object.entries(add?.attributes ?? {}).sort();
  return JSON.stringify([document, parts, add?.ids?.toSorted(), add?.nil, ...attributes]);
}

/** Whether two corrections edit overlapping spans of one document. */
export function overlap(a: Correction, b: Correction): boolean {
  if (a.action !== 'edit' || b.action !== 'edit' || a.document !== b.document) {
    return false;
  }
  const [ours, theirs] = [a, b].map(({ remove, add }) =>
    [...(remove?.spans ?? []), ...(add?.spans ?? [])].map(([start, end]) => ({ start, end })),
  );
  return ours.some((span) => theirs.some((other) => overlaps(span, other)));
}
