import { join, resolve } from 'node:path';
import * as vscode from 'vscode';
import { CONFIG_FILE } from '../../../workspace/config/names';
import { stemOfId } from '../../../io/fileNames';
import { statIfExists } from '../../../io/files';
import { textFileName } from '../../../workspace/corpus/newText';
import { inform, showFailure } from '../../ui/messages';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { ANNOTATED_TEXTS, corpusNameOf, findCorpora } from '../../ui/findCorpora';
import { withSheetsChosen } from '../../ui/sheets';
import { convert } from './conversion';
import { showOutcome } from './outcome';
import { choicesOf, pickPaths } from '../../ui/pickPaths';

const SET_UP = { title: 'Set Up Workspace', command: 'referent.setUp' };
const FETCH_NAMES = { title: 'Fetch Names', command: 'referent.fetchNames' };

const PURPOSES = [
  {
    label: 'Gold',
    detail: 'Its links count as reviewed, and the linker learns from them',
    reviewed: true,
  },
  {
    label: 'Suggestions',
    detail: 'Its links stay open for you to accept or correct, unless the file has them as decided',
    reviewed: false,
  },
];

/** Turns a corpus into texts with sidecars, and opens the first. */
export async function importCorpus(services: Services, clicked?: string): Promise<void> {
  const project = services.projects.active ?? services.projects.all.at(0);
  if (!project) {
    inform('Open a folder first, so that the texts have somewhere to go.');
    return;
  }
  const input = clicked ? (await withSheetsChosen([clicked])).at(0) : await chooseInput();
  if (input === undefined) {
    return;
  }
  const title = 'Import (2/3): Its Links Are';
  const purpose = await vscode.window.showQuickPick(PURPOSES, { title });
  const path = purpose && (await askForFolder(project, input));
  if (!purpose || path === undefined) {
    return;
  }
  const classesOnly = project.config?.scheme?.classesOnly;
  const request = { inputs: [input], to: 'referent', path, isFolder: true, classesOnly };
  const outcome = await convert(services, { ...request, reviewed: purpose.reviewed }, 'Importing');
  if (outcome?.firstId !== undefined) {
    await openText(project, join(path, textFileName(stemOfId(outcome.firstId))));
  }
  const hasService = project.services.sources.length > 0;
  const next = project.config ? (hasService ? FETCH_NAMES : undefined) : SET_UP;
  const actions = next ? [next.title] : [];
  if (outcome) {
    // Not awaited, so that the command ends while the notification is still open.
    showOutcome(outcome, { verb: 'Import', path, actions })
      .then(
        (action) => next && action === next.title && vscode.commands.executeCommand(next.command),
      )
      .catch(showFailure);
  }
}

async function chooseInput(): Promise<string | undefined> {
  const foreign = findCorpora().then((all) => all.filter(({ kind }) => kind !== ANNOTATED_TEXTS));
  const choices = foreign.then(choicesOf);
  const placeholder = 'Choose the annotations to turn into texts that you can annotate';
  return (await pickPaths(choices, false, { title: 'Import (1/3): Corpus', placeholder })).at(0);
}

async function askForFolder({ folder }: Project, input: string): Promise<string | undefined> {
  const root = folder.uri.fsPath;
  const stem = corpusNameOf(input);
  const typed = await vscode.window.showInputBox({
    title: 'Import (3/3): Folder',
    prompt: 'Each document becomes a text file in this folder of the workspace.',
    value: (await statIfExists(join(root, stem))) ? `${stem}-texts` : stem,
    ignoreFocusOut: true,
    validateInput: (value) => folderFault(resolve(root, value.trim()), input),
  });
  return typed === undefined ? undefined : resolve(root, typed.trim());
}

async function folderFault(folder: string, input: string): Promise<string | undefined> {
  if (folder === input) {
    return 'This is the corpus itself. Name another folder.';
  }
  const present = await statIfExists(folder).catch(() => undefined);
  return present?.isFile() ? 'This is a file. Name a folder.' : undefined;
}

async function openText({ config }: Project, file: string): Promise<void> {
  await vscode.window.showTextDocument(vscode.Uri.file(file), { preview: false });
  if (config && !config.covers(file)) {
    inform(`To annotate these texts, add their folder to "include" in ${CONFIG_FILE}.`);
  }
}
