import type { Services } from '../../state/services';
import { openGuidelines } from './guidelines';
import { renameInProject } from './rename';

export function registerScheme(services: Services): void {
  const { commands } = services;
  commands.register('referent.openGuidelines', () => openGuidelines(services));
  commands.register('referent.renameInScheme', (argument: unknown) =>
    renameInProject(services, argument),
  );
}
