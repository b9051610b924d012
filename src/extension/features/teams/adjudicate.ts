import { dirname, resolve } from 'node:path';
import * as vscode from 'vscode';
import {
  checkGoldFolder,
  type OpenDisagreement,
  prepareGold,
  refuseIfReadInPart,
} from '../../../workspace/tasks/adjudication';
import { GoldText } from '../../../workspace/tasks/adjudicationText';
import { InputError, messageOf, type Problem } from '../../../util/problems';
import { counted } from '../../../util/strings';
import { describeInWorkspace, inertMessage, inform, warn } from '../../ui/messages';
import type { Services } from '../../state/services';
import { askAboutEach } from './round';
import type { Team } from './team';

const LAST_GOLD_KEY = 'lastGoldFolder.v1';

/** Merges what the team agrees on into a gold set, and asks about the rest. */
export async function adjudicate(services: Services, team: Team): Promise<void> {
  refuseIfReadInPart(team.comparison);
  const folder = await askForGoldFolder(services, team);
  if (folder === undefined) {
    return;
  }
  const found: Problem[] = [];
  const options = {
    report: (problem: Problem) => found.push(problem),
    fileAt: (path: string) => services.texts.fileAt(path),
  };
  const { changes, open } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Merging into the gold' },
    () => prepareGold(folder, team.comparison.texts, options),
  );
  if (changes.length > 0) {
    await services.store.apply({ label: 'merging into the gold', files: changes });
  }
  services.problems.set('adjudication', found);
  warnOfOmissions(team, found);

  await askAboutEach(services, team, open);
  const left = await countOpen(services, open);
  const name = vscode.workspace.asRelativePath(folder);
  inform(
    left === 0
      ? `No disagreement is open. Choose ${name} as the gold in Evaluate.`
      : `${counted(left, 'disagreement is', 'disagreements are')} still open in ${name}. ` +
          'Run Adjudicate Disagreements again to go on.',
  );
}

async function askForGoldFolder({ extensionContext }: Services, { paths }: Team) {
  const base = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? dirname(paths[0]);
  const typed = await vscode.window.showInputBox({
    title: 'Adjudicate (2/2): Gold Folder',
    prompt: 'A new folder, or one to go on with. The path may be relative to the workspace.',
    value: extensionContext.workspaceState.get(LAST_GOLD_KEY, 'gold'),
    validateInput: (value) =>
      value.trim() === ''
        ? 'Name a folder.'
        : checkGoldFolder(resolve(base, value.trim()), paths).then(() => undefined, refusalOf),
  });
  if (typed === undefined) {
    return undefined;
  }
  await extensionContext.workspaceState.update(LAST_GOLD_KEY, typed);
  return resolve(base, typed.trim());
}

function refusalOf(error: unknown): string {
  const cause = error instanceof InputError ? error.problem.message : messageOf(error);
  return inertMessage(`Choose another: ${cause}.`);
}

function warnOfOmissions({ comparison }: Team, problems: Problem[]): void {
  const [first, ...rest] = [
    ...problems.map((problem) => `${describeInWorkspace(problem)}.`),
    ...comparison.notices.map(({ message }) => message),
  ];
  if (first !== undefined) {
    const more = rest.length > 0 ? ' Compare Annotators and the Problems view list more.' : '';
    warn(first + more);
  }
}

async function countOpen({ texts }: Services, asked: OpenDisagreement[]): Promise<number> {
  await texts.saver.flush();
  let count = 0;
  for (const [path, merged] of new Map(asked.map((one) => [one.path, one.merged]))) {
    count += new GoldText(await texts.fileAt(path), merged).openDisagreements.length;
  }
  return count;
}
