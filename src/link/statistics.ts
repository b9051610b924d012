import type { KnowledgeBase } from '../kb/knowledgeBase';
import { findMainBranches, type MainBranches } from './mainBranches';
import { fitDescriptions } from './strategies/disambiguation/gildaTfIdf';
import { fitLabels } from './strategies/disambiguation/tfIdf';
import type { TermFrequencies } from './strategies/disambiguation/vectors';

/** What linking needs to know of a knowledge base as a whole. It is compiled, so no text waits. */
export interface Statistics {
  labelTerms: TermFrequencies;
  descriptionTerms: TermFrequencies;
  mainBranches: MainBranches;
}

export function computeStatistics(knowledgeBase: KnowledgeBase): Statistics {
  return {
    labelTerms: fitLabels(knowledgeBase),
    descriptionTerms: fitDescriptions(knowledgeBase),
    mainBranches: findMainBranches(knowledgeBase.graph, knowledgeBase.size),
  };
}
