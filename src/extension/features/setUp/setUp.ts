import { relative } from 'node:path';
import * as vscode from 'vscode';
import { classesOnlyConfig, starterConfig } from '../../../workspace/config/config';
import { statIfExists, withForwardSlashes } from '../../../io/files';
import { writeAtomically } from '../../../io/writer';
import { collapseSpace } from '../../../util/strings';
import { inertLabel, inform } from '../../ui/messages';
import { withSheetsChosen } from '../../ui/sheets';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { findKnowledgeBases } from './findKnowledgeBases';
import { findXmlTexts } from './findXmlTexts';
import { SERVICE_CHOICES, type ServiceChoice } from './services';

interface FileChoice extends vscode.QuickPickItem {
  /** Absent for Browse. */
  paths?: string[];
}

const CLASSES_ONLY: FileChoice = {
  label: '$(tag) Classes only…',
  description: 'no knowledge base: mark names as Person, Place and so on',
};

export async function setUp({ projects }: Services): Promise<void> {
  const project = await chooseProject(projects.all);
  if (!project) {
    return;
  }
  const isNew = !(await statIfExists(project.configPath));
  if (isNew) {
    const config = await chooseConfig(project.folder);
    if (config === undefined) {
      return;
    }
    await writeAtomically(project.configPath, config);
    void project.reload();
  }
  await vscode.window.showTextDocument(vscode.Uri.file(project.configPath));
  if (isNew) {
    // Not awaited, because it waits for the knowledge base and then for the user.
    void vscode.commands.executeCommand('referent.reviewByWord', { afterSetUp: true });
  }
}

async function chooseProject(projects: Project[]): Promise<Project | undefined> {
  if (projects.length === 0) {
    inform('Open the folder that holds your texts first.');
  }
  if (projects.length <= 1) {
    return projects[0];
  }
  const folder = await vscode.window.showWorkspaceFolderPick();
  return projects.find((project) => project.folder.uri.toString() === folder?.uri.toString());
}

/** Returns the content of the new referent.json, unless the user cancels. */
async function chooseConfig(folder: vscode.WorkspaceFolder): Promise<string | undefined> {
  const choice = await vscode.window.showQuickPick(listChoices(folder), {
    title: 'Set Up Referent',
    placeHolder: 'Choose the knowledge base whose terms you want to find',
  });
  if (!choice) {
    return undefined;
  }
  if (choice === CLASSES_ONLY) {
    const classes = await askForClasses();
    return classes && classesOnlyConfig(classes, await findXmlTexts(folder));
  }
  if ('address' in choice) {
    const service = await choice.address();
    return service && starterConfig([], service, await findXmlTexts(folder));
  }
  const files = choice.paths ?? (await browse(folder));
  const paths = files?.map((file) => withForwardSlashes(relative(folder.uri.fsPath, file)));
  return paths && starterConfig(paths, undefined, await findXmlTexts(folder));
}

async function askForClasses(): Promise<string[] | undefined> {
  const namesIn = (typed: string) =>
    [...new Set(typed.split(/[,;]/).map(collapseSpace))].filter(Boolean);
  const typed = await vscode.window.showInputBox({
    title: 'Classes',
    prompt: 'Their names, with commas between them. Each gets a key and a colour.',
    placeHolder: 'Person, Place, Organisation',
    ignoreFocusOut: true,
    validateInput: (value) => (namesIn(value).length > 0 ? undefined : 'Name at least one class.'),
  });
  return typed === undefined ? undefined : namesIn(typed);
}

async function browse(folder: vscode.WorkspaceFolder): Promise<string[] | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    defaultUri: folder.uri,
    title: 'Knowledge base',
  });
  const files = await withSheetsChosen(chosen?.map(({ fsPath }) => fsPath) ?? []);
  return files.length > 0 ? files : undefined;
}

async function listChoices(
  folder: vscode.WorkspaceFolder,
): Promise<(FileChoice | ServiceChoice)[]> {
  const choices = [...(await findKnowledgeBases(folder))].map(([path, format]) => ({
    label: inertLabel(relative(folder.uri.fsPath, path)),
    description: format,
    paths: [path],
  }));
  const none = { label: 'None', description: 'only show and edit imported mentions', paths: [] };
  return [
    ...choices,
    { label: '$(folder-opened) Browse…' },
    ...SERVICE_CHOICES,
    CLASSES_ONLY,
    none,
  ];
}
