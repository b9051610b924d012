import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { EditorEncodings } from '../../workspace/corpus/textEncoding';
import { showFailure } from '../ui/messages';

/** VS Code found a byte-order mark, which wins over any setting. */
const MARKED = ['utf8bom', 'utf16le', 'utf16be'];

/** The encoding that each text was last reopened in. Whoever then chooses another has a reason. */
const reopened = new WeakMap<vscode.TextDocument, string>();

export function editorEncodings(): EditorEncodings {
  return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => {
    const settings = vscode.workspace.getConfiguration('files', { uri, languageId: 'plaintext' });
    return { folder: uri.fsPath, encoding: settings.get('encoding', 'utf8') };
  });
}

/** A closed text as its editor would have it. `encoding` is the project's. */
export async function readAsEditor(uri: vscode.Uri, encoding: string | undefined): Promise<string> {
  const bytes = await readFile(uri.fsPath);
  return encoding === undefined
    ? vscode.workspace.decode(bytes, { uri })
    : vscode.workspace.decode(bytes, { encoding: editorName(encoding) });
}

/** Opens a text again if it is not in its project's encoding. Gives nothing if there is no need. */
export function reopenIn(document: vscode.TextDocument, encoding: string | undefined) {
  const wanted = encoding && editorName(encoding);
  const isSettled = [...MARKED, wanted].includes(document.encoding) || document.isDirty;
  if (!wanted || isSettled || reopened.get(document) === wanted) {
    return undefined;
  }
  reopened.set(document, wanted);
  const opening = vscode.workspace.openTextDocument(document.uri, { encoding: wanted });
  return Promise.resolve(opening).catch(showFailure);
}

/** "Windows-1251" is "windows1251" there. */
function editorName(encoding: string): string {
  return encoding.toLowerCase().replace(/[^a-z\d]/g, '');
}
