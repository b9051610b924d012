import type { KnowledgeBase } from '../kb/knowledgeBase';
import { findLabelHabits, type LabelHabits } from './labelHabits';
import { findMainBranches, type MainBranches } from './mainBranches';
import { fitDescriptions, fitLabels } from './strategies/disambiguation/terms';
import type { TermFrequencies } from './strategies/disambiguation/vectors';

/**
 * Statistics over a whole knowledge base. They are compiled in advance, so the first text links
 * quickly.
 */
export interface Statistics {
  labelTerms: TermFrequencies;
  descriptionTerms: TermFrequencies;
  mainBranches: MainBranches;
  labelHabits: LabelHabits;
}

export function computeStatistics(knowledgeBase: KnowledgeBase): Statistics {
  return {
    labelTerms: fitLabels(knowledgeBase),
    descriptionTerms: fitDescriptions(knowledgeBase),
    mainBranches: findMainBranches(knowledgeBase.graph, knowledgeBase.size),
    labelHabits: findLabelHabits(knowledgeBase),
  };
}
