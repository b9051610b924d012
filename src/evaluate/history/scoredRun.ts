import { sum } from '../../util/collections';
import { scoringChoicesOf, type ScoringChoices } from '../choices';
import type { Evaluation, SystemReport } from '../report';
import type { KeptRun } from './keptRun';

/** What two runs are compared by, whether they are kept or not. */
export type ScoredRun = Omit<KeptRun, 'time' | 'note' | 'answers'>;

/** The evaluation must have been made with the detail `causes`. */
export function scoredRun(
  { gold, goldDigest = '', knowledgeBases, otherOptions, skipped }: Evaluation,
  { name, isDocumentLevel, measures, candidates }: SystemReport,
  options: ScoringChoices,
): ScoredRun {
  return {
    system: name,
    options: scoringChoicesOf(options),
    otherOptions,
    knowledgeBases,
    gold: { digest: goldDigest, documents: gold.documents, mentions: gold.mentions },
    skipped: sum(skipped.map(({ records }) => records)) || undefined,
    isDocumentLevel,
    measures,
    candidates,
  };
}
