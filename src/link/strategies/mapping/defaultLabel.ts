import { haveSameNorm } from '../norms';
import type { MappingStrategy } from './strategy';

/** Accepts the hits whose concept's preferred name equals the text after normalisation. */
export const defaultLabel: MappingStrategy = {
  relation: 'are the name of the concept with the label',
  keep: (hits, { words }) =>
    hits.filter(({ concept }) => haveSameNorm(words, concept.name, concept.className)),
};
