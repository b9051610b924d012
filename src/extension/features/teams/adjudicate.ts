import { dirname, relative, resolve } from 'node:path';
import * as vscode from 'vscode';
import { describeMerged, formatUnfinished } from '../../../agreement/report';
import {
  checkGoldFolder,
  declareGold,
  type OpenDisagreement,
  prepareGold,
  recordMerge,
  refuseIfReadInPart,
} from '../../../workspace/tasks/adjudication';
import { GoldText } from '../../../workspace/tasks/adjudicationText';
import { InputError, messageOf, type Problem } from '../../../util/problems';
import { counted } from '../../../util/strings';
import { describeInWorkspace, inertMessage, inform, warn } from '../../ui/messages';
import type { Services } from '../../state/services';
import { askAboutEach } from './round';
import { compareTeam, type Team } from './team';

const LAST_GOLD_KEY = 'lastGoldFolder.v1';
const TAKE_STARTED = 'Merge Started Texts Too';
const MAX_LISTED = 10;

/** Merges what the team agrees on into a gold set, and asks about the rest. */
export async function adjudicate(services: Services, compared: Team): Promise<void> {
  const team = await askAboutUnfinished(services, compared);
  if (!team) {
    return;
  }
  refuseIfReadInPart(team.comparison);
  const folder = await askForGoldFolder(services, team);
  if (folder === undefined) {
    return;
  }
  await declareGold(folder, team.paths);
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
  await recordMerge(folder, team.comparison, options.report);
  services.problems.set('adjudication', found);
  warnOfOmissions(team, found);

  await askAboutEach(services, team, open);
  const left = await countOpen(services, open);
  const name = vscode.workspace.asRelativePath(folder);
  const outcome =
    left === 0
      ? `No disagreement is open. Choose ${name} in Export Annotations, or as the gold in Evaluate.`
      : `${counted(left, 'disagreement is', 'disagreements are')} still open in ${name}. ` +
        'Run Adjudicate Disagreements again to go on.';
  inform(`Merged ${describeMerged(team.comparison)}. ${outcome}`);
}

/** Returns the team with or without its unfinished texts, as the user chooses. */
async function askAboutUnfinished(services: Services, team: Team): Promise<Team | undefined> {
  const { unfinished, texts } = team.comparison;
  if (unfinished.length === 0) {
    return team;
  }
  const finished = texts.length > 0 ? [`Merge the ${texts.length} Finished`] : [];
  const [, ...lines] = formatUnfinished(unfinished.slice(0, MAX_LISTED)).split('\n');
  const more = unfinished.length > MAX_LISTED ? '… Compare Annotators lists them all.' : '';
  const answer = await vscode.window.showWarningMessage(
    `${counted(unfinished.length, 'text waits', 'texts wait')} for these annotators to finish.`,
    { modal: true, detail: lines.join('\n') + more },
    ...finished,
    TAKE_STARTED,
  );
  if (answer === TAKE_STARTED) {
    return compareTeam(services, team.paths, { takesUnfinished: true });
  }
  return answer === undefined ? undefined : team;
}

async function askForGoldFolder({ extensionContext }: Services, { paths, project }: Team) {
  const known = project?.config?.team?.gold;
  const base = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? dirname(paths[0]);
  const typed = await vscode.window.showInputBox({
    title: 'Adjudicate (2/2): Gold Folder',
    prompt: 'A new folder, or one to go on with. The path may be relative to the workspace.',
    value: known
      ? relative(base, known)
      : extensionContext.workspaceState.get(LAST_GOLD_KEY, 'gold'),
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
