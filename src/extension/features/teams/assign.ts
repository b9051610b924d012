import { dirname, join, relative } from 'node:path';
import * as vscode from 'vscode';
import { isWithin } from '../../../io/files';
import { groupBy } from '../../../util/collections';
import { counted } from '../../../util/strings';
import { readConfig } from '../../../workspace/config/config';
import { ANNOTATORS_FOLDER } from '../../../workspace/config/names';
import { emptyTeam, nameFault, readTeam, type Team } from '../../../workspace/config/team';
import { UNKNOWN_ANNOTATOR } from '../../../workspace/config/teamConfig';
import {
  DEFAULT_OVERLAP,
  describeAssignment,
  parseNames,
  parseShare,
} from '../../../workspace/tasks/assign';
import { textPaths } from '../../../workspace/tasks/workspaceTexts';
import { activeProject } from '../../state/activeProject';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { inertLabel, inertMessage, inform, warn } from '../../ui/messages';
import { pickPaths, type Choice } from '../../ui/pickPaths';

/** Asks for texts, annotators and an overlap, and shares the texts out. */
export async function assign(services: Services): Promise<void> {
  const project = await activeProject(services);
  if (!project) {
    return;
  }
  const root = project.folder.uri.fsPath;
  const team = (await readTeam(root)) ?? emptyTeam(root);
  const texts = await pickPaths(textFolders(project, team), false, {
    title: 'Assign Texts (1/3): Texts',
    placeholder: 'Choose a folder of texts, or a corpus file',
  });
  const annotators = texts.length > 0 ? await askForNames(team) : undefined;
  const everyone = [...new Set([...team.annotators, ...(annotators ?? [])])];
  const overlap = annotators && (everyone.length < 2 ? 0 : await askForOverlap(team));
  if (!annotators || overlap === undefined) {
    return;
  }
  // Whoever assigns is the lead, unless they are an annotator too.
  if ((await project.role.annotatorIn({ ...team, annotators: everyone })) === UNKNOWN_ANNOTATOR) {
    await project.role.choose(undefined);
  }
  await services.saver.flush();
  const request = { root, texts, annotators, overlap: everyone.length < 2 ? undefined : overlap };
  const assignment = await services.problems.setFrom('assign', (report) =>
    services.jobs.run('assign', request, { title: 'Assigning texts', report }),
  );
  await project.reload();
  assignment.notices.forEach(({ severity, message }) =>
    (severity === 'warning' ? warn : inform)(message),
  );
  inform(`${describeAssignment(assignment)} Commit and push.`);
  await vscode.commands.executeCommand('referent.showTeam');
}

/** Each folder with originals, those with the most texts first. */
async function textFolders({ configPath }: Project, { root, gold = '' }: Team): Promise<Choice[]> {
  const config = await readConfig(configPath, () => undefined);
  const own = new Set([join(root, ANNOTATORS_FOLDER), gold]);
  const originals = (await textPaths(root, config)).filter((path) => !isWithin(path, own));
  const foldersOf = (path: string): string[] =>
    path === root ? [] : [dirname(path), ...foldersOf(dirname(path))];
  const counts = [...groupBy(originals.flatMap(foldersOf), (folder) => folder)];
  // The project's own folder would also take in its README, so it comes last.
  const rank = ([folder, { length }]: [string, string[]]) => (folder === root ? 0 : length);
  return counts
    .sort((a, b) => rank(b) - rank(a))
    .map(([path, { length }]) => ({
      path,
      label: inertLabel(relative(root, path) || 'The whole project'),
      description: counted(length, 'text'),
    }));
}

async function askForNames({ annotators }: Team): Promise<string[] | undefined> {
  const present = annotators.join(', ');
  const typed = await vscode.window.showInputBox({
    title: 'Assign Texts (2/3): Annotators',
    prompt:
      'Their names, with commas between them. Someone whose name in git differs is asked who they are.',
    value: present,
    valueSelection: [present.length, present.length],
    validateInput: (value) => {
      const names = parseNames([value]);
      const fault = names.map(nameFault).find(Boolean);
      return names.length === 0
        ? 'Name at least one annotator.'
        : fault && inertMessage(`${fault}.`);
    },
  });
  return typed === undefined ? undefined : parseNames([typed]);
}

async function askForOverlap({
  overlap = DEFAULT_OVERLAP,
  copies = 2,
}: Team): Promise<number | undefined> {
  const typed = await vscode.window.showInputBox({
    title: 'Assign Texts (3/3): Overlap',
    prompt: `The share of the texts that ${copies} annotators get. Agreement is measured on those.`,
    value: `${Number((100 * overlap).toFixed(6))}%`,
    validateInput: (value) =>
      parseShare(value) === undefined ? 'Give a share from 0% to 100%, or from 0 to 1.' : undefined,
  });
  return typed === undefined ? undefined : parseShare(typed);
}
