import type { Span } from '../../text/span';
import type { StemIndex } from '../approximate/stemIndex';
import type { Definition } from '../definitions';
import type { Token } from '../tokens';
import { placesOfAbbreviatedTerms } from './abbreviatedPlaces';
import { placesOfImpliedModifiers } from './impliedPlaces';
import { placesOfParts } from './partPlaces';
import type { Place } from './place';

/** What is known of a text before any concept is read. */
export interface ScannedText {
  text: string;
  tokens: Token[];
  definitions: Definition[];
  /** The spans that may be a label or a variant of one. */
  terms: Span[];
}

export function findPlaces(
  { text, tokens, definitions, terms }: ScannedText,
  index: StemIndex,
): Place[] {
  return placesOfAbbreviatedTerms(tokens, definitions, index).concat(
    placesOfParts(text, tokens, terms, index),
    placesOfImpliedModifiers(text, tokens, index),
  );
}
