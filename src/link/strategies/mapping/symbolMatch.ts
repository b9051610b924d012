import { spelledOut } from '../norms';
import type { MappingStrategy } from './strategy';

/** Accepts labels with the same parts in another order or spacing, such as "MAP K8" for "MAPK8". */
export const symbolMatch: MappingStrategy = {
  relation: 'have the same parts as',
  keep(hits, { words }) {
    const parts = spelledOut(words).split(' ');
    return hits.filter(({ sense }) => {
      const others = spelledOut(sense.text).split(' ');
      return parts.length > others.length ? makeUp(parts, others) : makeUp(others, parts);
    });
  },
};

/** Whether removing each of the parts from `whole` leaves nothing. */
function makeUp(parts: string[], whole: string[]): boolean {
  let rest = whole.join(' ');
  // The longest first, so that "a" is not removed from the middle of "map".
  for (const part of parts.toSorted((a, b) => b.length - a.length)) {
    if (!rest.includes(part)) {
      return false;
    }
    rest = rest.replace(part, ' ');
  }
  return rest.trim() === '';
}
