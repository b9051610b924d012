import { haveSameNorm } from '../norms';
import type { MappingStrategy } from './strategy';

export const exact: MappingStrategy = {
  level: 'HIGHLY_LIKELY',
  relation: 'are another spelling of',
  keep: (hits, { words }) =>
    hits.filter(({ sense, concept }) => haveSameNorm(words, sense.text, concept.className)),
};
