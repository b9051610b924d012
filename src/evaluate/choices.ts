// What a user may choose about how mentions are scored. Every front end takes the same choices.
import * as v from 'valibot';
import type { IdOptions } from '../kb/idRules';

export interface ScoringChoices extends IdOptions {
  /** Scores only the mentions of this class. */
  className?: string;
  /** Takes the suggestions that nobody has reviewed for gold. */
  unreviewed?: boolean;
  /**
   * With `gold`, a document that only the system has is left out. With `all`, its mentions are extra.
   * The default is `gold` if the gold has texts, since it then lists its documents.
   */
  documents?: 'gold' | 'all';
  /** Scores everything as it is written, as neleval does: ids, classes, span edges and documents. */
  literal?: boolean;
}

export const scoringChoiceEntries = {
  className: v.optional(v.string()),
  ignorePrefixes: v.optional(v.boolean()),
  exactIds: v.optional(v.boolean()),
  unreviewed: v.optional(v.boolean()),
  documents: v.optional(v.picklist(['gold', 'all'])),
  literal: v.optional(v.boolean()),
};

/** The choices among an object's fields. */
export function scoringChoicesOf(fields: ScoringChoices): ScoringChoices {
  const { className, ignorePrefixes, exactIds, unreviewed, documents, literal } = fields;
  return { className, ignorePrefixes, exactIds, unreviewed, documents, literal };
}

/** With the choices that `literal` implies. */
export function withImplied<Choices extends ScoringChoices>(choices: Choices): Choices {
  return choices.literal
    ? { ...choices, exactIds: true, unreviewed: true, documents: choices.documents ?? 'all' }
    : choices;
}
