import type { StepName } from '../stepNames';
import type { Step } from '../work';
import { addCrossReferences } from './crossReferences';
import { findLabels } from './dictionary';
import { disambiguate } from './disambiguation';
import { map } from './mapping';

export const STEPS: Partial<Record<StepName, Step>> = {
  dictionary: findLabels,
  mapping: map,
  disambiguation: disambiguate,
  crossReferences: addCrossReferences,
};
