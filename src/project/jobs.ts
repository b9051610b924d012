import { compareAnnotatorFiles } from './agreement';
import { convertFiles } from './convert';
import { evaluateFiles } from './evaluation';
import { queryWorkspace } from './query';
import { recallForEditor, trainForEditor } from './sharedLearning';
import { suggestInText } from './suggestJob';
import { findReferences, surveyTexts } from './survey';
import { compileForEditor } from './vocabulary';

/** The work that is too long for the editor's thread. Requests and results are plain data. */
export const JOBS = {
  agreement: compareAnnotatorFiles,
  compile: compileForEditor,
  convert: convertFiles,
  evaluate: evaluateFiles,
  query: queryWorkspace,
  recall: recallForEditor,
  references: findReferences,
  suggest: suggestInText,
  survey: surveyTexts,
  train: trainForEditor,
};

export type JobName = keyof typeof JOBS;
export type JobRequest<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
