import { basename, dirname, extname, join } from 'node:path';
import * as vscode from 'vscode';
import { offlineHtml } from '../../dashboard/offline';
import { errorReport } from '../../evaluate/causes/errorReport';
import { writeAtomically } from '../../project/files';
import { exportCorpus } from '../corpora/exportCorpus';
import { inform } from '../messages';
import type { Services } from '../services';
import type { Session } from './evaluator';

export type Export = 'html' | 'errors' | 'correctedGold';

/** Asks where to, and writes one of the things that an evaluation can give. */
export async function exportEvaluation(
  services: Services,
  session: Session,
  what: Export,
  system = 0,
): Promise<void> {
  const { finished, choices } = session;
  if (what === 'html') {
    await save(session, 'dashboard.html', () =>
      offlineHtml(finished, services.context.asAbsolutePath('dist')),
    );
  } else if (what === 'errors') {
    await save(session, 'errors.csv', () =>
      errorReport(finished.evaluation.systems[system].cases ?? []),
    );
  } else {
    const source = { inputs: [choices.gold], corrected: true };
    await exportCorpus(services, source, {
      title: 'Export Corrected Gold',
      spared: choices.systems,
    });
  }
}

type Content = Parameters<typeof writeAtomically>[1];

async function save(
  { choices }: Session,
  ending: string,
  make: () => Content | Promise<Content>,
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
  await writeAtomically(file, await make());
  inform(`Wrote ${vscode.workspace.asRelativePath(file)}.`);
}
