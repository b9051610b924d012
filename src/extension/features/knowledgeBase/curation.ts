import * as vscode from 'vscode';
import { CURATIONS_FORMAT } from '../../../kb/curation/curationFile';
import { writeIfAbsent } from '../../../workspace/corpus/newText';
import { describeKnowledgeBase } from '../../../workspace/vocabulary/vocabularyReport';
import { showFailure } from '../../ui/messages';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { explainInactive } from '../setUp/setUp';

const REPORT_SCHEME = 'referent-report';

export function registerCuration(services: Services): void {
  const { extensionContext, projects } = services;
  const changed = new vscode.EventEmitter<vscode.Uri>();
  const provider: vscode.TextDocumentContentProvider = {
    onDidChange: changed.event,
    provideTextDocumentContent: ({ query }) => reportOf(projects.of(vscode.Uri.parse(query))),
  };

  function forProject(action: (project: Project) => Promise<unknown>) {
    return async () => {
      await Promise.all(projects.all.map(({ loaded }) => loaded));
      const project = projects.active;
      await (project ? action(project).catch(showFailure) : explainInactive(services));
    };
  }

  extensionContext.subscriptions.push(
    changed,
    vscode.workspace.registerTextDocumentContentProvider(REPORT_SCHEME, provider),
    projects.onDidChange(() => projects.all.forEach((project) => changed.fire(reportUri(project)))),
    vscode.commands.registerCommand(
      'referent.showReport',
      forProject(async (project) => vscode.window.showTextDocument(reportUri(project))),
    ),
    vscode.commands.registerCommand('referent.openCurations', forProject(openCurations)),
  );
}

function reportUri({ folder }: Project): vscode.Uri {
  return vscode.Uri.from({
    scheme: REPORT_SCHEME,
    path: '/Knowledge Base Report',
    query: folder.uri.toString(),
  });
}

function reportOf(project: Project | undefined): string {
  const knowledgeBase = project?.vocabulary?.knowledgeBase;
  const nameOf = (path: string) => vscode.workspace.asRelativePath(path);
  return knowledgeBase
    ? describeKnowledgeBase(knowledgeBase, { withConflicts: true, nameOf })
    : 'The knowledge base is not loaded. The Problems view says why.';
}

async function openCurations({ curationsPath }: Project): Promise<void> {
  await writeIfAbsent(curationsPath, `${JSON.stringify(CURATIONS_FORMAT)}\n`);
  await vscode.window.showTextDocument(vscode.Uri.file(curationsPath));
}
