import * as vscode from 'vscode';
import { DASHBOARD_REPORT_REQUEST } from '../../../dashboard/reportRequest';
import type { Evaluation } from '../../../evaluate/report';
import { statIfExists } from '../../../io/files';
import { readConfig, type Config } from '../../../workspace/config/config';
import { isRunSystem, SUGGESTER_PREFIX } from '../../../workspace/config/names';
import {
  predictionFiles,
  type SuggesterSettings,
} from '../../../workspace/config/suggesterSettings';
import { correctionsFileOf } from '../../../workspace/corpus/goldFiles';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import type { Choices } from './choices';

/** What an evaluation reads besides the chosen files. */
export interface Inputs {
  project?: Project;
  config?: Config;
  /** Every file or folder whose change would alter the scores. */
  files: string[];
}

/** Uses the project of the gold's workspace folder, or else the workspace's first project. */
export async function findInputs({ projects }: Services, choices: Choices): Promise<Inputs> {
  const { gold, systems, featuresFile } = choices;
  const files = [gold, correctionsFileOf(gold), ...systems.filter((path) => !isRunSystem(path))];
  files.push(...(featuresFile ? [featuresFile] : []), ...(choices.texts ?? []));
  for (const project of [projects.at(gold), ...projects.all]) {
    if (project && (await statIfExists(project.configPath))) {
      // Read afresh, so that a broken config fails the evaluation instead of changing the scores.
      const config = await readConfig(project.configPath, () => undefined);
      files.push(...predictionFiles(chosenSuggesters(choices, config)));
      return { project, config, files: [...files, project.configPath, ...config.files] };
    }
  }
  return { files };
}

function chosenSuggesters({ systems }: Choices, config: Config | undefined): SuggesterSettings[] {
  const all = config?.vocabulary.suggesters ?? [];
  return all.filter(({ name }) => systems.includes(SUGGESTER_PREFIX + name));
}

/** Runs the evaluation job, and lists what it reports in the Problems view. */
export function score(
  { jobs, problems }: Services,
  choices: Choices,
  { config, ...options }: { config?: Config; signal: AbortSignal; isQuiet: boolean },
): Promise<Evaluation> {
  if (
    !vscode.workspace.isTrusted &&
    chosenSuggesters(choices, config).some(({ kind }) => kind !== 'path')
  ) {
    throw new Error('No model is asked from a workspace in Restricted Mode.');
  }
  const request = { ...choices, ...DASHBOARD_REPORT_REQUEST, vocabulary: config?.vocabulary };
  return problems.setFrom(
    'evaluation',
    (report) => jobs.run('evaluate', request, { title: 'Evaluating', report, ...options }),
    config?.files,
  );
}
