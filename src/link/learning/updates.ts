import { memoizeWeakly } from '../../util/collections';
import type { Resources } from '../work';
import { acceptsOf, Memory } from './memory';
import type { Model } from './model';

const memoryAtTraining = memoizeWeakly(
  ({ trainingExamples }: Model) => new Memory(trainingExamples),
);

/**
 * Whether a term has decisions that the model was not trained on. Such decisions override the
 * model.
 */
export function hasUpdatesSinceTraining(words: string, { memory, model }: Resources): boolean {
  if (!model?.ranker) {
    return true;
  }
  const [now, then] = [memory.recall(words), memoryAtTraining(model).recall(words)];
  return acceptsOf(now) > acceptsOf(then) || (now?.rejections ?? 0) > (then?.rejections ?? 0);
}
