import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { linkedIds } from '../../../model/mention';
import { concatMap, groupBy } from '../../../util/collections';
import { checkLinks, type Finding } from '../../../workspace/tasks/linkChecks';
import type { ProjectIndex } from '../../state/projectIndex';
import type { ProjectIndexes } from '../../state/projectIndexes';
import type { Services } from '../../state/services';
import { locationOf, toRange } from '../../ui/ranges';
import { newDiagnostic } from '../../ui/problems';

const LOOKUPS_PER_BATCH = 500;

/** Lists obsolete ids, unknown ids and inconsistent links in Problems. */
export function registerLinkProblems(services: Services, indexes: ProjectIndexes): void {
  const { extensionContext, scheduler } = services;
  const collection = vscode.languages.createDiagnosticCollection('referent.links');

  async function check(): Promise<void> {
    await Promise.all(indexes.all.map(lookUpIds));
    const byPath = groupBy(indexes.all.flatMap(findingsIn), ({ place }) => place.path);
    // Checking and listing are each long in a large project, so a key may come between them.
    await nextTurn();
    collection.clear();
    collection.set(
      [...byPath].map(([path, findings]) => [vscode.Uri.file(path), findings.map(toDiagnostic)]),
    );
  }

  extensionContext.subscriptions.push(
    collection,
    indexes.onDidChange((change) => change === 'decisions' && scheduler.afterPause(check)),
  );
}

/** The first look-up of an id is slow and later ones are cached, so keys may come between batches. */
async function lookUpIds({ project, summaries }: ProjectIndex): Promise<void> {
  const usages = concatMap(summaries, (summary) => summary.usages);
  for (let start = 0; start < usages.length; start += LOOKUPS_PER_BATCH) {
    const ids = usages.slice(start, start + LOOKUPS_PER_BATCH).flatMap(linkedIds);
    ids.forEach((id) => project.vocabulary?.knowledgeBase.get(id));
    await nextTurn();
  }
}

function findingsIn({ project: { vocabulary }, summaries }: ProjectIndex): Finding[] {
  const usages = concatMap(summaries, (summary) => summary.usages);
  return vocabulary ? checkLinks(usages, vocabulary.knowledgeBase) : [];
}

function toDiagnostic({ kind, place, message, related }: Finding): vscode.Diagnostic {
  const severity = kind === 'linked-differently' ? 'Information' : 'Warning';
  const diagnostic = newDiagnostic(toRange(place), message, severity, kind);
  diagnostic.relatedInformation = related.map((other) => ({
    location: locationOf(other.place),
    message: other.message,
  }));
  return diagnostic;
}
