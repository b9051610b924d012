import type { Resources } from '../work';
import { acceptsOf, Memory } from './memory';
import type { Model } from './model';

const atTraining = new WeakMap<Model, Memory>();

/** Whether people have said more of these words than the tagger was trained on. Then their word goes. */
export function isNewsToModel(words: string, { memory, model }: Resources): boolean {
  if (!model?.tagger) {
    return true;
  }
  const trainedOn = atTraining.get(model) ?? new Memory(model.lessons);
  atTraining.set(model, trainedOn);
  const [now, then] = [memory.recall(words), trainedOn.recall(words)];
  return acceptsOf(now) > acceptsOf(then) || (now?.rejections ?? 0) > (then?.rejections ?? 0);
}
