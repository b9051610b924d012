import * as vscode from 'vscode';
import { isDecided } from '../model/mention';
import { counted } from '../text/strings';
import type { Services } from './services';

export function registerStatusBar({ context, projects, texts }: Services): void {
  const item = vscode.window.createStatusBarItem('referent', vscode.StatusBarAlignment.Left);
  item.name = 'Referent';

  function update(): void {
    const project = projects.active;
    const document = vscode.window.activeTextEditor?.document;
    const mentions = document && texts.of(document)?.mentions;
    const summary = project?.vocabulary?.knowledgeBase.summary;
    void vscode.commands.executeCommand('setContext', 'referent.inText', mentions !== undefined);
    if (!project) {
      item.hide();
      return;
    }
    item.command = project.state === 'failed' ? 'referent.reload' : 'referent.setUp';
    if (project.state === 'failed') {
      item.text = '$(error) Referent';
      item.tooltip = 'The knowledge base is not loaded. Click to try again.';
    } else if (project.state === 'loading' || !summary) {
      item.text = '$(loading~spin) Referent';
      item.tooltip = 'Loading the knowledge base';
    } else {
      const progress =
        mentions && `${mentions.filter(isDecided).length} of ${mentions.length} decided`;
      item.text = `$(tag) ${progress ?? counted(summary.concepts, 'concept')}`;
      item.tooltip = `Referent: ${counted(summary.concepts, 'concept')}, ${counted(summary.labels, 'label')}`;
    }
    item.show();
  }

  context.subscriptions.push(
    item,
    projects.onDidChange(update),
    texts.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}
