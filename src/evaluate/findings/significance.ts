// The tests that keep chance out of the findings. Each returns a log-likelihood ratio. By Chernoff's
// bound, a ratio of x has a probability of at most exp(-x).

/** p < 0.001 */
export const SIGNIFICANT = Math.log(1000);

/** Fewer errors are read faster than a sentence about them. */
export const MIN_ERRORS = 3;

/** In a large corpus a small difference is significant, and still not worth a finding. */
const MIN_ODDS_RATIO = 3;

export interface Rate {
  hits: number;
  size: number;
}

export function shareOf({ hits, size }: Rate): number {
  return size > 0 ? hits / size : 0;
}

export function restOf(whole: Rate, part: Rate): Rate {
  return { hits: Math.max(0, whole.hits - part.hits), size: Math.max(0, whole.size - part.size) };
}

export function isFarAbove(share: number, other: number): boolean {
  return share > other && share * (1 - other) >= MIN_ODDS_RATIO * other * (1 - share);
}

/** The evidence that a rate is far above `chance`, or 0. */
export function aboveChance(rate: Rate, chance: number): number {
  return isFarAbove(shareOf(rate), chance) ? divergence(rate, chance) : 0;
}

/** The evidence that a rate is far above another (half of the G statistic), or 0. */
export function contrast(rate: Rate, other: Rate): number {
  const pooled = (rate.hits + other.hits) / (rate.size + other.size);
  return other.size > 0 && isFarAbove(shareOf(rate), shareOf(other))
    ? divergence(rate, pooled) + divergence(other, pooled)
    : 0;
}

function divergence({ hits, size }: Rate, chance: number): number {
  // Weighted counts carry rounding errors.
  const term = (seen: number, expected: number) =>
    seen > 1e-9 ? seen * Math.log(seen / expected) : 0;
  return term(hits, size * chance) + term(size - hits, size * (1 - chance));
}

/**
 * Picks the groups in which the hits concentrate. Some groups always have the most hits, so the
 * evidence is reduced by the log of the number of ways to pick that many of `groupCount` groups.
 */
export function worstGroups<Group extends Rate>(groups: Group[], whole: Rate, groupCount: number) {
  const ranked = groups
    .map((group) => ({ group, evidence: aboveChance(group, shareOf(whole)) }))
    .filter(({ evidence }) => evidence > 0)
    .sort((a, b) => b.evidence - a.evidence)
    .map(({ group }) => group);
  const picked = { hits: 0, size: 0 };
  let penalty = 0;
  let best = { count: 0, evidence: SIGNIFICANT };
  ranked.forEach(({ hits, size }, index) => {
    picked.hits += hits;
    picked.size += size;
    penalty += Math.log(Math.max(1, (groupCount - index) / (index + 1)));
    const evidence = contrast(picked, restOf(whole, picked)) - penalty;
    best = evidence > best.evidence ? { count: index + 1, evidence } : best;
  });
  return { groups: ranked.slice(0, best.count), evidence: best.evidence };
}
