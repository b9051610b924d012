import type { MappingStrategy } from './strategy';
import { strongMatch } from './strongMatch';

const MIN_SIMILARITY = 0.6;

/** Accepts the strong matches that a second similarity measure confirms. */
export const confirmedMatch: MappingStrategy = {
  relation: 'are, by two measures, very like',
  keep: (hits, lookup) =>
    strongMatch
      .keep(hits, lookup)
      .filter(({ sense }) => lookup.similarity.between(lookup.words, sense.text) >= MIN_SIMILARITY),
};
