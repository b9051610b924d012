import { basename, dirname, extname, join } from 'node:path';
import * as vscode from 'vscode';
import { offlineHtml } from '../../dashboard/offline';
import { errorReport } from '../../evaluate/causes/errorReport';
import { formatNamed, FORMAT_NAMES } from '../../formats/registry';
import { formatDocuments, readCorrected } from '../../project/exportCorpus';
import { writeAtomically } from '../../project/files';
import type { Problem } from '../../text/problems';
import { inform } from '../messages';
import type { Session } from './evaluator';

export type Export = 'html' | 'errors' | 'correctedGold';

/** Asks where to, and writes one of the things that an evaluation can give. */
export async function exportEvaluation(
  { extensionUri }: vscode.ExtensionContext,
  session: Session,
  what: Export,
  system = 0,
): Promise<void> {
  const { finished, choices } = session;
  if (what === 'html') {
    await save(session, 'dashboard.html', () =>
      offlineHtml(finished, join(extensionUri.fsPath, 'dist')),
    );
  } else if (what === 'errors') {
    await save(session, 'errors.csv', () =>
      errorReport(finished.evaluation.systems[system].cases ?? []),
    );
  } else {
    const format = formatNamed(
      (await vscode.window.showQuickPick(FORMAT_NAMES, {
        title: 'Format of the Corrected Gold',
      })) ?? '',
    );
    const remarks: string[] = [];
    const report = ({ message }: Problem) => remarks.push(message);
    await (format &&
      save(
        session,
        `corrected.${format.name}`,
        (file) => formatDocuments(readCorrected([choices.gold], { report }), format, file, report),
        remarks,
      ));
  }
}

type Content = Parameters<typeof writeAtomically>[1];

async function save(
  { choices }: Session,
  ending: string,
  make: (file: string) => Content | Promise<Content>,
  remarks: string[] = [],
): Promise<void> {
  const { gold, systems } = choices;
  const defaultUri = vscode.Uri.file(
    join(dirname(gold), `${basename(gold, extname(gold))}.${ending}`),
  );
  const file = (await vscode.window.showSaveDialog({ defaultUri }))?.fsPath;
  if (file === undefined) {
    return;
  }
  if ([gold, ...systems].includes(file)) {
    inform(
      `${basename(file)} is an input of this evaluation, and is left as it is. Choose another name.`,
    );
    return;
  }
  await writeAtomically(file, await make(file));
  inform(
    `${[`Wrote ${vscode.workspace.asRelativePath(file)}`, ...remarks.slice(0, 3)].join('; ')}.`,
  );
}
