// A review is a person's confirmation or change of the cause suggested for an error.

import * as v from 'valibot';
import { counted } from '../util/strings';
import { indexesAt, positionOf, type CasePosition } from './caseOrder';
import { countCauses } from './causes/counts';
import { CAUSES, type Case, type Cause, type CauseClass, type CauseName } from './causes/types';
import type { Report } from './report';
import { casesNear, matchReviews } from './reviewMatching';

export function isCause(cause: {
  class: string;
  name: string;
}): cause is { class: CauseClass; name: CauseName } {
  return (
    Object.hasOwn(CAUSES, cause.class) &&
    Object.hasOwn(CAUSES[cause.class as CauseClass], cause.name)
  );
}

/** One line of a reviews file. Users' files depend on these keys, and may have more of their own. */
export const reviewSchema = v.pipe(
  v.looseObject({
    /** The error's `Case.id`, by which `matchReviews` finds it in any run or system. */
    error: v.string(),
    /** `document` and `text` help people read the file. Matching also uses `text` to trim spans. */
    document: v.optional(v.string()),
    text: v.optional(v.string()),
    class: v.string(),
    name: v.string(),
    note: v.nullish(v.string()),
    author: v.nullish(v.string()),
  }),
  v.check((review) => isCause(review), 'does not name a class and a cause of the taxonomy'),
);

export type Review = v.InferOutput<typeof reviewSchema>;

/** What the stored reviews change in a report. */
export interface ReviewUpdate {
  /** For each system. */
  causes: (CasePosition & { id: string; cause: Cause })[][];
  unmatched: number;
}

/**
 * Reviewed causes replace suggested ones, and the suggestion returns where a review was removed. The
 * last review of an error wins. If the report is known to hold the `earlier` reviews, few cases are looked at.
 */
export function reviewUpdate(
  report: Report,
  reviews: readonly Review[],
  earlier?: readonly Review[],
): ReviewUpdate {
  const matches = matchReviews(report, reviews);
  const causes = report.systems.map(({ cases = [] }) =>
    (earlier ? casesNear([...earlier, ...reviews], cases) : cases)
      .filter(({ id, cause }) => cause && (cause.confirmed || matches.has(id)))
      .flatMap((item) => {
        const { id, cause: old } = item as Required<Case>;
        const suggestion = old.suggestion ?? old;
        const review = matches.get(id)?.at(-1);
        const cause = review ? reviewed(suggestion, review) : suggestion;
        return JSON.stringify(cause) === JSON.stringify(old)
          ? []
          : { ...positionOf(item), id, cause };
      }),
  );
  const matched = new Set([...matches.values()].flat());
  const unmatched = new Set(reviews.filter((one) => !matched.has(one)).map(({ error }) => error));
  return { causes, unmatched: unmatched.size };
}

/** Returns a copy with the new causes. Their counts stay as they were. */
export function withReviews<Whole extends Report>(report: Whole, update: ReviewUpdate): Whole {
  const systems = report.systems.map((system, index) => {
    const changes = update.causes[index];
    if (changes.length === 0 || !system.cases) {
      return system;
    }
    const cases = [...system.cases];
    for (const { id, cause, ...position } of changes) {
      indexesAt(cases, position)
        .filter((at) => cases[at].id === id && cases[at].cause)
        .forEach((at) => (cases[at] = { ...cases[at], cause }));
    }
    return { ...system, cases };
  });
  const reviews = { aliases: report.reviews?.aliases ?? [], unmatched: update.unmatched };
  return { ...report, systems, reviews };
}

/** Updates a report's causes and their counts in place. */
export function applyReviews(report: Report, reviews: readonly Review[]): void {
  Object.assign(report, withReviews(report, reviewUpdate(report, reviews)));
  for (const system of report.systems) {
    system.causes &&= countCauses(system.cases ?? []);
  }
}

export function describeUnmatched(count: number): string {
  return (
    `${counted(count, 'review matches', 'reviews match')} no error here, and ` +
    `${count === 1 ? 'is' : 'are'} kept. An error may have been fixed since, or show only ` +
    'with another system, class or knowledge base.'
  );
}

/** A reviewer's action on the causes of some errors. */
export type Verdict =
  /** `confirm` accepts the suggested cause of each error that has no review yet. */
  | { kind: 'confirm' | 'withdraw' }
  /** An empty note removes the errors' notes. If `note` is absent, each error keeps its own. */
  | { kind: 'change'; cause: { class: string; name: string }; note?: string };

/** Returns the reviews to add and to remove in order to apply a verdict to these errors. */
export function reviewEdit(
  report: Report,
  stored: readonly Review[],
  { errors, verdict, author }: { errors: Case[]; verdict: Verdict; author?: string },
): { errors: Case[]; added: Review[]; removed: Review[] } {
  const matches = matchReviews(report, stored);
  const isChanged = ({ id, cause }: Case) =>
    cause && (verdict.kind === 'change' || matches.has(id) === (verdict.kind === 'withdraw'));
  const changed = errors.filter(isChanged);
  const added = changed.flatMap(({ id, documentId, context, cause }): Review[] => {
    if (!cause || verdict.kind === 'withdraw') {
      return [];
    }
    const given = verdict.kind === 'change' ? verdict : undefined;
    const { class: causeClass, name } = given?.cause ?? cause.suggestion ?? cause;
    const note = (given?.note ?? matches.get(id)?.at(-1)?.note) || undefined;
    const text = context.mention;
    return [{ error: id, document: documentId, text, class: causeClass, name, note, author }];
  });
  const removed = new Set(changed.flatMap(({ id }) => matches.get(id) ?? []));
  return { errors: changed, added, removed: [...removed] };
}

function reviewed(suggestion: Cause, review: Review): Cause {
  const { note, author } = review;
  const isSame = review.class === suggestion.class && review.name === suggestion.name;
  const evidence = isSame
    ? suggestion.evidence
    : `The suggestion was ${suggestion.name}: ${suggestion.evidence}`;
  return {
    class: review.class as CauseClass,
    name: review.name as CauseName,
    evidence,
    confirmed: true,
    note: note ?? undefined,
    author: author ?? undefined,
    suggestion,
  };
}
