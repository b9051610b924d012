import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as vscode from 'vscode';
import { fetchText } from '../../../io/fetchText';
import { addressFault } from '../../../io/http';
import { saveNewText } from '../../../workspace/corpus/newText';
import { htmlToText } from '../../../text/html';
import { Input } from '../../../io/input';
import { describeProblem, InputError, messageOf, type Problem } from '../../../util/problems';
import { inertMessage, inform, offerWorkspaceTrust, warn } from '../../ui/messages';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';

const TITLE = 'Add Text';

interface NewText {
  source: URL;
  text: string;
}

export async function addText({ projects }: Services): Promise<void> {
  const project = projects.active ?? projects.all.at(0);
  if (!project) {
    inform('Open a folder first, so that the text has somewhere to go.');
    return;
  }
  const sources = [
    { label: 'From a URL', description: 'Fetch a web page', read: readUrl },
    { label: 'From an HTML File', description: 'Read a saved page', read: () => readFile(project) },
  ];
  const choice = await vscode.window.showQuickPick(sources, { title: TITLE });
  const added = await choice?.read();
  if (!added) {
    return;
  }
  const file = await saveNewText(folderForTexts(project), added.source, added.text);
  await vscode.window.showTextDocument(vscode.Uri.file(file), { preview: false });
  if (project.config && !project.config.covers(file)) {
    const name = vscode.workspace.asRelativePath(file);
    inform(`Saved ${name}. To annotate it, add it to "include" in referent.json.`);
  }
}

/** Returns the folder of the text that is being annotated, or else the project's root. */
function folderForTexts({ config, folder }: Project): string {
  const active = vscode.window.activeTextEditor?.document.uri;
  const isInside = active && vscode.workspace.getWorkspaceFolder(active)?.index === folder.index;
  return isInside && config?.covers(active.fsPath) ? dirname(active.fsPath) : folder.uri.fsPath;
}

async function readUrl(): Promise<NewText | undefined> {
  if (!vscode.workspace.isTrusted) {
    void offerWorkspaceTrust('Fetching a URL needs a trusted workspace.');
    return undefined;
  }
  const typed = await vscode.window.showInputBox({
    title: TITLE,
    prompt: 'The address of a web page. Its text is saved in this workspace.',
    placeHolder: 'https://',
    ignoreFocusOut: true,
    validateInput: (value) => addressFault(value.trim()),
  });
  if (!typed) {
    return undefined;
  }
  const source = new URL(typed.trim());
  const title = inertMessage(`Fetching from ${source.host}`);
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, async (_progress, token) => {
    const request = new AbortController();
    token.onCancellationRequested(() => request.abort());
    try {
      return { source, text: await fetchText(source.href, { signal: request.signal }) };
    } catch (error) {
      if (!token.isCancellationRequested) {
        // The cause comes first, as a long address would push it out of sight.
        const cause = error instanceof InputError ? error.problem.message : messageOf(error);
        void vscode.window.showErrorMessage(inertMessage(`Not added: ${cause} (${source.href})`));
      }
      return undefined;
    }
  });
}

async function readFile({ folder }: Project): Promise<NewText | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    title: TITLE,
    defaultUri: folder.uri,
    filters: { HTML: ['html', 'htm', 'xhtml'] },
  });
  const file = chosen?.at(0)?.fsPath;
  if (file === undefined) {
    return undefined;
  }
  const text = htmlToText(await (await Input.fromFile(file, { report })).text());
  if (text === '') {
    throw new InputError(file, undefined, 'the page has no text');
  }
  return { source: pathToFileURL(file), text };
}

function report(problem: Problem): void {
  warn(describeProblem(problem));
}
