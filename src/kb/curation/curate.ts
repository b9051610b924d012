import { addTo } from '../../text/collections';
import type { ReportProblem } from '../../text/problems';
import { keyOf } from '../../text/words';
import type { Concept } from '../concept';
import type { Sense } from '../sense';
import type { SourceSettings } from '../settings';
import { isUsable } from '../source';
import { isSymbol } from '../symbols';
import type { Curation } from './curation';

export interface CurationInput {
  concepts: readonly Concept[];
  /** The settings of the source that each concept came from. */
  settings: readonly SourceSettings[];
  indexOf: (id: string) => number | undefined;
  curations: readonly Curation[];
  report: ReportProblem;
}
export interface CurationSummary {
  variants: number;
}

export function curate({ concepts }: CurationInput): {
  senses: Map<string, Sense[]>;
  summary: CurationSummary;
} {
  const senses = new Map<string, Sense[]>();
  for (const [index, concept] of concepts.entries()) {
    for (const { text, scope, ambiguous, withheld } of isUsable(concept) ? concept.labels : []) {
      addTo(senses, keyOf(text), {
        concept: index,
        text,
        scope,
        caseSensitive: isSymbol(text),
        origin: 'source',
        confidence: ambiguous ? 'POSSIBLE' : 'PROBABLE',
        linkOnly: withheld === true,
        idSet: index,
        aggregation: 'NO_STRATEGY',
      });
    }
  }
  senses.delete('');
  return { senses, summary: { variants: 0 } };
}
