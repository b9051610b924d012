// What Import and Export share: running the job, and asking for what it lacks.
import { basename } from 'node:path';
import type { ConvertRequest } from '../../../workspace/tasks/convert';
import { discardStage, newStage } from '../../../io/stagedFolder';
import type { Problem } from '../../../util/problems';
import { counted } from '../../../util/strings';
import type { Services } from '../../state/services';
import { findCorpora } from '../../ui/findCorpora';
import { confirm } from '../../ui/messages';
import type { Outcome } from './outcome';
import { choicesOf, pickPaths } from '../../ui/pickPaths';

/** Returns the outcome, with the user's answers added to `request`, or undefined if they cancel. */
export async function convert(
  services: Services,
  request: ConvertRequest,
  title: string,
): Promise<(Outcome & { request: ConvertRequest }) | undefined> {
  const outcome = await runOnce(services, request, title);
  if (outcome.openDisagreements > 0) {
    const leaveOut = [...(request.leaveOut ?? []), 'disagreements' as const];
    const agrees = await askToLeaveOut(outcome.openDisagreements);
    return agrees ? convert(services, { ...request, leaveOut }, title) : undefined;
  }
  if (outcome.documents === 0 && outcome.withoutText > 0 && !request.texts) {
    const texts = await askForTexts(request, title);
    return texts.length > 0 ? convert(services, { ...request, texts }, title) : undefined;
  }
  if (outcome.existing.length > 0) {
    const overwrite = await askToReplace(outcome.existing);
    return overwrite ? convert(services, { ...request, overwrite }, title) : undefined;
  }
  services.problems.set('conversion', outcome.problems);
  return { ...outcome, request };
}

async function runOnce({ jobs, texts }: Services, request: ConvertRequest, title: string) {
  await texts.saver.flush();
  const problems: Problem[] = [];
  const report = (problem: Problem) => problems.push(problem);
  const stage = request.isFolder ? newStage(request.path) : undefined;
  try {
    return { ...(await jobs.run('convert', { ...request, stage }, { title, report })), problems };
  } catch (error) {
    // A cancelled job is killed, so it cannot remove its staging folder.
    await (stage && discardStage(stage));
    throw error;
  }
}

function askForTexts({ inputs }: ConvertRequest, title: string): Promise<string[]> {
  const others = findCorpora().then((found) => found.filter(({ path }) => !inputs.includes(path)));
  const placeholder = `${basename(inputs[0])} has no texts. Choose a file or folder that has them`;
  return pickPaths(others.then(choicesOf), false, { title, placeholder });
}

function askToLeaveOut(count: number): Promise<boolean> {
  const detail =
    'Other tools would take them for mentions that the annotators agreed on. ' +
    'Adjudicate them first, or export the gold without them.';
  return confirm(`This gold has ${counted(count, 'open disagreement')}.`, 'Leave Them Out', detail);
}

function askToReplace(files: string[]): Promise<boolean> {
  const names = files.slice(0, 5).map((file) => basename(file));
  const detail = [...names, ...(files.length > names.length ? ['…'] : [])].join('\n');
  return confirm(`Replace ${counted(files.length, 'file')} in that folder?`, 'Replace', detail);
}
