import * as vscode from 'vscode';
import { CONFIG_FILE } from '../../workspace/config/names';
import { UNKNOWN_ANNOTATOR } from '../../workspace/config/teamConfig';
import { inertMessage, inform } from '../ui/messages';
import type { Project } from './project';
import type { Services } from './services';

/** Returns the active project once loading has ended. If there is none, the user is told why. */
export async function activeProject(services: Services): Promise<Project | undefined> {
  await services.projects.whenLoaded();
  const project = services.projects.active;
  if (!project) {
    await explainInactive(services);
  }
  return project;
}

/** Returns the active project with its vocabulary. If either is missing, the user is told why. */
export async function loadedProject(services: Services) {
  const project = await activeProject(services);
  if (project?.state === 'failed') {
    // The fault may have been fixed. If not, loading shows it again.
    await project.reload();
  }
  return project?.vocabulary && { project, vocabulary: project.vocabulary };
}

/** Tells the user what to do after running a command outside a project's texts. */
export async function explainInactive({ projects }: Services, document?: vscode.TextDocument) {
  const project = (document && projects.of(document.uri)) ?? projects.active;
  if (project?.state === 'failed' && !project.config) {
    await project.reload();
  } else if (project?.config?.annotator === UNKNOWN_ANNOTATOR) {
    void vscode.commands.executeCommand('referent.chooseAnnotator');
  } else if (project?.config?.annotator) {
    const folder = vscode.workspace.asRelativePath(project.ownFolder);
    inform(`Open one of your own texts, in ${folder}. Referent's Files view lists them.`);
  } else if (
    project?.config &&
    document &&
    projects.of(document.uri) === project &&
    /\.(txt|md)$/i.test(document.uri.path)
  ) {
    void explainUncovered(project, document);
  } else if (project?.config) {
    inform(
      `Open a text that ${CONFIG_FILE} covers: by default, any .txt or .md file in its folder.`,
    );
  } else {
    const message = `Referent needs a ${CONFIG_FILE} that names a knowledge base.`;
    void vscode.window.showInformationMessage(message, 'Set Up Workspace').then((accepted) => {
      return accepted && vscode.commands.executeCommand('referent.setUp');
    });
  }
}

async function explainUncovered({ configPath }: Project, { uri }: vscode.TextDocument) {
  const message =
    `${vscode.workspace.asRelativePath(uri)} is not one of the project's texts. ` +
    `To annotate it, change "include" or "exclude" in ${CONFIG_FILE}.`;
  if (await vscode.window.showInformationMessage(inertMessage(message), `Open ${CONFIG_FILE}`)) {
    await vscode.window.showTextDocument(vscode.Uri.file(configPath));
  }
}
