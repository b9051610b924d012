// Agreement beyond chance, on labels that are either equal or not. A unit is one thing that was
// labelled. Both coefficients are null where their formula divides by zero.

/** Each unit holds two labels: the first annotator's and the second's. */
export function cohenKappa(units: readonly string[][]): number | null {
  const first = tally(units.map(([label]) => label));
  const second = tally(units.map(([, label]) => label));
  const agreed = units.filter(([a, b]) => a === b).length;
  const byChance = sum([...first].map(([label, count]) => count * (second.get(label) ?? 0)));
  return ratio(units.length * agreed - byChance, units.length ** 2 - byChance);
}

/** Each unit holds the labels that it was given. One with fewer than two says nothing. */
export function krippendorffAlpha(units: readonly string[][]): number | null {
  const pairable = units.filter((labels) => labels.length > 1);
  const all = pairable.flat();
  const observed = sum(pairable.map((labels) => unequalPairs(labels) / (labels.length - 1)));
  const disagreement = ratio((all.length - 1) * observed, unequalPairs(all));
  return disagreement === null ? null : 1 - disagreement;
}

export function ratio(part: number, whole: number): number | null {
  return whole === 0 ? null : part / whole;
}

/** Smallest first, so that not even the rounding depends on the order of the input. */
export function sum(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b).reduce((total, number) => total + number, 0);
}

function unequalPairs(labels: readonly string[]): number {
  return labels.length ** 2 - sum([...tally(labels).values()].map((count) => count ** 2));
}

function tally(labels: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const label of labels) {
    counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return counts;
}
