import { quote } from '../../text/span';
import { acceptsOf } from '../learning/memory';
import { hasUpdatesSinceTraining } from '../learning/updates';
import type { Resources, Step } from '../work';

/**
 * A single rejection may be specific to its context, so it must not suppress the term elsewhere.
 */
const MIN_REJECTIONS = 2;

/**
 * Drops terms that users mostly reject. Once the model is trained on those decisions, it judges the
 * terms that were sometimes accepted by their context.
 */
export const dropRejected: Step = (work, resources) => {
  if (work.hasGivenSpans || resources.memory.isEmpty) {
    return;
  }
  work.drafts = work.drafts.filter(({ spans }) => {
    const words = quote(work.text, spans);
    const dependsOnContext = () =>
      acceptsOf(resources.memory.recall(words)) > 0 && !hasUpdatesSinceTraining(words, resources);
    return !isMostlyRejected(words, resources) || dependsOnContext();
  });
};

export function isMostlyRejected(words: string, { memory }: Resources): boolean {
  const known = memory.recall(words);
  return !!known && known.rejections >= MIN_REJECTIONS && known.rejections > acceptsOf(known);
}
