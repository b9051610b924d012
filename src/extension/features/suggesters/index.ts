import { activeProject } from '../../state/activeProject';
import type { Services } from '../../state/services';
import { inform } from '../../ui/messages';
import { addSuggester } from './addSuggester';

export function registerSuggesters(services: Services): void {
  services.commands.register('referent.addSuggester', async () => {
    const project = await activeProject(services);
    await (project && addSuggester(project));
  });
  services.commands.register('referent.refreshSuggesters', async () => {
    const project = await activeProject(services);
    if (project?.config?.vocabulary.suggesters?.length) {
      await project.linking.suggesters.refresh();
    } else if (project) {
      inform('This project has no suggester. To add one, run "Referent: Add Suggester".');
    }
  });
}
