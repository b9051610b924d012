import { hashText } from '../../util/hash';
import { ascend, type Schedule } from './adaGrad';

// A log-linear (maximum entropy) model that chooses among options by their hashed features.

export type Features = [name: string, value: number][];

export interface Choice {
  options: Features[];
  /** The index of the right option. */
  answer: number;
}

const WEIGHT_COUNT = 2 ** 16;

function indexOf(name: string): number {
  return hashText(name) & (WEIGHT_COUNT - 1);
}

type Hashed = [index: number, value: number][];

function hashed(features: Features): Hashed {
  return features.filter(([, value]) => value !== 0).map(([name, value]) => [indexOf(name), value]);
}

function softmax(weights: Float32Array, options: Hashed[]): number[] {
  const scores = options.map((features) =>
    features.reduce((sum, [index, value]) => sum + weights[index] * value, 0),
  );
  const best = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - best));
  const total = odds.reduce((sum, value) => sum + value, 0);
  return odds.map((value) => value / total);
}

/** The model's probability for each option. */
export function probabilitiesOf(weights: Float32Array, options: Features[]): number[] {
  return softmax(weights, options.map(hashed));
}

/**
 * Trains the weights. They start from `prior`, so that a few examples only have to adjust a usable
 * model.
 */
export function trainChooser(
  choices: readonly Choice[],
  schedule: Schedule,
  prior: Features = [],
): Float32Array {
  const weights = new Float32Array(WEIGHT_COUNT);
  prior.forEach(([name, weight]) => (weights[indexOf(name)] = weight));
  const examples = choices.map(({ options, answer }) => ({ options: options.map(hashed), answer }));
  return ascend(weights, examples, schedule, ({ options, answer }, update) => {
    const gradient = new Map<number, number>();
    softmax(weights, options).forEach((probability, option) => {
      const error = Number(option === answer) - probability;
      for (const [index, value] of Math.abs(error) > 1e-4 ? options[option] : []) {
        gradient.set(index, (gradient.get(index) ?? 0) + error * value);
      }
    });
    gradient.forEach((value, index) => update(index, value));
  });
}
