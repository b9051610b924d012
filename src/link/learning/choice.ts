// A log-linear (maximum entropy) model that chooses among options by their features.
import { ascend, type Schedule } from './adaGrad';

export type Features = [name: string, value: number][];
export type Weights = Map<string, number>;

export interface Choice {
  options: Features[];
  /** The index of the right option. */
  answer: number;
  /** How much the example counts. The default is 1. */
  weight?: number;
}

export interface ChooserSettings extends Schedule {
  /** The weights without data. Those that are not listed are 0. */
  prior?: Features;
  /** The strength of the L2 penalty for leaving the prior. */
  penalty: number;
}

function softmax(scores: number[]): number[] {
  const best = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - best));
  const total = odds.reduce((sum, value) => sum + value, 0);
  return odds.map((value) => value / total);
}

export function scoreOf(weights: Weights, features: Features): number {
  return features.reduce((sum, [name, value]) => sum + (weights.get(name) ?? 0) * value, 0);
}

/** The model's probability for each option. */
export function probabilitiesOf(weights: Weights, options: Features[]): number[] {
  return softmax(options.map((features) => scoreOf(weights, features)));
}

/** A choice whose features are numbered. */
interface NumberedChoice {
  options: { indexes: number[]; values: number[] }[];
  /** The features of all options, each once. */
  distinct: number[];
  answer: number;
  weight: number;
}

function numbered(choice: Choice, numbers: Map<string, number>): NumberedChoice {
  const distinct = new Set<number>();
  const numberOf = (name: string) => {
    const number = numbers.get(name) ?? numbers.size;
    numbers.set(name, number);
    distinct.add(number);
    return number;
  };
  const options = choice.options.map((features) => {
    const present = features.filter(([, value]) => value !== 0);
    return {
      indexes: present.map(([name]) => numberOf(name)),
      values: present.map(([, value]) => value),
    };
  });
  return { options, distinct: [...distinct], answer: choice.answer, weight: choice.weight ?? 1 };
}

/**
 * Trains the weights. They start from the prior and are drawn back to it, so that a few examples
 * only adjust a usable model.
 */
export function trainChooser(choices: readonly Choice[], settings: ChooserSettings): Weights {
  const { prior = [], penalty } = settings;
  const numbers = new Map(prior.map(([name], number) => [name, number]));
  const examples = choices.map((choice) => numbered(choice, numbers));
  const start = new Float32Array(numbers.size);
  start.set(prior.map(([, weight]) => weight));
  // Each example bears its share of the penalty on its features, which keeps the updates sparse.
  const uses = new Uint32Array(numbers.size);
  examples.forEach(({ distinct }) => distinct.forEach((index) => uses[index]++));
  const weights = start.slice();
  const gradient = new Float64Array(numbers.size);
  ascend(weights, examples, settings, (example, update) => {
    addGradient(example, weights, gradient);
    for (const index of example.distinct) {
      update(index, gradient[index] - (penalty * (weights[index] - start[index])) / uses[index]);
      gradient[index] = 0;
    }
  });
  return new Map([...numbers].map(([name, number]) => [name, weights[number]]));
}

function addGradient(
  { options, answer, weight }: NumberedChoice,
  weights: Float32Array,
  gradient: Float64Array,
): void {
  const scores = options.map(({ indexes, values }) =>
    indexes.reduce((sum, index, place) => sum + weights[index] * values[place], 0),
  );
  softmax(scores).forEach((probability, option) => {
    const error = weight * (Number(option === answer) - probability);
    const { indexes, values } = options[option];
    indexes.forEach((index, place) => (gradient[index] += error * values[place]));
  });
}
