/** In their default order. Apart from the steps, so that reading a config loads none of them. */
export const STEP_NAMES = [
  'dictionary',
  'rewordings',
  'doubts',
  'coordination',
  'memory',
  'tagger',
  'abbreviations',
  'search',
  'mapping',
  'ranker',
  'disambiguation',
  'crossReferences',
  'cleanup',
  'merge',
] as const;

export type StepName = (typeof STEP_NAMES)[number];
