import * as vscode from 'vscode';
import { CURATIONS_FORMAT } from '../../../kb/curation/curationFile';
import { writeIfAbsent } from '../../../workspace/corpus/newText';
import { activeProject } from '../../state/activeProject';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { neverSuggestBranch, suggestBranch, type ConceptArgument } from './branches';
import { fetchNames } from './fetchNames';
import { provideReports, reportUri } from './report';
import { searchConcepts } from './searchConcepts';

export function registerKnowledgeBase(services: Services): void {
  const { commands, extensionContext, projects } = services;
  extensionContext.subscriptions.push(provideReports(projects));
  commands.register('referent.searchConcepts', () => searchConcepts(services));
  commands.register('referent.neverSuggestBranch', (concept?: ConceptArgument) =>
    neverSuggestBranch(services, concept),
  );
  commands.register('referent.suggestBranch', (concept: ConceptArgument) =>
    suggestBranch(services, concept),
  );
  commands.register('referent.fetchNames', () => fetchNames(services));
  commands.register('referent.showReport', async () => {
    const project = await activeProject(services);
    await (project && vscode.window.showTextDocument(reportUri(project)));
  });
  commands.register('referent.openCurations', async () => {
    const project = await activeProject(services);
    await (project && openCurations(project));
  });
}

async function openCurations({ curationsPath }: Project): Promise<void> {
  await writeIfAbsent(curationsPath, `${JSON.stringify(CURATIONS_FORMAT)}\n`);
  await vscode.window.showTextDocument(vscode.Uri.file(curationsPath));
}
