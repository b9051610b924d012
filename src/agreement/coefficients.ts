// Chance-corrected agreement on nominal labels. A unit is one labelled item. Both coefficients are
// null where their formula divides by zero.
import { sum } from '../util/collections';
import { countValues } from '../evaluate/clusters/features';

/** Each unit holds two labels: the first annotator's and the second's. */
export function cohenKappa(units: readonly string[][]): number | null {
  const first = countValues(units.map(([label]) => label));
  const second = countValues(units.map(([, label]) => label));
  const agreed = units.filter(([a, b]) => a === b).length;
  const byChance = sum([...first].map(([label, count]) => count * (second.get(label) ?? 0)));
  return ratio(units.length * agreed - byChance, units.length ** 2 - byChance);
}

/** Each unit holds all labels that it was given. Units with fewer than two are ignored. */
export function krippendorffAlpha(units: readonly string[][]): number | null {
  const pairable = units.filter((labels) => labels.length > 1);
  const all = pairable.flat();
  const observed = stableSum(pairable.map((labels) => unequalPairs(labels) / (labels.length - 1)));
  const disagreement = ratio((all.length - 1) * observed, unequalPairs(all));
  return disagreement === null ? null : 1 - disagreement;
}

export function ratio(part: number, whole: number): number | null {
  return whole === 0 ? null : part / whole;
}

/** Sums in ascending order, so that rounding does not depend on input order. */
export function stableSum(numbers: readonly number[]): number {
  return sum(numbers.toSorted((a, b) => a - b));
}

function unequalPairs(labels: readonly string[]): number {
  const equalPairs = [...countValues(labels).values()].map((count) => count ** 2);
  return labels.length ** 2 - sum(equalPairs);
}
