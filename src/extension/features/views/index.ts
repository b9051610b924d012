import type { Services } from '../../state/services';
import { registerClosedTexts } from './closedTexts';
import { registerConcepts } from './concepts';
import { registerFiles } from './files';
import { registerLabels } from './labels';
import { registerLinkProblems } from './linkProblems';
import { registerMentions } from './mentions';
import { registerReferences } from './references';
import { Summaries } from '../../state/summaries';

export function registerViews(services: Services): void {
  const summaries = new Summaries(services);
  services.extensionContext.subscriptions.push(summaries);
  registerFiles(services, summaries);
  registerLinkProblems(services, summaries);
  registerClosedTexts(services, summaries);
  registerMentions(services);
  registerConcepts(services);
  registerLabels(services);
  registerReferences(services);
}
