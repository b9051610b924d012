/** Levenshtein distance: the fewest insertions, deletions and substitutions from `a` to `b`. */
export function editDistance(a: ArrayLike<string>, b: ArrayLike<string>): number {
  const row = Uint32Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    let diagonal = row[0];
    row[0] = i;
    for (let j = 1; j <= b.length; j++) {
      const substituted = diagonal + (a[i - 1] === b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = Math.min(substituted, row[j] + 1, row[j - 1] + 1);
    }
  }
  return row[b.length];
}

/** The cosine similarity of two texts' sets of character trigrams, from 0 to 1. */
export function trigramSimilarity(a: string, b: string): number {
  const [ofA, ofB] = [a, b].map((text) => {
    const padded = ` ${text} `;
    return new Set(
      Array.from({ length: text.length }, (_, index) => padded.slice(index, index + 3)),
    );
  });
  const shared = [...ofA].filter((trigram) => ofB.has(trigram)).length;
  return shared === 0 ? 0 : shared / Math.sqrt(ofA.size * ofB.size);
}
