// The lead's view of the team: progress, agreement and open disagreements.
import * as vscode from 'vscode';
import { InputError } from '../../../util/problems';
import type { TeamStatus } from '../../../workspace/tasks/status';
import { activeProject } from '../../state/activeProject';
import { BackgroundJob } from '../../state/backgroundJob';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { describeInWorkspace, inform } from '../../ui/messages';
import { Tree } from '../../ui/tree';
import { PRESENTER, rowsOf } from './teamRows';

const VIEW = 'referent.team';

export function registerTeamView(services: Services): void {
  const { commands, extensionContext, files, jobs, projects, saver, scheduler } = services;
  /** A project without a team's file has the view only once the user has asked for it. */
  let asked: Project | undefined;
  let status: TeamStatus | undefined;
  let isStale = true;
  const shownProject = () =>
    [asked, ...projects.all.filter(({ config }) => config?.team)].find(
      (one) => one?.config && one.config.annotator === undefined && projects.all.includes(one),
    );
  const tree = new Tree(VIEW, () => status && { values: rowsOf(status), presenter: PRESENTER });
  const reader = new BackgroundJob(scheduler, read);

  function show(found: TeamStatus | undefined, message?: string): void {
    status = found;
    tree.view.message = message;
    tree.refresh();
  }

  async function read(signal: AbortSignal): Promise<void> {
    const { config, folder } = shownProject() ?? {};
    isStale = false;
    if (!config || !folder) {
      return;
    }
    await saver.flush();
    const request = { paths: [folder.uri.fsPath], vocabulary: config.vocabulary };
    try {
      const found = await jobs.runUnseen('status', request, signal);
      show(found);
    } catch (error) {
      if (!(error instanceof InputError)) {
        throw error;
      }
      show(undefined, describeInWorkspace(error.problem));
    }
  }

  function markStale(): void {
    isStale = true;
    if (tree.view.visible) {
      reader.request();
    }
  }

  async function followProjects(): Promise<void> {
    const project = shownProject();
    if (!project || !status) {
      show(undefined, 'Reading the annotators’ texts…');
    }
    markStale();
    const hasTeam = projects.all.some(({ config }) => config?.team);
    await vscode.commands.executeCommand('setContext', 'referent.hasTeam', hasTeam);
    await vscode.commands.executeCommand('setContext', 'referent.showsTeam', project !== undefined);
  }

  commands.register('referent.showTeam', async () => {
    asked = await activeProject(services);
    await followProjects();
    if (asked?.config?.annotator !== undefined) {
      inform('Only the lead sees the team. To work as the lead, run “Referent: Choose Annotator”.');
    } else if (asked) {
      await vscode.commands.executeCommand(`${VIEW}.focus`);
    }
  });
  extensionContext.subscriptions.push(
    tree,
    reader,
    projects.onDidChange(followProjects),
    files.onDidChangeSidecar(markStale),
    files.onDidChangeFile(markStale),
    tree.view.onDidChangeVisibility(() => isStale && markStale()),
  );
}
