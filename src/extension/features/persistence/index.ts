import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { AnnotationFile } from '../../../annotations/annotationFile';
import { statIfExists } from '../../../io/files';
import { counted } from '../../../util/strings';
import { inertMessage, showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { registerDiagnostics } from './diagnostics';
import { registerMoves } from './moves';
import { repairAll } from './repairCommand';
import { Offer } from './repairs';
import { registerSaveAs } from './saveAs';

/** A program that rewrites a file may empty it first. */
const REWRITE_MS = 1000;

export function registerPersistence(services: Services): void {
  const { extensionContext, texts } = services;
  registerDiagnostics(services);
  registerMoves(services);
  registerSaveAs(services);
  extensionContext.subscriptions.push(
    vscode.commands.registerCommand('referent.repair', (offer: unknown) =>
      (offer instanceof Offer ? offer.take(services) : repairAll(services)).catch(showFailure),
    ),
    vscode.commands.registerCommand('referent.retrySaving', () => texts.saving.retry()),
    texts.onDidChange((document) => {
      const file = texts.of(document)?.file;
      if (file?.wasWiped) {
        offerToRestore(services, file).catch(showFailure);
      }
    }),
  );
  void recoverBackups(services);
}

async function recoverBackups({ extensionContext, texts }: Services): Promise<void> {
  const folder = join(extensionContext.globalStorageUri.fsPath, 'backups');
  for (const path of await texts.saving.backups.load(folder)) {
    // Reading a text restores its backup. That of a missing text waits for it to come back.
    await texts.fileAt(path).catch(() => undefined);
  }
}

async function offerToRestore({ history }: Services, file: AnnotationFile): Promise<void> {
  await delay(REWRITE_MS);
  const gone = file.takeWiped();
  // If the text went too, both were moved or deleted on purpose.
  if (gone.length === 0 || !(await statIfExists(file.textPath))) {
    return;
  }
  const decisions = counted(gone.length, 'decision');
  const name = vscode.workspace.asRelativePath(file.sidecarPath);
  const message = `${name} lost ${decisions} through a change outside this window.`;
  if (await vscode.window.showWarningMessage(inertMessage(message), 'Restore')) {
    const changes = [{ file, change: file.reviving(gone) }];
    await history.perform({ label: `restoring ${decisions}`, changes });
  }
}
