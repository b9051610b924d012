import type { Concept } from '../../../kb/concept';
import type { Draft, Resources, Work } from '../../work';
import type { Level } from '../selection';
import type { DisambiguationEntry } from '../settings';
import type { Passages } from './passages';

export interface Candidate {
  /** In the knowledge base. */
  index: number;
  concept: Concept;
  /** Equivalent concepts share it, and are no rivals. */
  idSet: number;
}

/** An open draft, and the concepts to choose from, best first. */
export interface Question {
  draft: Draft;
  /** Among the document's drafts. */
  position: number;
  candidates: Candidate[];
}

export interface Answer {
  /** One for each candidate. 0 is no evidence, and never wins. */
  scores: number[];
  /** Whether the best score is far enough ahead of its best rival. Any lead will do by default. */
  isClear?(best: number, rival: number): boolean;
  /** Why the winner has won, in a sentence. */
  explain(winner: Candidate): string;
}

export interface Context extends Resources {
  work: Work;
  passages: Passages;
}

export interface DisambiguationStrategy {
  level: Level;
  /** It looks at the passage that `scope` names. */
  hasScope?: true;
  /** It may select a draft that is doubtful. */
  confirmsTentative?: true;
  /** Starts a pass over one document. The questions then come in text order. */
  start(context: Context, entry: Pass): (question: Question) => Answer;
}

export type Pass = DisambiguationEntry & Required<Pick<DisambiguationEntry, 'scope'>>;
