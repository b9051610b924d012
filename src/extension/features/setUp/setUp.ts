import { relative } from 'node:path';
import * as vscode from 'vscode';
import { starterConfig } from '../../../workspace/config/config';
import { statIfExists, withForwardSlashes } from '../../../io/files';
import { writeAtomically } from '../../../io/writer';
import { inertLabel, inform } from '../../ui/messages';
import { withSheetsChosen } from '../../ui/sheets';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { findKnowledgeBases } from './findKnowledgeBases';
import { SERVICE_CHOICES, type ServiceChoice } from './services';

interface FileChoice extends vscode.QuickPickItem {
  /** Absent for Browse. */
  paths?: string[];
}

export async function setUp({ projects }: Services): Promise<void> {
  const project = await chooseProject(projects.all);
  if (!project) {
    return;
  }
  if (!(await statIfExists(project.configPath))) {
    const chosen = await chooseKnowledgeBase(project.folder);
    if (!chosen) {
      return;
    }
    const paths = chosen.files.map((file) =>
      withForwardSlashes(relative(project.folder.uri.fsPath, file)),
    );
    await writeAtomically(project.configPath, starterConfig(paths, chosen.service));
    void project.reload();
  }
  await vscode.window.showTextDocument(vscode.Uri.file(project.configPath));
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

async function chooseKnowledgeBase(
  folder: vscode.WorkspaceFolder,
): Promise<{ files: string[]; service?: string } | undefined> {
  const choice = await vscode.window.showQuickPick(listChoices(folder), {
    title: 'Set Up Referent',
    placeHolder: 'Choose the knowledge base whose terms you want to find',
  });
  if (choice && 'address' in choice) {
    const service = await choice.address();
    return service === undefined ? undefined : { files: [], service };
  }
  if (!choice || choice.paths) {
    return choice?.paths && { files: choice.paths };
  }
  const chosen = await vscode.window.showOpenDialog({
    defaultUri: folder.uri,
    title: 'Knowledge base',
  });
  const files = await withSheetsChosen(chosen?.map(({ fsPath }) => fsPath) ?? []);
  return files.length > 0 ? { files } : undefined;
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
  return [...choices, { label: '$(folder-opened) Browse…' }, ...SERVICE_CHOICES, none];
}
