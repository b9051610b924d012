// The scoring options that a user can set, shared by the CLI, the library and the dashboard.
import * as v from 'valibot';
import type { IdOptions } from '../kb/idRules';

export interface ScoringChoices extends IdOptions {
  /** Scores only the mentions of this class. */
  className?: string;
  /** Scores only the mentions of concepts that `only` and `except` leave. */
  inBranches?: boolean;
  /** Counts unreviewed suggestions in the gold as gold mentions. */
  unreviewed?: boolean;
  /**
   * What to do with a document that only the system has: `gold` leaves it out, and `all` counts its
   * mentions as extra. The default is `gold` if the gold includes texts, because it then lists
   * every annotated document.
   */
  documents?: 'gold' | 'all';
  /** Compares ids, classes, span boundaries and documents exactly as written, as neleval does. */
  literal?: boolean;
  /** Leaves out a system's mentions with a lower confidence. Those without one are kept. */
  minConfidence?: number;
}

export const scoringChoiceEntries = {
  className: v.optional(v.string()),
  inBranches: v.optional(v.boolean()),
  ignorePrefixes: v.optional(v.boolean()),
  exactIds: v.optional(v.boolean()),
  unreviewed: v.optional(v.boolean()),
  documents: v.optional(v.picklist(['gold', 'all'])),
  literal: v.optional(v.boolean()),
  minConfidence: v.optional(v.pipe(v.number(), v.finite())),
};

/** Copies only the scoring options out of a larger object. */
export function scoringChoicesOf(fields: ScoringChoices): ScoringChoices {
  const keys = Object.keys(scoringChoiceEntries) as (keyof typeof scoringChoiceEntries)[];
  return Object.fromEntries(keys.map((key) => [key, fields[key]]));
}

/** Returns the options with those that `literal` implies filled in. */
export function withImplied<Choices extends ScoringChoices>(choices: Choices): Choices {
  return choices.literal
    ? { ...choices, exactIds: true, unreviewed: true, documents: choices.documents ?? 'all' }
    : choices;
}
