import type { Annotation } from '../annotations';
import type { JoinedPair } from '../cases';
import type { SuspectedError } from './suspectedErrors';
import type { Evidence } from './evidence';
import type { Scope } from './types';

/** One error, with all that a rule may look at. */
export interface RuleInput extends JoinedPair, Pick<Evidence, 'concepts' | 'usage'> {
  scope: Scope;
  /** The gold's words, or else the system's. Empty without a text. */
  words: string;
  /** Those about this place of the gold whose witnesses outweigh it. */
  suspectedErrors: SuspectedError[];
  /** For a missing or extra span, a mention of the other side that overlaps it. */
  neighbour?: Annotation;
  /** Whether the system found the parts that the gold allows in this mention's place. */
  foundInParts: boolean;
  /** For a NIL mention, how many others are wrongly in its cluster, and wrongly outside. */
  cluster?: { extra: number; missing: number };
}

/** Gives its evidence in a sentence, or nothing if it does not apply. */
export type Rule = (error: RuleInput) => string | false | undefined;
