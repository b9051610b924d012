import * as v from 'valibot';
import { countCauses } from './causes/counts';
import { CAUSES, type Cause, type CauseClass, type CauseName } from './causes/types';
import type { Report } from './report';

export function isCause(cause: {
  class: string;
  name: string;
}): cause is { class: CauseClass; name: CauseName } {
  return (
    Object.hasOwn(CAUSES, cause.class) &&
    Object.hasOwn(CAUSES[cause.class as CauseClass], cause.name)
  );
}

/** One line of a reviews file. Users' files depend on these keys. */
export const reviewSchema = v.pipe(
  v.strictObject({
    /** The id of the error, which is the same in every run and system that makes it. */
    error: v.string(),
    /** These two are for people who read the file. */
    document: v.optional(v.string()),
    text: v.optional(v.string()),
    class: v.string(),
    name: v.string(),
    note: v.optional(v.string()),
    author: v.optional(v.string()),
  }),
  v.check((review) => isCause(review), 'does not name a class and a cause of the taxonomy'),
);

export type Review = v.InferOutput<typeof reviewSchema>;

/**
 * Puts people's causes in the place of the suggested ones, and the suggested ones back where a review
 * is gone. A later review of one error wins. Gives the causes that changed, by the error's id.
 */
export function applyReviews(
  { systems }: Report,
  reviews: readonly Review[],
): Record<string, Cause> {
  const byError = new Map(reviews.map((review) => [review.error, review]));
  const changed: Record<string, Cause> = {};
  for (const system of systems) {
    for (const item of system.cases ?? []) {
      const review = byError.get(item.id);
      if (item.cause && (review || item.cause.confirmed)) {
        const suggestion = item.cause.suggestion ?? item.cause;
        item.cause = changed[item.id] = review ? reviewed(suggestion, review) : suggestion;
      }
    }
    system.causes &&= countCauses(system.cases ?? []);
  }
  return changed;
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
    note,
    author,
    suggestion,
  };
}
