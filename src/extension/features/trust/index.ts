import * as vscode from 'vscode';
import { permissionsOf, type Permission } from '../../../workspace/trust/trust';
import { inform, showFailure } from '../../ui/messages';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { explainInactive } from '../setUp/setUp';

type Action = (project: Project, wanted: Permission[]) => Promise<void>;

export function registerTrust(services: Services): void {
  const { extensionContext, projects } = services;
  const command = (name: string, action: Action) =>
    vscode.commands.registerCommand(name, async () => {
      await Promise.all(projects.all.map(({ loaded }) => loaded));
      const project = projects.active;
      const wanted = project?.config ? permissionsOf(project.config.vocabulary) : [];
      await (project ? action(project, wanted).catch(showFailure) : explainInactive(services));
    });
  extensionContext.subscriptions.push(
    command('referent.trust', trustProject),
    command('referent.withdrawTrust', ({ trust }, wanted) => trust.withdraw(wanted)),
  );
}

async function trustProject({ trust }: Project, wanted: Permission[]): Promise<void> {
  if (wanted.length === 0) {
    inform('This project asks for nothing that needs your consent.');
  } else if (vscode.workspace.isTrusted) {
    await trust.ask(wanted);
  } else {
    await offerWorkspaceTrust('Referent sends nothing from a workspace in Restricted Mode.');
  }
}

export async function offerWorkspaceTrust(message: string): Promise<void> {
  if (await vscode.window.showWarningMessage(message, 'Manage Workspace Trust')) {
    await vscode.commands.executeCommand('workbench.trust.manage');
  }
}
