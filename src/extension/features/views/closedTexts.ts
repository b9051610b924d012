import * as vscode from 'vscode';
import { diagnosticOf } from '../../ui/describeDecisions';
import type { Services } from '../../state/services';
import { locationOf } from './references';
import type { Summaries } from '../../state/summaries';

const MAX_PER_FILE = 500;

/** Lists in Problems what needs mending in the texts that are not open. An open text lists its own. */
export function registerClosedTexts(services: Services, summaries: Summaries): void {
  const { extensionContext, problems, projects, texts } = services;
  const collection = vscode.languages.createDiagnosticCollection('referent.closedTexts');
  let listed: unknown[] = [];

  function update(): void {
    const faulty = projects.all.flatMap((project) =>
      summaries
        .of(project)
        .filter((summary) => summary.doubts?.length || summary.problems?.length)
        .filter(({ path }) => !texts.at(path))
        .map((summary) => ({ project, summary })),
    );
    if (
      faulty.length === listed.length &&
      faulty.every(({ summary }, at) => summary === listed[at])
    ) {
      return;
    }
    listed = faulty.map(({ summary }) => summary);
    problems.set(
      'closed texts',
      faulty.flatMap(({ summary }) => summary.problems ?? []),
    );
    collection.clear();
    collection.set(
      faulty.map(({ project, summary: { path, doubts = [] } }) => [
        vscode.Uri.file(path),
        doubts
          .slice(0, MAX_PER_FILE)
          .map((doubt) => diagnosticOf(project, doubt, locationOf(doubt.place).range)),
      ]),
    );
  }

  extensionContext.subscriptions.push(collection, summaries.onDidChange(update));
}
