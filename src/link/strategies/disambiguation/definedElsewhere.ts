import { isSymbol } from '../../../kb/symbols';
import { shorten } from '../../../util/strings';
import { abbreviates } from '../../definitions';
import { isLarge } from '../../doubts';
import type { Draft } from '../../work';
import { evidenceConcepts } from './evidence';
import type { Candidate, DisambiguationStrategy } from './strategy';

const NO_EVIDENCE = new Map<number, string>();

/**
 * Selects the candidate that another mention in the passage is linked to (one sense per discourse).
 */
export const definedElsewhere: DisambiguationStrategy = {
  hasScope: true,
  confirmsTentative: true,
  start({ work, passages, knowledgeBase, labelSearch }, { scope }) {
    const evidenceIn = (drafts: Draft[]) => {
      const evidence = new Map<number, string>();
      for (const draft of drafts.toReversed()) {
        evidenceConcepts(draft, knowledgeBase).forEach((index) => evidence.set(index, draft.words));
      }
      return evidence;
    };
    const evidenceAround = passages.summaries(scope, evidenceIn);
    let anywhere: Map<number, string> | undefined;
    const isLinked = ({ index }: Candidate) => (anywhere ??= evidenceIn(work.drafts)).has(index);
    return ({ draft, candidates }) => {
      // In a large knowledge base, "animals" is no mention just because "organism" is one.
      const isStrict =
        draft.isTentative && isLarge({ labelSearch }) && !candidates.some(hasAmbiguousLabel);
      // Usually nothing can support a candidate, and then the text need not be split into passages.
      const mayBeSupported =
        (!isStrict || draft.words !== draft.words.toLowerCase()) && candidates.some(isLinked);
      const evidence = mayBeSupported ? evidenceAround(draft) : NO_EVIDENCE;
      const supports = (words?: string) =>
        words !== undefined && (!isStrict || isShortFor(draft.words, words));
      return {
        scores: candidates.map(({ index }) => Number(supports(evidence.get(index)))),
        explain: ({ index }) =>
          `Elsewhere in this ${scope}, “${shorten(evidence.get(index) ?? '')}” means this concept.`,
      };
    };
  },
};

/** Whether doubtful words repeat a mention: as its abbreviation, or as a part of a name. */
function isShortFor(words: string, full: string): boolean {
  if (isSymbol(words)) {
    return !isSymbol(full) && abbreviates(words, full);
  }
  return /^\p{Lu}/u.test(words) && full.includes(words);
}

/** The source itself says that such a label needs another mention's support. */
function hasAmbiguousLabel({ concept }: Candidate): boolean {
  return concept.labels.some(({ ambiguous }) => ambiguous);
}
