import { basename } from 'node:path';
import type { Comparison } from '../../../agreement/report';
import { InputError } from '../../../util/problems';
import { findCorpora } from '../../ui/findCorpora';
import { choicesOf, pickPaths } from '../../ui/pickPaths';
import type { Project } from '../../state/project';
import { recentList } from '../../state/recentList';
import type { Services } from '../../state/services';

/** Annotators who have been compared. */
export interface Team {
  paths: string[];
  comparison: Comparison;
  /** The project whose knowledge base was used to normalise the ids. */
  project?: Project;
}

const LAST_ANNOTATORS_KEY = 'lastAnnotators.v1';

export async function askForTeam(services: Services, title: string): Promise<Team | undefined> {
  const paths = await pickAnnotators(title, recentList(services, LAST_ANNOTATORS_KEY));
  if (!paths) {
    return undefined;
  }
  await services.extensionContext.workspaceState.update(LAST_ANNOTATORS_KEY, paths);
  return compareTeam(services, paths);
}

export async function compareTeam(services: Services, paths: string[]): Promise<Team> {
  const project = await projectFor(services, paths);
  const request = { annotators: paths, vocabulary: project?.config?.vocabulary };
  await services.saver.flush();
  const comparison = await services.problems.setFrom(
    'agreement',
    (report) => services.jobs.run('agreement', request, { title: 'Comparing annotators', report }),
    project?.config?.files,
  );
  return { paths, comparison, project };
}

async function projectFor({ projects }: Services, paths: string[]): Promise<Project | undefined> {
  await projects.whenLoaded();
  const own = paths.toSorted().map((path) => projects.at(path));
  const project = [...own, ...projects.all].find((one) => one && one.state !== 'absent');
  if (project?.state === 'failed') {
    const message = 'ids cannot be compared until the knowledge base loads; see the Problems view';
    throw new InputError(project.configPath, undefined, message);
  }
  return project;
}

/** Asks again until two annotators are chosen, because their files may be in different places. */
async function pickAnnotators(title: string, recent: string[]) {
  const found = findCorpora();
  const chosen = new Set<string>();
  while (chosen.size < 2) {
    const choices = found.then((corpora) =>
      choicesOf(corpora, recent).filter(({ path }) => !chosen.has(path ?? '')),
    );
    const placeholder =
      chosen.size === 0
        ? 'Tick a folder or a file for each annotator'
        : `Choose whom to compare with ${basename([...chosen][0])}`;
    const paths = await pickPaths(choices, true, { title, placeholder });
    if (paths.length === 0) {
      return undefined;
    }
    paths.forEach((path) => chosen.add(path));
  }
  return [...chosen];
}
