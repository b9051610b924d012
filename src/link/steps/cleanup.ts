import { quote } from '../../text/span';
import { acceptsOf } from '../learning/memory';
import { hasUpdatesSinceTraining } from '../learning/updates';
import type { Resources, Step } from '../work';

/**
 * A single rejection may be specific to its context, so it must not suppress the term elsewhere.
 */
const MIN_REJECTIONS = 2;

/**
 * Drops terms that users mostly reject, unless the tagger was already trained on those rejections.
 */
export const dropRejected: Step = (work, resources) => {
  if (work.hasGivenSpans || resources.memory.isEmpty) {
    return;
  }
  work.drafts = work.drafts.filter(({ spans }) => {
    const words = quote(work.text, spans);
    return !isMostlyRejected(words, resources) || !hasUpdatesSinceTraining(words, resources);
  });
};

export function isMostlyRejected(words: string, { memory }: Resources): boolean {
  const known = memory.recall(words);
  return !!known && known.rejections >= MIN_REJECTIONS && known.rejections > acceptsOf(known);
}
