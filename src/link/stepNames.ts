/**
 * The steps in their default order. This list is separate from the registry, so that validating a
 * configuration does not load the steps' code.
 */
export const STEP_NAMES = [
  'dictionary',
  'rewordings',
  'doubts',
  'coordination',
  'shortForms',
  'memory',
  'tagger',
  'abbreviations',
  'search',
  'mapping',
  'disambiguation',
  'fragments',
  'ranker',
  'crossReferences',
  'cleanup',
  'merge',
] as const;

export type StepName = (typeof STEP_NAMES)[number];
