import * as vscode from 'vscode';
import { hasFaults } from '../../../workspace/tasks/textSummary';
import type { ProjectIndexes } from '../../state/projectIndexes';
import type { Services } from '../../state/services';
import { diagnosticOf } from '../../ui/describeDecisions';
import { MAX_PER_FILE } from '../../ui/problems';
import { toRange } from '../../ui/ranges';

/** Lists the faults of closed texts in Problems. An open text lists its own. */
export function registerClosedTexts(services: Services, indexes: ProjectIndexes): void {
  const { extensionContext, problems, scheduler, texts } = services;
  const collection = vscode.languages.createDiagnosticCollection('referent.closedTexts');

  function update(): void {
    const faulty = indexes.all.flatMap(({ project, summaries }) =>
      summaries
        .filter((summary) => hasFaults(summary) && !texts.at(summary.path))
        .map((summary) => ({ project, ...summary })),
    );
    problems.set(
      'closed texts',
      faulty.flatMap((text) => text.problems),
    );
    collection.clear();
    collection.set(
      faulty.map(({ project, path, anchorProblems }) => [
        vscode.Uri.file(path),
        anchorProblems
          .slice(0, MAX_PER_FILE)
          .map((problem) => diagnosticOf(project, problem, toRange(problem.place))),
      ]),
    );
  }

  extensionContext.subscriptions.push(
    collection,
    indexes.onDidChange((change) => change === 'faults' && scheduler.afterPause(update)),
    vscode.workspace.onDidOpenTextDocument(() => scheduler.afterPause(update)),
  );
}
