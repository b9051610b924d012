import type { Annotation } from '../annotations';
import type { JoinedPair } from '../cases';
import type { SuspectedError } from './suspectedErrors';
import type { Evidence } from './evidence';
import type { SpanIndex } from './spanIndex';
import type { SystemUsage } from './systemUsage';
import type { Scope } from './types';

/** One error, with everything that a cause rule may look at. */
export interface RuleInput extends JoinedPair, Pick<Evidence, 'concepts' | 'usage' | 'votes'> {
  systemUsage: SystemUsage;
  /** The scored mentions of each side. */
  mentions: Record<'gold' | 'system', SpanIndex<Annotation>>;
  scope: Scope;
  /**
   * The text of the gold mention, or else of the system mention. Empty if the document has no text.
   */
  words: string;
  /** The suspected gold errors at this span that score above 0.5. */
  suspectedErrors: SuspectedError[];
  /** For a missing or extra span, a mention of the other side that overlaps it. */
  neighbour?: Annotation;
  /** Whether the system found the alternative labels that the gold accepts for this mention. */
  foundInParts: boolean;
  /**
   * For a NIL mention: how many other mentions are wrongly in its cluster, and wrongly left out.
   */
  cluster?: { extra: number; missing: number };
}

/** Returns a sentence of evidence if the rule applies, and a falsy value otherwise. */
export type Rule = (error: RuleInput) => string | false | undefined;
