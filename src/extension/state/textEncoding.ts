import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { EditorEncodings } from '../../workspace/corpus/textEncoding';
import { showFailure } from '../ui/messages';

/** Encodings that VS Code takes from a byte-order mark, which overrides any setting. */
const MARKED = ['utf8bom', 'utf16le', 'utf16be'];

/** Each text is reopened once for an encoding, so that the user can still choose another. */
const reopened = new WeakMap<vscode.TextDocument, string>();

export function editorEncodings(): EditorEncodings {
  return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => {
    const settings = vscode.workspace.getConfiguration('files', { uri, languageId: 'plaintext' });
    return { folder: uri.fsPath, encoding: settings.get('encoding', 'utf8') };
  });
}

/** Reads a closed text as its editor would. `encoding` is the project's. */
export async function readAsEditor(uri: vscode.Uri, encoding: string | undefined): Promise<string> {
  const bytes = await readFile(uri.fsPath);
  return encoding === undefined
    ? vscode.workspace.decode(bytes, { uri })
    : vscode.workspace.decode(bytes, { encoding: editorName(encoding) });
}

/** Reopens a text in its project's encoding. Returns undefined if there is no need. */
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

/** VS Code spells "Windows-1251" as "windows1251". */
function editorName(encoding: string): string {
  return encoding.toLowerCase().replace(/[^a-z\d]/g, '');
}
