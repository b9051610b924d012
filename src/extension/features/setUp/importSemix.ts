import * as vscode from 'vscode';
import { CONFIG_FILE } from '../../../workspace/config/names';
import { statIfExists } from '../../../io/files';
import { importSemixConfig } from '../../../workspace/config/semixConfig';
import { update } from '../../../io/writer';
import type { Problem } from '../../../util/problems';
import {
  confirm,
  describeInWorkspace,
  inertLabel,
  inertMessage,
  inform,
  showFailure,
} from '../../ui/messages';
import type { Services } from '../../state/services';

const MAX_LISTED = 200;

export async function importSemix({ projects }: Services): Promise<void> {
  if (projects.all.length === 0) {
    inform('Open the folder that holds your texts first.');
    return;
  }
  const uri = await chooseToml();
  if (!uri) {
    return;
  }
  const project = projects.of(uri) ?? projects.active ?? projects.all[0];
  const warnings: Problem[] = [];
  const config = await importSemixConfig(uri.fsPath, project.configPath, (problem) =>
    warnings.push(problem),
  );
  const question = `This folder has a ${CONFIG_FILE} already. Replace it?`;
  if ((await statIfExists(project.configPath)) && !(await confirm(question, 'Replace'))) {
    return;
  }
  // Unlike a plain write, this refuses a referent.json that is a link to another kind of file.
  await update(project.configPath, () => config);
  void project.reload();
  await vscode.window.showTextDocument(vscode.Uri.file(project.configPath));
  if (warnings.length > 0) {
    showWarnings(warnings, uri).catch(showFailure);
  }
}

async function showWarnings(warnings: Problem[], toml: vscode.Uri): Promise<void> {
  const message = inertMessage(warnings.map(describeInWorkspace).join(' · '));
  // Without a button, a notification shows only its first line.
  if (await vscode.window.showWarningMessage(message, 'Open')) {
    await vscode.window.showTextDocument(toml);
  }
}

async function chooseToml(): Promise<vscode.Uri | undefined> {
  const title = 'Import semix Configuration';
  const uris = await vscode.workspace.findFiles('**/*.toml', '**/node_modules/**', MAX_LISTED);
  const files = uris
    .map((uri) => ({ label: inertLabel(vscode.workspace.asRelativePath(uri)), uri }))
    .sort((a, b) => a.label.localeCompare(b.label));
  const choice = await vscode.window.showQuickPick(
    [...files, { label: '$(folder-opened) Browse…', uri: undefined }],
    { title, placeHolder: `Choose the TOML file to turn into a ${CONFIG_FILE}` },
  );
  if (!choice || choice.uri) {
    return choice?.uri;
  }
  return (await vscode.window.showOpenDialog({ title, filters: { TOML: ['toml'] } }))?.[0];
}
