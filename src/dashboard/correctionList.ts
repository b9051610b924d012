import { correctionKey, overlap } from '../evaluate/correctionKeys';
import type { Correction } from '../evaluate/corrections';
import { groupBy } from '../util/collections';

export interface ListedCorrection {
  correction: Correction;
  key: string;
  /** How many equal lines stay if this one is withdrawn. Words may be added, removed and added again. */
  earlier: number;
  /** Whether a later correction of the same words builds on this one. */
  isBuiltOn: boolean;
}

/** Lists the lines of a corrections file, the latest first. A line that a merge repeated counts once. */
export function listCorrections(corrections: Correction[]): ListedCorrection[] {
  const listed = new Map<number, ListedCorrection>();
  const lines = corrections.map((correction, at) => ({
    correction,
    at,
    key: correctionKey(correction),
  }));
  const scopeOf = ({ correction, key }: (typeof lines)[number]) =>
    correction.action === 'edit' ? `in ${correction.document}` : key;
  for (const group of groupBy(lines, scopeOf).values()) {
    group.forEach(({ correction, at, key }, place) => {
      const related = group
        .slice(0, place)
        .filter((other) => other.key === key || overlap(other.correction, correction));
      if (related.at(-1)?.key !== key) {
        related.forEach((other) => Object.assign(listed.get(other.at) ?? {}, { isBuiltOn: true }));
        const earlier = related.filter((other) => other.key === key).length;
        listed.set(at, { correction, key, earlier, isBuiltOn: false });
      }
    });
  }
  return [...listed].sort(([a], [b]) => b - a).map(([, one]) => one);
}
