/** A sparse TF-IDF vector of unit length. */
export type Vector = Map<string, number>;

/** A larger sample would hardly change the document frequencies. */
const SAMPLE_SIZE = 3000;

/** Document frequencies: the number of sampled texts that contain each term. */
export interface TermFrequencies {
  sampled: number;
  frequencies: Map<string, number>;
}

/** Estimates document frequencies from an evenly spaced sample of the `size` texts. */
export function fitTfIdf(size: number, termsAt: (index: number) => string[]): TermFrequencies {
  const sampled = Math.min(size, SAMPLE_SIZE);
  const frequencies = new Map<string, number>();
  for (let text = 0; text < sampled; text++) {
    countTerms(new Set(termsAt(Math.floor((text * size) / sampled))), frequencies);
  }
  return { sampled, frequencies };
}

/** Converts term counts to a unit-length TF-IDF vector, with smoothed IDF. */
export function weigh(
  { sampled, frequencies }: TermFrequencies,
  counts: Map<string, number>,
): Vector {
  const vector: Vector = new Map();
  let squares = 0;
  counts.forEach((count, term) => {
    const rarity = Math.log((1 + sampled) / (1 + (frequencies.get(term) ?? 0))) + 1;
    vector.set(term, count * rarity);
    squares += (count * rarity) ** 2;
  });
  const length = Math.sqrt(squares);
  vector.forEach((weight, term) => vector.set(term, weight / length));
  return vector;
}

export function countTerms(
  terms: Iterable<string>,
  counts = new Map<string, number>(),
): Map<string, number> {
  for (const term of terms) {
    counts.set(term, (counts.get(term) ?? 0) + 1);
  }
  return counts;
}

export function cosine(a: Vector, b: Vector): number {
  let sum = 0;
  a.forEach((weight, term) => (sum += weight * (b.get(term) ?? 0)));
  return sum;
}
