import { haveSameNorm } from '../norms';
import type { MappingStrategy } from './strategy';

/** Accepts the hits whose label equals the text after normalisation. */
export const exact: MappingStrategy = {
  relation: 'are another spelling of',
  keep: (hits, { words }) =>
    hits.filter(({ sense, concept }) => haveSameNorm(words, sense.text, concept.className)),
};
