import * as v from 'valibot';
import * as vscode from 'vscode';
import { resolveQuery } from '../../../kb/query/resolve';
import type { EditedText } from '../../../workspace/corpus/workspaceTexts';
import type { Problem } from '../../../util/problems';
import { counted } from '../../../util/strings';
import { inform, showFailure } from '../../ui/messages';
import type { Project } from '../../state/project';
import { askForQuery, describeQuery } from './input';
import { showResults } from './results';
import type { Services } from '../../state/services';
import { explainInactive } from '../setUp/setUp';

const RECENT_KEY = 'recentQueries';
const MAX_RECENT = 10;
/** A longer list is slow to open. The command line has no limit. */
const MAX_LISTED = 5000;

export function registerQuery(services: Services): void {
  services.extensionContext.subscriptions.push(
    vscode.commands.registerCommand('referent.query', () => ask(services).catch(showFailure)),
  );
}

async function ask(services: Services): Promise<void> {
  const loaded = await loadedProject(services);
  const query = loaded && (await askForQuery(loaded.vocabulary, recentQueries(services)));
  if (loaded && query !== undefined) {
    await runQuery(services, loaded.project, query);
  }
}

/** The active project, once its knowledge base is there. If there is none, the user is told why. */
export async function loadedProject(services: Services) {
  await Promise.all(services.projects.all.map(({ loaded }) => loaded));
  const project = services.projects.active;
  if (project?.state === 'failed') {
    // The fault may have been mended. If not, this shows it again.
    await project.reload();
  } else if (!project) {
    await explainInactive(services);
  }
  return project?.vocabulary && { project, vocabulary: project.vocabulary };
}

export async function runQuery(services: Services, project: Project, query: string): Promise<void> {
  if (!project.vocabulary) {
    inform('The knowledge base is no longer loaded.');
    return;
  }
  const subject = describeQuery(resolveQuery(project.vocabulary, query));
  const recent = [query, ...recentQueries(services).filter((other) => other !== query)];
  await services.extensionContext.workspaceState.update(RECENT_KEY, recent.slice(0, MAX_RECENT));

  const problems: Problem[] = [];
  const edited = await editedTexts(services, project);
  const result = await services.jobs.run(
    'query',
    { configPath: project.configPath, query, edited, limit: MAX_LISTED },
    { title: 'Finding mentions', report: (problem) => problems.push(problem) },
  );
  warnOfSkips(services, project, problems);
  if (result.total === 0 && result.leftOut.length === 0) {
    inform(`There are no ${subject} in the project's texts.`);
    return;
  }
  const next = await showResults(subject[0].toUpperCase() + subject.slice(1), result);
  if (next !== undefined) {
    await runQuery(services, project, next);
  }
}

/** The project's texts that are open, as their editors have them. */
export async function editedTexts({ texts }: Services, project: Project): Promise<EditedText[]> {
  const open = vscode.workspace.textDocuments
    .flatMap((document) => texts.of(document) ?? [])
    .filter((text) => text.project === project);
  await Promise.all(open.map(({ opened }) => opened));
  return open.map(({ file }) => {
    return { path: file.textPath, text: file.currentText, stored: file.mentions() };
  });
}

function recentQueries({ extensionContext }: Services): string[] {
  const stored = extensionContext.workspaceState.get(RECENT_KEY);
  return v.is(v.array(v.string()), stored) ? stored : [];
}

function warnOfSkips({ problems }: Services, project: Project, found: Problem[]): void {
  const errors = found.filter(({ severity }) => severity === 'error');
  problems.set(`query ${project.configPath}`, errors);
  if (errors.length > 0) {
    const count = counted(errors.length, 'text or decision', 'texts or decisions');
    void vscode.window.showWarningMessage(`The query skipped ${count}. See the Problems view.`);
  }
}
