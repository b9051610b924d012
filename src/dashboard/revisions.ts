import { withUpdate, type ScoreUpdate } from '../evaluate/live/update';
import type { Evaluation } from '../evaluate/report';
import { withReviews, type ReviewUpdate } from '../evaluate/reviews';
import type { Finished } from './protocol';

/** A small change to a finished evaluation. The extension and the page each apply it to their copy. */
export interface Revision {
  scores?: ScoreUpdate;
  reviews?: ReviewUpdate;
  /** Fields to replace. */
  finished?: Partial<Omit<Finished, 'evaluation'>>;
  evaluation?: Partial<Evaluation>;
}

export function revised(finished: Finished, revision: Revision): Finished {
  const { scores, reviews } = revision;
  let { evaluation } = finished;
  evaluation = revision.evaluation ? { ...evaluation, ...revision.evaluation } : evaluation;
  evaluation = scores ? withUpdate(evaluation, scores) : evaluation;
  evaluation = reviews ? withReviews(evaluation, reviews) : evaluation;
  return { ...finished, ...revision.finished, evaluation };
}
