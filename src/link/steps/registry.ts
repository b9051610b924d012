import type { StepName } from '../stepNames';
import type { Step } from '../work';
import { linkAbbreviations } from './abbreviations';
import { dropRejected } from './cleanup';
import { findCoordinations } from './coordination';
import { addCrossReferences } from './crossReferences';
import { findLabels } from './dictionary';
import { disambiguate } from './disambiguation';
import { raiseDoubts } from './doubts';
import { doubtFragments } from './fragments';
import { map } from './mapping';
import { applyMemory } from './memory';
import { mergeOverlaps } from './merge';
import { rank } from './ranker';
import { findTermVariants } from './termVariants';
import { searchCandidates } from './search';
import { findShortForms } from './shortForms';
import { tag } from './tagger';

/**
 * The implementation of each step. The keys are public: they are the names used in referent.json.
 */
export const STEPS: Record<StepName, Step> = {
  dictionary: findLabels,
  rewordings: findTermVariants,
  doubts: raiseDoubts,
  coordination: findCoordinations,
  shortForms: findShortForms,
  memory: applyMemory,
  tagger: tag,
  abbreviations: linkAbbreviations,
  search: searchCandidates,
  mapping: map,
  disambiguation: disambiguate,
  fragments: doubtFragments,
  ranker: rank,
  crossReferences: addCrossReferences,
  cleanup: dropRejected,
  merge: mergeOverlaps,
};
