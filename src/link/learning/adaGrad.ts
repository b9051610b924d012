import { seededRandom } from '../../util/random';

export interface Schedule {
  epochs: number;
  rate: number;
}

type Update = (index: number, gradient: number) => void;

/**
 * Maximises an objective by AdaGrad, updating `weights` in place. The shuffle is seeded, so
 * training is deterministic. `learn` must pass one example's gradient to `update`.
 */
export function ascend<Example>(
  weights: Float32Array,
  examples: readonly Example[],
  { epochs, rate }: Schedule,
  learn: (example: Example, update: Update, random: () => number) => void,
): Float32Array {
  const random = seededRandom(1);
  // Starting the accumulators at 1 prevents a large first step for a feature that is seen once.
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
