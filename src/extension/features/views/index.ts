import { ProjectIndexes } from '../../state/projectIndexes';
import type { Services } from '../../state/services';
import { registerClosedTexts } from './closedTexts';
import { registerConcepts } from './concepts';
import { registerFiles } from './files';
import { registerLabels } from './labels';
import { registerLinkFixes } from './linkFixes';
import { registerLinkProblems } from './linkProblems';
import { registerMentions } from './mentions';
import { registerReferences } from './references';
import { registerSchemeProblems } from './schemeProblems';

export function registerViews(services: Services): void {
  const indexes = new ProjectIndexes(services);
  services.extensionContext.subscriptions.push(indexes);
  registerFiles(services, indexes);
  registerLinkProblems(services, indexes);
  registerSchemeProblems(services, indexes);
  registerClosedTexts(services, indexes);
  registerLinkFixes(services);
  registerMentions(services);
  registerConcepts(services);
  registerLabels(services);
  registerReferences(services);
}
