import type { KnowledgeBase } from '../kb/knowledgeBase';
import { findLabelHabits, type LabelHabits } from './labelHabits';
import { findMainBranches, type MainBranches } from './mainBranches';
import { fitDescriptions } from './strategies/disambiguation/terms';
import type { TermFrequencies } from './strategies/disambiguation/vectors';

/**
 * Statistics over a whole knowledge base. They are compiled in advance, so the first text links
 * quickly.
 */
export interface Statistics {
  descriptionTerms: TermFrequencies;
  mainBranches: MainBranches;
  labelHabits: LabelHabits;
}

export function computeStatistics(knowledgeBase: KnowledgeBase): Statistics {
  return {
    descriptionTerms: fitDescriptions(knowledgeBase),
    mainBranches: findMainBranches(knowledgeBase.graph, knowledgeBase.size),
    labelHabits: findLabelHabits(knowledgeBase),
  };
}
