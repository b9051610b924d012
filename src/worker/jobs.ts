import type { EditorEncodings } from '../workspace/corpus/textEncoding';
import { restoreForEditor, trainForEditor } from '../workspace/learning/editorTraining';
import { compareAnnotatorFiles } from '../workspace/tasks/agreement';
import { assignTexts } from '../workspace/tasks/assign';
import { convertFiles } from '../workspace/tasks/convert';
import { fetchNames } from '../workspace/tasks/fetchNames';
import {
  analyse,
  prepareRescoring,
  rescore,
  startScoring,
} from '../workspace/tasks/liveEvaluation';
import {
  countMentions,
  findOpenWords,
  findReferences,
  indexTexts,
} from '../workspace/tasks/projectIndex';
import { queryWorkspace } from '../workspace/tasks/query';
import { teamStatus } from '../workspace/tasks/status';
import { compileForEditor } from '../workspace/vocabulary/vocabulary';

/** The work that is too long for the editor's thread. Requests and results are plain data. */
export const JOBS = {
  agreement: compareAnnotatorFiles,
  assign: assignTexts,
  analyse,
  compile: compileForEditor,
  convert: convertFiles,
  count: countMentions,
  fetchNames,
  index: indexTexts,
  prepareRescoring,
  query: queryWorkspace,
  references: findReferences,
  rescore,
  restore: restoreForEditor,
  status: teamStatus,
  startScoring,
  train: trainForEditor,
  words: findOpenWords,
};

export type JobName = keyof typeof JOBS;
export type JobRequest<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export interface Job<Name extends JobName = JobName> {
  name: Name;
  request: JobRequest<Name>;
  encodings?: EditorEncodings;
  /** From `keepThread`. Jobs with the same number run in one thread, and so can share its memory. */
  thread?: number;
}
