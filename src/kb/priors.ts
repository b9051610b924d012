// A prior, such as a population, says how often a concept is meant. Without priors nothing changes.
import type { Concept } from './concept';

type Weighed = Pick<Concept, 'prior'>;

/**
 * For candidates that share a label, returns the factor from 0 to 1 by which each one's prior
 * lowers its weight. It is the square root of its share of the highest prior, so that a name still
 * beats a synonym of something up to 16 times as large. A concept without a prior keeps its weight.
 */
export function priorFactors(candidates: readonly Weighed[]): (concept: Weighed) => number {
  const highest = candidates.reduce((most, { prior = 0 }) => Math.max(most, prior), 0);
  // Added to each, so that 0 rules nothing out. Priors below 1 are shares rather than counts.
  const least = highest > 0 && highest < 1 ? highest / 1000 : 1;
  return ({ prior = highest }) => Math.sqrt((prior + least) / (highest + least));
}

/** Sorts the highest prior first. */
export function comparePriors(a: Weighed, b: Weighed): number {
  return (b.prior ?? 0) - (a.prior ?? 0);
}

/** Reads a number as spreadsheets write it: 1200, 1,200, 1.200, 1 200, 0.25, 0,25 or 1e-5. */
export function parsePrior(cell: string): number | undefined {
  // A share such as 0.125 starts with 0, which a number with groups of digits never does.
  const isGrouped = /^[1-9]\d{0,2}([\s,.'’])\d{3}(\1\d{3})*$/.test(cell);
  const plain = isGrouped ? cell.replace(/\D/g, '') : cell.replace(',', '.');
  const prior = /^[\d.]+(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(prior) ? prior : undefined;
}
