import { seededRandom } from '../../util/random';

export interface Schedule {
  epochs: number;
  rate: number;
}

export type Update = (index: number, gradient: number) => void;

/**
 * Improves `weights` by AdaGrad, on the examples in a shuffled order that is the same in every run.
 * `learn` gives one example's gradient to its `update`.
 */
export function ascend<Example>(
  weights: Float32Array,
  examples: readonly Example[],
  { epochs, rate }: Schedule,
  learn: (example: Example, update: Update, random: () => number) => void,
): Float32Array {
  const random = seededRandom(1);
  // Starting above zero keeps a feature that is seen once from leaping.
  const squares = new Float32Array(weights.length).fill(1);
  const update: Update = (index, gradient) => {
    squares[index] += gradient * gradient;
    weights[index] += (rate * gradient) / Math.sqrt(squares[index]);
  };
  for (let epoch = 0; epoch < epochs; epoch++) {
    const shuffled = examples
      .map((example) => ({ example, place: random() }))
      .sort((a, b) => a.place - b.place);
    shuffled.forEach(({ example }) => learn(example, update, random));
  }
  return weights;
}
