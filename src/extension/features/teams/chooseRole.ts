import * as vscode from 'vscode';
import { UNKNOWN_ANNOTATOR } from '../../../workspace/config/teamConfig';
import { activeProject } from '../../state/activeProject';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { inertLabel, inform } from '../../ui/messages';

/** Asks a user whose name is not in the team who they are. The answer is remembered. */
export function registerRoles(services: Services): void {
  const { commands, extensionContext, projects } = services;
  const asked = new WeakSet<Project>();

  commands.register('referent.chooseAnnotator', async () => {
    const project = await activeProject(services);
    await (project && chooseRole(project));
  });
  extensionContext.subscriptions.push(
    projects.onDidChange(() => {
      for (const project of projects.all) {
        if (project.config?.annotator === UNKNOWN_ANNOTATOR && !asked.has(project)) {
          asked.add(project);
          void chooseRole(project);
        }
      }
    }),
  );
}

async function chooseRole(project: Project): Promise<void> {
  const { team, annotator: current } = project.config ?? {};
  if (!team) {
    inform('This project has no team yet. Run “Referent: Assign Texts” first.');
    return;
  }
  const mark = (name?: string) => (name === current ? ['current'] : []);
  const rows = [
    ...team.annotators.map((name) => ({
      name,
      label: inertLabel(name),
      description: ['sees only their own texts', ...mark(name)].join(' · '),
    })),
    {
      name: undefined,
      label: 'The lead',
      description: ["sees everyone's work", ...mark(undefined)].join(' · '),
    },
  ];
  const row = await vscode.window.showQuickPick(rows, {
    title: inertLabel(`Who Are You in ${project.folder.name}?`),
    placeHolder: 'You can change this with “Referent: Choose Annotator”',
    ignoreFocusOut: true,
  });
  if (row) {
    await project.role.choose(row.name);
    await project.reload();
  }
}
