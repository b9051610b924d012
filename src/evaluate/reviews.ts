import * as v from 'valibot';
import { counted } from '../util/strings';
import { countCauses } from './causes/counts';
import { CAUSES, type Case, type Cause, type CauseClass, type CauseName } from './causes/types';
import type { Report } from './report';
import { matchReviews, type IdAliases } from './reviewMatching';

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
    /** The id of the error. `matchReviews` finds it in every run and system that makes it. */
    error: v.string(),
    /** For people who read the file. The text also shows the blanks at a span's edges. */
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

/** How the reviews beside the gold fit an evaluation. */
export interface ReviewState {
  aliases: IdAliases;
  /** How many reviewed errors no system of this evaluation makes. Their reviews stay in the file. */
  unmatched: number;
}

/**
 * Puts people's causes in the place of the suggested ones, and the suggested ones back where a review
 * is gone. A later review of one error wins. Gives the causes that changed, by the error's id.
 */
export function applyReviews(report: Report, reviews: readonly Review[]): Record<string, Cause> {
  const matches = matchReviews(report, reviews);
  const changed: Record<string, Cause> = {};
  for (const system of report.systems) {
    for (const item of system.cases ?? []) {
      const review = matches.get(item.id)?.at(-1);
      if (item.cause && (review || item.cause.confirmed)) {
        const suggestion = item.cause.suggestion ?? item.cause;
        item.cause = changed[item.id] = review ? reviewed(suggestion, review) : suggestion;
      }
    }
    system.causes &&= countCauses(system.cases ?? []);
  }
  const matched = new Set([...matches.values()].flat());
  const unmatched = new Set(reviews.filter((one) => !matched.has(one)).map(({ error }) => error));
  report.reviews = { aliases: report.reviews?.aliases ?? [], unmatched: unmatched.size };
  return changed;
}

export function describeUnmatched(count: number): string {
  return (
    `${counted(count, 'review matches', 'reviews match')} no error here, and ` +
    `${count === 1 ? 'is' : 'are'} kept. An error may have been fixed since, or show only ` +
    'with another system, class or knowledge base.'
  );
}

/** What a person says about the causes of some errors. */
export type Verdict =
  /** To confirm gives each that has no review yet the cause that is suggested for it. */
  | { kind: 'confirm' | 'withdraw' }
  /** An empty note removes the errors' notes. Without one, each keeps its own. */
  | { kind: 'change'; cause: { class: string; name: string }; note?: string };

/** The lines that a verdict on these errors of a report adds to the stored reviews, and takes out. */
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
