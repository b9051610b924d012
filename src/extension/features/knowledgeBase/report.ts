import * as vscode from 'vscode';
import { describeKnowledgeBase } from '../../../workspace/vocabulary/vocabularyReport';
import type { Project } from '../../state/project';
import type { Projects } from '../../state/projects';

const REPORT_SCHEME = 'referent-report';

/** Serves each project's knowledge base report as a read-only document that follows reloads. */
export function provideReports(projects: Projects): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  return vscode.Disposable.from(
    changed,
    vscode.workspace.registerTextDocumentContentProvider(REPORT_SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent: ({ query }) => reportOf(projects.of(vscode.Uri.parse(query))),
    }),
    projects.onDidChange(() => projects.all.forEach((project) => changed.fire(reportUri(project)))),
  );
}

export function reportUri({ folder }: Project): vscode.Uri {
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
