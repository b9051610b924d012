// What Import and Export share: running the job, asking for what it lacks, and telling the result.
import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Converted, ConvertRequest } from '../../project/convert';
import { discardStage, newStage } from '../../project/stagedFolder';
import type { Problem } from '../../text/problems';
import { counted } from '../../text/strings';
import { inertMessage } from '../messages';
import type { Services } from '../services';
import { findCorpora } from './candidates';
import { choicesOf, pickPaths } from './pickPaths';

export interface Outcome extends Converted {
  problems: Problem[];
}

/** Nothing comes back if the user gives up at a question. */
export async function convert(
  services: Services,
  request: ConvertRequest,
  title: string,
): Promise<Outcome | undefined> {
  const outcome = await runOnce(services, request, title);
  if (outcome.documents === 0 && outcome.withoutText > 0 && !request.texts) {
    const texts = await askForTexts(request, title);
    return texts.length > 0 ? convert(services, { ...request, texts }, title) : undefined;
  }
  if (outcome.existing.length > 0) {
    const overwrite = await askToReplace(outcome.existing);
    return overwrite ? convert(services, { ...request, overwrite }, title) : undefined;
  }
  services.problems.set('conversion', outcome.problems);
  return outcome;
}

async function runOnce({ jobs, texts }: Services, request: ConvertRequest, title: string) {
  await texts.flush();
  const problems: Problem[] = [];
  const report = (problem: Problem) => problems.push(problem);
  const stage = request.isFolder ? newStage(request.path) : undefined;
  try {
    return { ...(await jobs.run('convert', { ...request, stage }, { title, report })), problems };
  } catch (error) {
    // A cancelled worker cannot clear up after itself.
    await (stage && discardStage(stage));
    throw error;
  }
}

function askForTexts({ inputs }: ConvertRequest, title: string): Promise<string[]> {
  const others = findCorpora().then((found) => found.filter(({ path }) => !inputs.includes(path)));
  const placeholder = `${basename(inputs[0])} has no texts. Choose a file or folder that has them`;
  return pickPaths(
    others.then((found) => choicesOf(found, [])),
    false,
    { title, placeholder },
  );
}

async function askToReplace(files: string[]): Promise<boolean> {
  const names = files.slice(0, 5).map((file) => basename(file));
  const detail = [...names, ...(files.length > names.length ? ['…'] : [])].join('\n');
  const question = `Replace ${counted(files.length, 'file')} in that folder?`;
  const answer = await vscode.window.showWarningMessage(
    question,
    { modal: true, detail },
    'Replace',
  );
  return answer !== undefined;
}

/** Tells what was written to `path`, and what was not. Gives the action that the user chose. */
export async function tellOutcome(
  { documents, mentions, problems, losses }: Outcome,
  { verb, path, actions = [] }: { verb: string; path: string; actions?: string[] },
): Promise<string | undefined> {
  const skipped = problems.filter(({ severity }) => severity === 'error').length;
  const notices = problems.length - skipped;
  const sentences = [
    `${verb} ${counted(documents, 'document')} with ${counted(mentions, 'mention')} to ` +
      vscode.workspace.asRelativePath(path),
    ...(skipped > 0 ? [`${counted(skipped, 'record')} skipped`] : []),
    ...(notices > 0 ? [`${counted(notices, 'notice')} about the input`] : []),
    ...(losses.length > 0 ? [lossSentence(losses)] : []),
  ];
  const { showInformationMessage, showWarningMessage } = vscode.window;
  const show = skipped > 0 ? showWarningMessage : showInformationMessage;
  const offers = [...actions, ...(skipped + notices > 0 ? ['Show Problems'] : [])];
  const chosen = await show(inertMessage(`${sentences.join('. ')}.`), ...offers);
  if (chosen === 'Show Problems') {
    await vscode.commands.executeCommand('workbench.actions.view.problems');
  }
  return chosen;
}

function lossSentence(losses: Converted['losses']): string {
  const parts = losses.map(([what, count]) => `${what} (${count})`);
  return `Left out, as the format cannot hold them: ${parts.join('; ')}`;
}
