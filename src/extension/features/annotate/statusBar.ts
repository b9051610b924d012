import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import { counted, partOf } from '../../../util/strings';
import type { OpenText } from '../../state/openText';
import type { Project } from '../../state/project';
import { activeTab, fileOfTab } from '../../ui/tabs';
import type { CommandContext } from './target';
import { isDecided } from '../../../model/mention';

/** Any priority puts the item left of status messages, so that they do not move it. */
const PRIORITY = 1;

const TOGGLE_MODE = '_referent.toggleModeInEditor';

type Look = Pick<vscode.StatusBarItem, 'text' | 'tooltip' | 'command'>;

export function registerStatusBar({
  extensionContext,
  mode,
  projects,
  texts,
}: CommandContext): void {
  const item = vscode.window.createStatusBarItem(
    'referent',
    vscode.StatusBarAlignment.Left,
    PRIORITY,
  );
  item.name = 'Referent';
  let shown: Look | undefined;
  let wasInText: boolean | undefined;

  function update(): void {
    const project = projects.active;
    const document = vscode.window.activeTextEditor?.document;
    const isInText = document ? texts.of(document) !== undefined : isTextOpening(projects);
    if (isInText !== wasInText) {
      wasInText = isInText;
      void vscode.commands.executeCommand('setContext', 'referent.inText', isInText);
    }
    if (!project) {
      shown = undefined;
      item.hide();
      return;
    }
    if (isInText && !document) {
      // Keep the item as it is until the text has opened, or it would say that the mode has ended.
      return;
    }
    const text = document && texts.of(document);
    const isAnnotating = text !== undefined && mode.isOn;
    const look = lookOf(project, text, isAnnotating);
    // Each change is a message to the window, and most keys change nothing.
    if (isDeepStrictEqual(look, shown)) {
      return;
    }
    shown = look;
    Object.assign(item, look);
    item.backgroundColor = isAnnotating
      ? new vscode.ThemeColor('statusBarItem.warningBackground')
      : undefined;
    item.show();
  }

  extensionContext.subscriptions.push(
    item,
    // A click leaves the focus on the status bar, where the keys would do nothing.
    vscode.commands.registerCommand(TOGGLE_MODE, async () => {
      await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
      await vscode.commands.executeCommand('referent.toggleMode');
    }),
    mode.onDidChange(update),
    projects.onDidChange(update),
    vscode.window.tabGroups.onDidChangeTabs(update),
    vscode.window.tabGroups.onDidChangeTabGroups(update),
    // Any edit reopens a finished text.
    texts.onDidChange(
      ({ document, range }) => (range ?? texts.of(document)?.file.doneMarks.length) && update(),
    ),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}

/**
 * While one text replaces another there is no active editor. The keys must stay bound then, or a
 * key that is pressed at that moment would be lost.
 */
function isTextOpening(projects: CommandContext['projects']): boolean {
  const uri = fileOfTab(activeTab());
  return (uri && projects.of(uri)?.config?.covers(uri.fsPath)) ?? false;
}

function lookOf(
  { state, vocabulary, config }: Project,
  open: OpenText | undefined,
  isAnnotating: boolean,
): Look {
  const mentions = open?.file.shown;
  const decided =
    mentions && `${partOf(mentions.filter(isDecided).length, mentions.length)} decided`;
  const progress = open?.file.isDone ? `done, ${decided}` : decided;
  if (isAnnotating) {
    const text = `$(tag) Annotating: ${progress} · A accept · R reject · C choose · I keys · Esc`;
    return { text, tooltip: 'Leave annotation mode', command: TOGGLE_MODE };
  }
  if (state === 'failed') {
    const tooltip = 'The knowledge base is not loaded. Click to try again.';
    return { text: '$(error) Referent', tooltip, command: 'referent.reload' };
  }
  if (!vocabulary) {
    return {
      text: '$(loading~spin) Referent',
      tooltip: 'Loading the knowledge base',
      command: undefined,
    };
  }
  const isBusy = state === 'loading' || open?.file.hasLinked === false;
  const icon = isBusy ? '$(loading~spin)' : '$(tag)';
  if (progress) {
    return {
      text: `${icon} ${progress}`,
      tooltip: 'Start annotation mode',
      command: TOGGLE_MODE,
    };
  }
  if (config?.scheme?.classesOnly) {
    const text = `${icon} ${counted(config.scheme.classes.length, 'class', 'classes')}`;
    return { text, tooltip: 'Open referent.json', command: 'referent.setUp' };
  }
  const text = `${icon} ${counted(vocabulary.knowledgeBase.summary.concepts, 'concept')}`;
  return { text, tooltip: 'Show the knowledge base report', command: 'referent.showReport' };
}
