import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import * as vscode from 'vscode';
import type { Saver } from '../../../annotations/saver';
import { writeAtomically } from '../../../io/writer';
import type { Problem } from '../../../util/problems';
import type { Services } from '../../state/services';
import { inertMessage, inform, showFailure } from '../../ui/messages';

/** Tells the user once of each cause for which decisions cannot be saved, and offers ways out. */
export function registerSaveFailures({ commands, saver }: Services): void {
  /** The causes that have been reported since saving last worked. */
  const reported = new Set<string>();

  async function retry(): Promise<void> {
    if (saver.failed.size === 0) {
      inform('All decisions are saved.');
    }
    reported.clear();
    await saver.retry();
  }

  async function report({ file, message }: Problem, isBackedUp: boolean): Promise<void> {
    // The system's message goes on to name a temporary file, which differs each time.
    const [cause] = message.split(/, \w+ '/);
    if (reported.has(cause)) {
      return;
    }
    reported.add(cause);
    const kept = isBackedUp ? 'Your decisions are kept' : 'Your decisions are only in this window';
    const name = vscode.workspace.asRelativePath(file);
    const choice = await vscode.window.showErrorMessage(
      inertMessage(`Cannot save ${name}: ${cause}. ${kept}, and Referent keeps trying.`),
      'Retry',
      'Save a Copy…',
    );
    if (choice) {
      await (choice === 'Retry' ? retry() : saveCopies(saver));
    }
  }

  saver.on('failed', ({ problem, isBackedUp }) => {
    report(problem, isBackedUp).catch(showFailure);
  });
  saver.on('recovered', () => {
    reported.clear();
    inform('All decisions are saved now.');
  });
  commands.register('referent.retrySaving', retry);
}

async function saveCopies(saver: Saver): Promise<void> {
  for (const file of [...saver.failed]) {
    const name = basename(file.sidecarPath);
    const defaultUri = vscode.Uri.file(join(homedir(), name));
    const title = `Save a Copy of ${name}`;
    const target = await vscode.window.showSaveDialog({ defaultUri, title });
    if (!target) {
      return;
    }
    await writeAtomically(target.fsPath, saver.sidecarOf(file).content);
  }
}
