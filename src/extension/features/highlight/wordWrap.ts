import * as vscode from 'vscode';
import { showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { WRAPPED_TEXT } from '../../ui/wrappedText';

const PLAIN = 'plaintext';

/** Wraps the lines of a project's plain texts, so that a paragraph can be read whole. */
export function registerWordWrap({ extensionContext, projects }: Services): void {
  /** Each document is switched once, so that the user can choose another language. */
  const switched = new WeakSet<vscode.TextDocument>();

  function review(document: vscode.TextDocument): void {
    const { uri, languageId } = document;
    const isText = projects.covers(uri);
    if (isText && languageId === PLAIN && !switched.has(document) && !hasOwnWrapping(uri)) {
      switched.add(document);
      vscode.languages.setTextDocumentLanguage(document, WRAPPED_TEXT).then(undefined, showFailure);
    } else if (isText === false && languageId === WRAPPED_TEXT && switched.delete(document)) {
      vscode.languages.setTextDocumentLanguage(document, PLAIN).then(undefined, showFailure);
    }
  }
  const reviewVisible = () =>
    vscode.window.visibleTextEditors.forEach(({ document }) => review(document));

  extensionContext.subscriptions.push(
    projects.onDidChange(reviewVisible),
    vscode.window.onDidChangeVisibleTextEditors(reviewVisible),
  );
}

function hasOwnWrapping(uri: vscode.Uri): boolean {
  const editor = vscode.workspace.getConfiguration('editor', { uri, languageId: PLAIN });
  const set = editor.inspect('wordWrap');
  const forPlainText =
    set?.globalLanguageValue ?? set?.workspaceLanguageValue ?? set?.workspaceFolderLanguageValue;
  return forPlainText !== undefined || editor.get('wordWrap') !== 'off';
}
