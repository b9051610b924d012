import { quote } from '../../text/span';
import { acceptsOf } from '../learning/memory';
import { hasUpdatesSinceTraining } from '../learning/updates';
import type { Step } from '../work';

/** One rejection may be about that one place, and must not hide the words in other texts. */
const MIN_REJECTIONS = 2;

/** Drops the words that people keep rejecting, unless the tagger has already weighed those rejections. */
export const dropRejected: Step = (work, resources) => {
  if (work.hasGivenSpans || resources.memory.isEmpty) {
    return;
  }
  work.drafts = work.drafts.filter(({ spans }) => {
    const words = quote(work.text, spans);
    const known = resources.memory.recall(words);
    const isRejected =
      known && known.rejections >= MIN_REJECTIONS && known.rejections > acceptsOf(known);
    return !isRejected || !hasUpdatesSinceTraining(words, resources);
  });
};
