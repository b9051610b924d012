import { basename, dirname, extname, join } from 'node:path';
import * as vscode from 'vscode';
import { isReport, offlineHtml } from '../../../dashboard/offline';
import { errorReport } from '../../../evaluate/causes/errorReport';
import { checkOutput } from '../../../workspace/corpus/protectedFiles';
import { latestAnswers } from '../../../workspace/corpus/runHistory';
import { pathOnDisk } from '../../../io/archive';
import { writeAtomically, type Content } from '../../../io/writer';
import { inform } from '../../ui/messages';
import type { Services } from '../../state/services';
import type { Session } from './session';

export type Export = 'html' | 'errors' | 'correctedGold';

/** Asks for a file, and writes the dashboard, the error report or the corrected gold to it. */
export async function exportEvaluation(
  services: Services,
  session: Session,
  what: Export,
  system = 0,
): Promise<void> {
  const { finished, choices } = session;
  if (what === 'html') {
    await save(session, 'dashboard.html', async () => {
      const keptAnswers = await latestAnswers(choices.gold, finished.history.runs);
      const distFolder = services.extensionContext.asAbsolutePath('dist');
      return offlineHtml({ ...finished, keptAnswers }, distFolder);
    });
  } else if (what === 'errors') {
    await save(session, 'errors.csv', () =>
      errorReport(finished.evaluation.systems[system].cases ?? [], finished.evaluation.texts),
    );
  } else {
    const { gold, systems } = choices;
    await vscode.commands.executeCommand('_referent.exportCorrectedGold', gold, systems);
  }
}

async function save(
  { choices }: Session,
  ending: string,
  make: () => Content | Promise<Content>,
): Promise<void> {
  const { gold, systems, featuresFile } = choices;
  const defaultUri = vscode.Uri.file(
    join(dirname(pathOnDisk(gold)), `${basename(gold, extname(gold))}.${ending}`),
  );
  const file = (await vscode.window.showSaveDialog({ defaultUri }))?.fsPath;
  if (file === undefined) {
    return;
  }
  await checkOutput(file, {
    inputs: [gold, ...systems, featuresFile, ...(choices.texts ?? [])],
    isOutput: isReport,
  });
  await writeAtomically(file, await make());
  inform(`Wrote ${vscode.workspace.asRelativePath(file)}.`);
}
