// A finding, as plain data that can be sent to a worker or a webview.
import type { ScoringChoices } from '../choices';

/** What Referent can do about a finding. */
export type FindingAction =
  | { kind: 'addSynonyms'; synonyms: { text: string; id: string }[] }
  | { kind: 'blockTerms'; terms: string[] }
  | { kind: 'rescore'; label: string; options: ScoringChoices }
  | { kind: 'showSuspects' };

/** A fault that many errors of one system share. */
export interface Finding {
  /** Names the test that found it, and is unique among a system's findings. */
  kind: string;
  summary: string;
  /** How many errors it has. A shifted span is one error. */
  count: number;
  /** The F1 of `measure` if this fault alone were fixed. */
  fscoreIfFixed: number;
  measure: keyof typeof FIGURES;
  /** Its commonest errors. */
  examples: { text: string; count: number }[];
  /** A sentence on what would help. */
  advice?: string;
  action?: FindingAction;
  /** The `errorKey` of each error. */
  errors: string[];
}

/** The measures in which findings are priced, with the names of their F1. */
export const FIGURES = {
  strong_link_match: 'link F1',
  strong_mention_match: 'mention F1',
  strong_typed_mention_match: 'class F1',
  entity_match: 'document F1',
};
