import { resolve } from 'node:path';
import { corrected, correctionSchema, type Correction } from '../evaluate/corrections';
import type { Corpus } from '../evaluate/corpus';
import { reviewSchema, type Review } from '../evaluate/reviews';
import type { ReportProblem } from '../text/problems';
import { editRecords, readRecords, type RecordEdit } from './lineFile';

// The files that lie beside a gold corpus, which itself is never rewritten.

const CORRECTIONS = { format: 'referent-corrections', version: 1 };
const REVIEWS = { format: 'referent-reviews', version: 1 };

function beside(gold: string, kind: string): string {
  // "." and ".." have no name to add to.
  const named = /(^|[/\\])\.{0,2}[/\\]*$/.test(gold) ? resolve(gold) : gold;
  return `${named}.${kind}.jsonl`;
}

export const correctionsFileOf = (gold: string) => beside(gold, 'corrections');
export const reviewsFileOf = (gold: string) => beside(gold, 'reviews');

/** The corpus with its corrections made, and those that were. One that does not fit is reported. */
export async function withCorrections(corpus: Corpus, gold: string, report: ReportProblem) {
  const file = correctionsFileOf(gold);
  const entries =
    gold === '-' ? [] : await readRecords(file, CORRECTIONS, correctionSchema, report);
  const applied = new Set(entries);
  const result = corrected(corpus, entries, (entry, message) => {
    applied.delete(entry);
    report({ severity: 'error', file, line: entry.line, message });
  });
  return { corpus: result, corrections: [...applied].map(({ record }) => record) };
}

export function editCorrections(gold: string, edit: RecordEdit<Correction>): Promise<void> {
  return editRecords(correctionsFileOf(gold), CORRECTIONS, edit);
}

export async function readReviews(gold: string, report: ReportProblem): Promise<Review[]> {
  const entries =
    gold === '-' ? [] : await readRecords(reviewsFileOf(gold), REVIEWS, reviewSchema, report);
  return entries.map(({ record }) => record);
}

export function editReviews(gold: string, edit: RecordEdit<Review>): Promise<void> {
  return editRecords(reviewsFileOf(gold), REVIEWS, edit);
}
