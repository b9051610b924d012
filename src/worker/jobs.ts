import { compareAnnotatorFiles } from '../workspace/tasks/agreement';
import { convertFiles } from '../workspace/tasks/convert';
import { evaluateFiles } from '../workspace/tasks/evaluation';
import { queryWorkspace } from '../workspace/tasks/query';
import { recallForEditor, trainForEditor } from './sharedLearning';
import { suggestInText } from './suggestJob';
import { findReferences, indexTexts } from '../workspace/tasks/projectIndex';
import { compileForEditor } from '../workspace/vocabulary/vocabulary';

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
  survey: indexTexts,
  train: trainForEditor,
};

export type JobName = keyof typeof JOBS;
export type JobRequest<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
