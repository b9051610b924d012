import type { Services } from '../../state/services';
import { addText } from './addText';
import { openExample } from './example';
import { importSemix } from './importSemix';
import { setUp } from './setUp';

export function registerSetUp(services: Services): void {
  const { commands, extensionContext, projects } = services;
  commands.register('referent.setUp', () => setUp(services));
  commands.register('referent.addText', () => addText(services));
  commands.register('referent.importSemix', () => importSemix(services));
  commands.register('referent.openExample', () =>
    openExample(extensionContext.asAbsolutePath('examples')),
  );
  commands.register('referent.reload', async () => {
    await Promise.all(projects.all.map((project) => project.reload()));
  });
}
