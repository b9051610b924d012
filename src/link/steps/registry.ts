import type { StepName } from '../stepNames';
import type { Step } from '../work';
import { linkAbbreviations } from './abbreviations';
import { dropRejected } from './cleanup';
import { findCoordinations } from './coordination';
import { addCrossReferences } from './crossReferences';
import { findLabels } from './dictionary';
import { disambiguate } from './disambiguation';
import { raiseDoubts } from './doubts';
import { map } from './mapping';
import { applyMemory } from './memory';
import { mergeOverlaps } from './merge';
import { rank } from './ranker';
import { findRewordings } from './rewordings';
import { searchCandidates } from './search';
import { tag } from './tagger';

export const STEPS: Record<StepName, Step> = {
  dictionary: findLabels,
  rewordings: findRewordings,
  doubts: raiseDoubts,
  coordination: findCoordinations,
  memory: applyMemory,
  tagger: tag,
  abbreviations: linkAbbreviations,
  search: searchCandidates,
  mapping: map,
  ranker: rank,
  disambiguation: disambiguate,
  crossReferences: addCrossReferences,
  cleanup: dropRejected,
  merge: mergeOverlaps,
};
