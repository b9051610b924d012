import * as vscode from 'vscode';
import { showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { activeTab, fileOfTab, tabsOf } from '../../ui/tabs';
import { TaskQueue } from '../../../util/taskQueue';

const LOCK = 'workbench.action.files.setActiveEditorReadonlyInSession';
const UNLOCK = 'workbench.action.files.resetActiveEditorReadonlyInSession';
const STATE_KEY = 'readOnlyTexts';

const activeFile = () => fileOfTab(activeTab())?.toString();

/**
 * Makes each text read-only as it becomes active. VS Code can set that state only for the active
 * editor. The state ends with the window, but survives a restart of the extension host.
 */
export class ReadOnlyTexts implements vscode.Disposable {
  private isOn = false;
  /** The files that we may have made read-only. The value is true if we certainly have. */
  private readonly locked: Map<string, boolean>;
  private readonly queue = new TaskQueue();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly services: Pick<Services, 'extensionContext' | 'projects'>) {
    const left = services.extensionContext.workspaceState.get<string[]>(STATE_KEY, []);
    this.locked = new Map(left.map((uri) => [uri, false]));
    const follow = () => void this.queue.run(() => this.updateActive()).catch(showFailure);
    this.listeners = vscode.Disposable.from(
      vscode.window.tabGroups.onDidChangeTabs(follow),
      vscode.window.tabGroups.onDidChangeTabGroups(follow),
    );
    follow();
  }

  set(on: boolean): Promise<void> {
    this.isOn = on;
    return this.queue.run(async () => {
      if (!on) {
        await this.unlockInactive();
      }
      await this.updateActive();
    });
  }

  /**
   * Unlocks the active text before `open` replaces it, so that it need not be shown again later.
   */
  leaveFor(open: () => PromiseLike<unknown>): Promise<void> {
    return this.queue.run(async () => {
      await this.setActive(false);
      await open();
      await this.updateActive();
    });
  }

  /** VS Code does not save a read-only file, so one with unsaved edits is locked once it is saved. */
  private updateActive(): Promise<void> {
    const tab = activeTab();
    const uri = this.isOn && !tab?.isDirty ? fileOfTab(tab) : undefined;
    const isText = uri && this.services.projects.covers(uri);
    return this.setActive(isText === true);
  }

  private async setActive(isLocked: boolean): Promise<void> {
    const uri = activeFile();
    if (uri === undefined || (isLocked ? this.locked.get(uri) : !this.locked.has(uri))) {
      return;
    }
    this.note(uri, false);
    await vscode.commands.executeCommand(isLocked ? LOCK : UNLOCK);
    const now = activeFile();
    if (now === uri) {
      this.note(uri, isLocked || undefined);
    } else if (now !== undefined) {
      // The user has switched tabs meanwhile, so the command may have affected either file.
      this.note(now, false);
    }
  }

  private note(uri: string, isCertain: boolean | undefined): void {
    if (isCertain === undefined) {
      this.locked.delete(uri);
    } else {
      this.locked.set(uri, isCertain);
    }
    void this.services.extensionContext.workspaceState.update(STATE_KEY, [...this.locked.keys()]);
  }

  /** Briefly shows each locked text to unlock it, and then restores the tabs. */
  private async unlockInactive(): Promise<void> {
    const inactive = [...this.locked.keys()].filter((uri) => uri !== activeFile());
    const { tabs, activeTab: home } = vscode.window.tabGroups.activeTabGroup;
    for (const uri of inactive) {
      // A file that is gone is unlocked if it is ever opened again.
      await this.unlock(vscode.Uri.parse(uri)).catch(() => undefined);
    }
    if (inactive.length > 0 && home) {
      const index = tabs.indexOf(home);
      await vscode.commands.executeCommand('workbench.action.openEditorAtIndex', index);
    }
  }

  private async unlock(uri: vscode.Uri): Promise<void> {
    const { tabGroups } = vscode.window;
    const tab = tabsOf(uri, [tabGroups.activeTabGroup]).at(0);
    const document = await vscode.workspace.openTextDocument(uri);
    await vscode.window.showTextDocument(document, { preview: tab?.isPreview ?? false });
    await this.setActive(false);
    if (!tab) {
      await tabGroups.close(tabsOf(uri, [tabGroups.activeTabGroup]));
    }
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
