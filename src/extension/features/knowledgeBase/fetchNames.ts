import * as vscode from 'vscode';
import { textFileOf } from '../../../formats/sidecar';
import type { Problem } from '../../../util/problems';
import { CONFIG_FILE } from '../../../workspace/config/names';
import { describeFetched } from '../../../workspace/tasks/fetchNames';
import { permissionOfService, withoutConsent } from '../../../workspace/trust/trust';
import { activeProject } from '../../state/activeProject';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { inform, warn } from '../../ui/messages';

/** A second click must not start a second run. */
const running = new WeakSet<Project>();

/** Saves the names of the ids in the project's texts and in the gold that it names. */
export async function fetchNames(services: Services): Promise<void> {
  const project = await activeProject(services);
  if (!project || running.has(project)) {
    return;
  }
  if (project.services.sources.length === 0) {
    inform(`To fetch names, add a "service" to the knowledge bases in ${CONFIG_FILE}.`);
    return;
  }
  if (await hasConsent(project)) {
    running.add(project);
    await run(services, project).finally(() => running.delete(project));
  }
}

/** Asks for it if it is missing. */
async function hasConsent(project: Project): Promise<boolean> {
  const wanted = project.services.sources.map(({ service }) => permissionOfService(service));
  const isGiven = async () =>
    vscode.workspace.isTrusted &&
    (await withoutConsent(project.folder.uri.fsPath, wanted)).length === 0;
  if (!(await isGiven())) {
    await vscode.commands.executeCommand('referent.trust');
  }
  return isGiven();
}

async function run({ jobs, problems, saver }: Services, project: Project): Promise<void> {
  await saver.flush();
  const found: Problem[] = [];
  const request = { configFile: project.configPath, inputs: [] };
  const options = { title: 'Fetching names', report: (problem: Problem) => found.push(problem) };
  const fetched = await jobs.run('fetchNames', request, options);
  // The problems of the texts and of the knowledge bases are listed already.
  const isNew = ({ file }: Problem) =>
    !project.config?.covers(textFileOf(file)) && !project.config?.files.includes(file);
  problems.set(`names ${project.configPath}`, found.filter(isNew));
  (fetched.missing.length > 0 ? warn : inform)(describeFetched(fetched));
  if (fetched.saved > 0) {
    await project.reload();
  }
}
