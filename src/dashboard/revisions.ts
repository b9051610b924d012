import { withUpdate } from '../evaluate/live/update';
import { withReviews } from '../evaluate/reviews';
import type { Finished, Revision } from './protocol';

export function revised(finished: Finished, revision: Revision): Finished {
  const { scores, reviews } = revision;
  let { evaluation } = finished;
  evaluation = revision.evaluation ? { ...evaluation, ...revision.evaluation } : evaluation;
  evaluation = scores ? withUpdate(evaluation, scores) : evaluation;
  evaluation = reviews ? withReviews(evaluation, reviews) : evaluation;
  return { ...finished, ...revision.finished, evaluation };
}
