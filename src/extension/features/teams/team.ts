import { basename, join } from 'node:path';
import type { Comparison } from '../../../agreement/report';
import { InputError } from '../../../util/problems';
import { ANNOTATORS_FOLDER } from '../../../workspace/config/names';
import { folderOf } from '../../../workspace/config/team';
import { readConfig, type Config } from '../../../workspace/config/config';
import { confirm, inertLabel } from '../../ui/messages';
import { findCorpora } from '../../ui/findCorpora';
import { choicesOf, pickPaths, type Choice } from '../../ui/pickPaths';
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
  await services.projects.whenLoaded();
  const config = services.projects.active?.config;
  const question = "This shows the other annotators' decisions. Go on?";
  if (config?.annotator !== undefined && !(await confirm(question, 'Show Them'))) {
    return undefined;
  }
  const paths = await pickAnnotators(title, recentList(services, LAST_ANNOTATORS_KEY), config);
  if (!paths) {
    return undefined;
  }
  await services.extensionContext.workspaceState.update(LAST_ANNOTATORS_KEY, paths);
  return compareTeam(services, paths);
}

export async function compareTeam(
  services: Services,
  paths: string[],
  { takesUnfinished = false } = {},
): Promise<Team> {
  const project = await projectFor(services, paths);
  // The lead's vocabulary has the concepts that any annotator has made.
  const config =
    project?.config?.annotator === undefined
      ? project?.config
      : await readConfig(project.configPath, () => undefined);
  const request = { annotators: paths, vocabulary: config?.vocabulary, takesUnfinished };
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
async function pickAnnotators(title: string, recent: string[], config: Config | undefined) {
  const { team } = config ?? {};
  const everyone: Choice[] = team
    ? [
        {
          label: 'The whole team',
          description: inertLabel(team.annotators.join(', ')),
          path: join(team.root, ANNOTATORS_FOLDER),
        },
      ]
    : [];
  const found = findCorpora();
  const chosen = new Set<string>();
  while (chosen.size < 2) {
    const choices = found.then((corpora) =>
      [...everyone, ...choicesOf(corpora, recent)].filter(({ path }) => !chosen.has(path ?? '')),
    );
    const placeholder =
      chosen.size === 0
        ? 'Tick a folder or a file for each annotator'
        : `Choose whom to compare with ${basename([...chosen][0])}`;
    const paths = await pickPaths(choices, true, { title, placeholder });
    if (paths.length === 0) {
      return undefined;
    }
    if (team && paths.includes(join(team.root, ANNOTATORS_FOLDER))) {
      return team.annotators.map((name) => folderOf(team, name));
    }
    paths.forEach((path) => chosen.add(path));
  }
  return [...chosen];
}
