// Shows what an import or export wrote, and what it left out.
import * as vscode from 'vscode';
import { describeSizes } from '../../../workspace/release/split';
import type { Converted } from '../../../workspace/tasks/convert';
import type { Problem } from '../../../util/problems';
import { collapseSpace, counted } from '../../../util/strings';
import { inertMessage } from '../../ui/messages';

export interface Outcome extends Converted {
  problems: Problem[];
}

const SHOW_PROBLEMS = 'Show Problems';

const SCHEME = 'referent-outcome';

/** A notification is cut off and fades, so details open as a document, whose text is in its URI. */
export function provideDetails(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: ({ query }) => query,
  });
}

async function showDetails(title: string, lines: string[]): Promise<void> {
  // The .md extension makes the editor wrap long lines.
  const uri = vscode.Uri.from({
    scheme: SCHEME,
    path: `/${title} report.md`,
    query: lines.join('\n'),
  });
  await vscode.window.showTextDocument(uri, {
    viewColumn: vscode.ViewColumn.Beside,
    preserveFocus: true,
    preview: false,
  });
}

/** Closes the details of earlier runs, which could be mistaken for the latest. */
async function closeDetails(): Promise<void> {
  const tabs = vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter(({ input }) => input instanceof vscode.TabInputText && input.uri.scheme === SCHEME);
  await vscode.window.tabGroups.close(tabs, true);
}

/** Returns the action that the user chose. */
export async function showOutcome(
  outcome: Outcome,
  { verb, path, actions = [] }: { verb: 'Import' | 'Export'; path: string; actions?: string[] },
): Promise<string | undefined> {
  const { documents, mentions, problems } = outcome;
  const skipped = problems.filter(({ severity }) => severity === 'error').length;
  const notices = problems.length - skipped;
  const sentences = [
    `${verb}ed ${counted(documents, 'document')} with ${counted(mentions, 'mention')} to ` +
      vscode.workspace.asRelativePath(path),
    ...(outcome.sizes ? [describeSizes(outcome.sizes)] : []),
    ...(skipped > 0 ? [`${counted(skipped, 'record')} skipped`] : []),
    ...(notices > 0 ? [`${counted(notices, 'notice')} about the input`] : []),
  ];
  const summary = `${sentences.join('. ')}.`;
  const lines = detailsOf(outcome);
  await closeDetails();
  if (lines.length > 0) {
    await showDetails(verb, [summary, '', ...lines, '']);
  }
  const { showInformationMessage, showWarningMessage } = vscode.window;
  const isFlawed = skipped > 0 || outcome.remarks.some(({ kept }) => kept);
  const chosen = await (isFlawed ? showWarningMessage : showInformationMessage)(
    inertMessage(summary),
    ...actions,
    ...(problems.length > 0 ? [SHOW_PROBLEMS] : []),
  );
  if (chosen === SHOW_PROBLEMS) {
    await vscode.commands.executeCommand('workbench.actions.view.problems');
  }
  return chosen;
}

function detailsOf({ remarks, losses, formatTitle }: Outcome): string[] {
  const lost = losses.map(
    ([what, count]) => `- ${collapseSpace(what)}: ${count.toLocaleString('en')}`,
  );
  return [
    ...remarks.flatMap(({ message }) => [`${message[0].toUpperCase()}${message.slice(1)}.`, '']),
    ...(lost.length > 0 ? [`Left out, as ${formatTitle} cannot hold them:`, ...lost] : []),
  ];
}
