import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { AnnotatedFile } from '../../../annotations/annotatedFile';
import { statIfExists } from '../../../io/files';
import { counted, shorten } from '../../../util/strings';
import type { Services } from '../../state/services';
import { inertMessage, showFailure, warn } from '../../ui/messages';
import { registerDiagnostics } from './diagnostics';
import { registerMoves } from './moves';
import { repairAll } from './repairCommand';
import { Offer } from './repairs';
import { registerSaveAs } from './saveAs';
import { registerSaveFailures } from './saveFailures';

/** A program that rewrites a file may empty it first, so we wait this long before we warn. */
const REWRITE_MS = 1000;

/** Keeps decisions safe through edits, renames, merges and failed saves. */
export function registerPersistence(services: Services): void {
  const { commands, saver, scheduler, store } = services;
  registerDiagnostics(services);
  registerMoves(services);
  registerSaveAs(services);
  registerSaveFailures(services);
  commands.register('referent.repair', (offer: unknown) =>
    offer instanceof Offer ? offer.take(services) : repairAll(services),
  );
  store.on('superseded', ({ record }) => {
    const words = shorten(record.anchor.text);
    warn(`The decision on “${words}” has since been changed elsewhere, and is left as it is.`);
  });
  saver.on('synced', (file) => {
    if (services.texts.at(file.textPath) && saver.sidecarOf(file).wasWiped) {
      offerToRestore(services, file).catch(showFailure);
    }
  });
  void scheduler.now(recoverBackups(services));
}

async function recoverBackups({ backups, texts }: Services): Promise<void> {
  const isOurs = (path: string) => !!vscode.workspace.getWorkspaceFolder(vscode.Uri.file(path));
  for (const path of await backups.load(isOurs, showFailure)) {
    // Reading a text restores its backup. The backup of a missing text waits for it to come back.
    await texts.fileAt(path).catch(() => undefined);
  }
}

async function offerToRestore({ saver, store }: Services, file: AnnotatedFile): Promise<void> {
  await delay(REWRITE_MS);
  const gone = saver.sidecarOf(file).takeWiped();
  // If the text is gone too, both were moved or deleted on purpose.
  if (gone.length === 0 || !(await statIfExists(file.textPath))) {
    return;
  }
  const decisions = counted(gone.length, 'decision');
  const name = vscode.workspace.asRelativePath(file.sidecarPath);
  const message = `${name} lost ${decisions} through a change outside this window.`;
  if (await vscode.window.showWarningMessage(inertMessage(message), 'Restore')) {
    await store.apply({ label: `restoring ${decisions}`, files: [file.reviving(gone)] });
  }
}
