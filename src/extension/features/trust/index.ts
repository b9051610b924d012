import * as vscode from 'vscode';
import { permissionsOf, type Permission } from '../../../workspace/trust/trust';
import { activeProject } from '../../state/activeProject';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { inform, offerWorkspaceTrust } from '../../ui/messages';

export function registerTrust(services: Services): void {
  services.commands.register('referent.trust', async () => {
    const project = await activeProject(services);
    await (project && trustProject(project));
  });
  services.commands.register('referent.withdrawTrust', async () => {
    const project = await activeProject(services);
    await project?.trust.withdraw(permissionsWantedBy(project));
  });
}

function permissionsWantedBy({ config }: Project): Permission[] {
  return config ? permissionsOf(config.vocabulary) : [];
}

async function trustProject(project: Project): Promise<void> {
  const wanted = permissionsWantedBy(project);
  if (wanted.length === 0) {
    inform('This project asks for nothing that needs your consent.');
  } else if (vscode.workspace.isTrusted) {
    await project.trust.ask(wanted);
  } else {
    await offerWorkspaceTrust(
      'Referent runs and sends nothing from a workspace in Restricted Mode.',
    );
  }
}
