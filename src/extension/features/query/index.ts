import { resolveQuery } from '../../../kb/query/resolve';
import type { Problem } from '../../../util/problems';
import { counted } from '../../../util/strings';
import { inform, warn } from '../../ui/messages';
import type { Project } from '../../state/project';
import { askForQuery, describeQuery } from './input';
import { showResults } from './results';
import type { Services } from '../../state/services';
import { loadedProject } from '../../state/activeProject';
import { recentList } from '../../state/recentList';
import { editedTexts } from '../../state/editedTexts';

const RECENT_KEY = 'recentQueries';
const MAX_RECENT = 10;
/** A longer list is slow to open. The command line has no limit. */
const MAX_LISTED = 5000;

export function registerQuery(services: Services): void {
  services.commands.register('referent.query', () => ask(services));
  services.commands.register('_referent.runQuery', (project: Project, query: string) =>
    runQuery(services, project, query),
  );
}

async function ask(services: Services): Promise<void> {
  const loaded = await loadedProject(services);
  const query = loaded && (await askForQuery(loaded.vocabulary, recentList(services, RECENT_KEY)));
  if (loaded && query !== undefined) {
    await runQuery(services, loaded.project, query);
  }
}

async function runQuery(services: Services, project: Project, query: string): Promise<void> {
  if (!project.vocabulary) {
    inform('The knowledge base is no longer loaded.');
    return;
  }
  const subject = describeQuery(resolveQuery(project.vocabulary, query));
  const recent = [query, ...recentList(services, RECENT_KEY).filter((other) => other !== query)];
  await services.extensionContext.workspaceState.update(RECENT_KEY, recent.slice(0, MAX_RECENT));

  const problems: Problem[] = [];
  const edited = await editedTexts(services, project);
  const result = await services.jobs.run(
    'query',
    { ...project.request, query, edited, limit: MAX_LISTED },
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

function warnOfSkips({ problems }: Services, project: Project, found: Problem[]): void {
  const errors = found.filter(({ severity }) => severity === 'error');
  problems.set(`query ${project.configPath}`, errors);
  if (errors.length > 0) {
    const count = counted(errors.length, 'text or decision', 'texts or decisions');
    warn(`The query skipped ${count}. See the Problems view.`);
  }
}
