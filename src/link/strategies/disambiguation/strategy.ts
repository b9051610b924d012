import type { Concept } from '../../../kb/concept';
import type { Draft, Resources, Work } from '../../work';
import type { DisambiguationEntry } from '../settings';
import type { Passages } from './passages';

export interface Candidate {
  /** The concept's index in the knowledge base. */
  index: number;
  concept: Concept;
  /** Equivalent concepts have the same number, and do not compete with each other. */
  idSet: number;
}

/** An unlinked draft and its candidates, best first. */
export interface Question {
  draft: Draft;
  /** The draft's index among the document's drafts. */
  position: number;
  candidates: Candidate[];
}

export interface Answer {
  /** One score for each candidate. 0 means no evidence, and never wins. */
  scores: number[];
  /** Whether the best score leads the runner-up by enough. By default any lead is enough. */
  isClear?(best: number, rival: number): boolean;
  /** A sentence that tells the user why this candidate won. */
  explain(winner: Candidate): string;
}

export interface Context extends Resources {
  work: Work;
  passages: Passages;
}

/** A way to score the candidates of an ambiguous mention. */
export interface DisambiguationStrategy {
  /** The strategy examines the passage that `scope` names. */
  hasScope?: true;
  /** The strategy may link a tentative draft, and thereby confirm it as a mention. */
  confirmsTentative?: true;
  /**
   * Starts a pass over one document. The returned function is called with the questions in text
   * order.
   */
  start(context: Context, entry: Pass): (question: Question) => Answer;
}

export type Pass = DisambiguationEntry & Required<Pick<DisambiguationEntry, 'scope'>>;
