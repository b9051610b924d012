import * as vscode from 'vscode';
import { statIfExists } from '../../../io/files';
import type { Problem } from '../../../util/problems';
import { readConfig, type Config } from '../../../workspace/config/config';
import { isRunSystem, SUGGESTER_PREFIX } from '../../../workspace/config/names';
import {
  predictionFiles,
  type SuggesterSettings,
} from '../../../workspace/config/suggesterSettings';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import type { Choices } from './choices';

/** What an evaluation reads besides the chosen files. */
export interface Inputs {
  project?: Project;
  config?: Config;
  /** Every file or folder, besides the gold's own, whose change would alter the scores. */
  files: string[];
}

/** Uses the project of the gold's workspace folder, or else the workspace's first project. */
export async function findInputs({ projects }: Services, choices: Choices): Promise<Inputs> {
  const { gold, systems, featuresFile } = choices;
  const files = systems.filter((path) => !isRunSystem(path));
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

/** The request of the scoring jobs. */
export function requestOf(choices: Choices, config: Config | undefined) {
  if (
    !vscode.workspace.isTrusted &&
    chosenSuggesters(choices, config).some(({ kind }) => kind !== 'path')
  ) {
    throw new Error('No model is asked from a workspace in Restricted Mode.');
  }
  return { ...choices, vocabulary: config?.vocabulary };
}

/** Lists what a job has reported in the Problems view. The project lists those of its own files. */
export function showProblems({ problems }: Services, found: Problem[], config?: Config): void {
  problems.set(
    'evaluation',
    found.filter(({ file }) => !config?.files.includes(file)),
  );
}
