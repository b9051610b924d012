import { spelledOut } from '../norms';
import type { MappingStrategy } from './strategy';

/** "MAP K8" for "MAPK8": the same parts, joined or ordered in another way. */
export const symbolMatch: MappingStrategy = {
  level: 'PROBABLE',
  relation: 'have the same parts as',
  keep(hits, { words }) {
    const parts = spelledOut(words).split(' ');
    return hits.filter(({ sense }) => {
      const others = spelledOut(sense.text).split(' ');
      return parts.length > others.length ? makeUp(parts, others) : makeUp(others, parts);
    });
  },
};

/** Whether taking each of the parts out of the whole leaves nothing of it. */
function makeUp(parts: string[], whole: string[]): boolean {
  let rest = whole.join(' ');
  // The longest first, or "a" could be taken out of the middle of "map".
  for (const part of parts.toSorted((a, b) => b.length - a.length)) {
    if (!rest.includes(part)) {
      return false;
    }
    rest = rest.replace(part, ' ');
  }
  return rest.trim() === '';
}
