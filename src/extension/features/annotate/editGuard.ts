import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import { withLineFeeds } from '../../../text/offsets';
import { showFailure } from '../../ui/messages';
import type { OpenTexts } from '../../state/openTexts';
import { showStatus } from './statusMessage';

/**
 * Reverts the edits that a read-only editor does not stop: Replace in Files, other extensions, and
 * typing in a text that is not read-only yet. Changes read from the disk are kept.
 */
export function guardEdits(texts: OpenTexts, message: string): vscode.Disposable {
  /** The content to keep, for each text that has been active. */
  const kept = new Map<vscode.TextDocument, string>();

  function keepActive(): void {
    const document = texts.active?.document;
    if (document && !kept.has(document)) {
      kept.set(document, document.getText());
    }
  }

  async function review(document: vscode.TextDocument): Promise<void> {
    const { version } = document;
    const saved = await savedText(document);
    const before = kept.get(document);
    if (before === undefined || saved === undefined || document.version !== version) {
      return;
    }
    if (withLineFeeds(document.getText()) === withLineFeeds(saved)) {
      kept.set(document, document.getText());
    } else if (document.getText() !== before) {
      // A read-only text does not count as unsaved when it is edited.
      await texts.of(document)?.goBackTo(document.isDirty ? before : saved);
      showStatus(message);
    }
  }

  keepActive();
  return vscode.Disposable.from(
    { dispose: () => kept.clear() },
    vscode.window.onDidChangeActiveTextEditor(keepActive),
    vscode.workspace.onDidCloseTextDocument(
      (document) => document.isClosed && kept.delete(document),
    ),
    // Saving may trim white space, as the user has asked it to.
    vscode.workspace.onWillSaveTextDocument(
      ({ document }) => kept.has(document) && kept.set(document, document.getText()),
    ),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (kept.has(document) && contentChanges.length > 0) {
        review(document).catch(showFailure);
      }
    }),
  );
}

async function savedText({ uri, encoding }: vscode.TextDocument): Promise<string | undefined> {
  const bytes = await readFile(uri.fsPath).catch(() => undefined);
  return bytes && vscode.workspace.decode(bytes, { encoding });
}
