import { relative, resolve, sep } from 'node:path';
import * as v from 'valibot';
import { correctionSchema, versionOfCorrection } from '../../evaluate/correctionFormat';
import { correctionKey } from '../../evaluate/correctionKeys';
import { corrected, type Correction } from '../../evaluate/corrections';
import type { Corpus } from '../../evaluate/corpus';
import type { Report } from '../../evaluate/report';
import { aliasesOf } from '../../evaluate/reviewMatching';
import { applyReviews, describeUnmatched, reviewSchema, type Review } from '../../evaluate/reviews';
import type { ConceptLookup } from '../../kb/idRules';
import { groupBy } from '../../util/collections';
import type { ReportProblem } from '../../util/problems';
import { pathOnDisk } from '../../io/archive';
import { editRecords, readRecords, type RecordEdit } from '../../io/lineFile';

// The corrections and reviews of a gold corpus. They are stored beside it, and it is never
// rewritten.

const CORRECTIONS = { format: 'referent-corrections', version: 2, versionOf: versionOfCorrection };
const REVIEWS = { format: 'referent-reviews', version: 1 };

export function besideGold(gold: string, ending: string): string {
  // "." and ".." have no name to add to.
  const named = /(^|[/\\])\.{0,2}[/\\]*$/.test(gold) ? resolve(gold) : gold;
  // Those of gold.xlsx/Test go in gold.xlsx.Test.reviews.jsonl, as nothing is written into an archive.
  const onDisk = pathOnDisk(named);
  const inArchive = relative(onDisk, named).split(sep).filter(Boolean);
  return [onDisk, ...inArchive, ending].join('.');
}

export const correctionsFileOf = (gold: string) => besideGold(gold, 'corrections.jsonl');
export const reviewsFileOf = (gold: string) => besideGold(gold, 'reviews.jsonl');

async function correctionEntries(gold: string, report: ReportProblem) {
  const file = correctionsFileOf(gold);
  return gold === '-' ? [] : readRecords(file, CORRECTIONS, correctionSchema, report);
}

/** Every correction that can be read, whether or not it fits the gold. */
export async function readCorrections(
  gold: string,
  report: ReportProblem = () => undefined,
): Promise<Correction[]> {
  return (await correctionEntries(gold, report)).map(({ record }) => record);
}

/**
 * Returns the corrected corpus and the corrections that were applied. Reports those that do not
 * fit.
 */
export async function withCorrections(corpus: Corpus, gold: string, report: ReportProblem) {
  return corrected(corpus, await correctionEntries(gold, report), ({ line }, message) =>
    report({ severity: 'error', file: correctionsFileOf(gold), line, message }),
  );
}

export function editCorrections(gold: string, edit: RecordEdit<Correction>): Promise<void> {
  return editRecords(correctionsFileOf(gold), CORRECTIONS, edit);
}

/**
 * Removes the lines of each correction, except the first `earlier` of them. A mention that is added,
 * removed and added again has the same line twice, and the removal needs the first.
 */
export function withdrawCorrections(
  gold: string,
  withdrawn: { correction: Correction; earlier: number }[],
) {
  return editRecords(correctionsFileOf(gold), CORRECTIONS, (present) => {
    const records = present.filter((value) => v.is(correctionSchema, value));
    const byKey = groupBy(records, correctionKey);
    const later = new Set(
      withdrawn.flatMap(
        ({ correction, earlier }) => byKey.get(correctionKey(correction))?.slice(earlier) ?? [],
      ),
    );
    return withdrawn.every(({ earlier }) => earlier === 0)
      ? { removed: [...later] }
      : { removed: records, added: records.filter((one) => !later.has(one)) };
  });
}

export async function readReviews(gold: string, report: ReportProblem): Promise<Review[]> {
  const entries =
    gold === '-' ? [] : await readRecords(reviewsFileOf(gold), REVIEWS, reviewSchema, report);
  return entries.map(({ record }) => record);
}

/** Adds the gold's reviews to a report with causes, with a notice if some match no error. */
export async function addReviews(
  result: Report,
  { gold, knowledgeBase }: { gold: string; knowledgeBase?: ConceptLookup },
  report: ReportProblem,
): Promise<void> {
  const reviews = await readReviews(gold, report);
  // A review may hold an id that was declared the same, even if the original gold is scored now.
  const sameIds = (await readCorrections(gold)).flatMap((one) =>
    one.action === 'sameIds' ? [one.ids] : [],
  );
  result.reviews = {
    aliases: aliasesOf(result, reviews, { knowledgeBase, sameIds }),
    unmatched: 0,
  };
  applyReviews(result, reviews);
  if (result.reviews.unmatched > 0) {
    result.notices.push({ severity: 'info', message: describeUnmatched(result.reviews.unmatched) });
  }
}

export function editReviews(gold: string, edit: RecordEdit<Review>): Promise<void> {
  return editRecords(reviewsFileOf(gold), REVIEWS, edit);
}
