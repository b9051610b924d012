import * as vscode from 'vscode';
import type { SidecarRecord } from '../../../formats/sidecar';
import type { AnnotatedFile } from '../../../annotations/annotatedFile';
import { identityOf } from '../../../annotations/identity';
import { collapseSpace, counted } from '../../../util/strings';
import { inform, showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { activeTab, fileOfTab, tabsOf } from '../../ui/tabs';

/** Save As replaces the tab at once. An identical text that is saved and opened later than this is no copy. */
const MAX_DELAY_MS = 10_000;

interface Copy {
  savedAt: number;
  source: vscode.Uri;
  target: vscode.Uri;
  records: SidecarRecord[];
}

/**
 * Gives a text's decisions to the copy that Save As makes. VS Code has no event for that command, so we
 * look for its effects: the active text is saved under another path, which then replaces the active tab.
 */
export function registerSaveAs(services: Services): void {
  const { extensionContext, texts } = services;
  let copy: Copy | undefined;

  function noteCopy(saved: vscode.TextDocument): void {
    const { active } = texts;
    if (!active || active.document === saved || saved.uri.scheme !== 'file') {
      return;
    }
    const { document: source, file } = active;
    // Saving may have trimmed white space.
    if (
      file.stored.length > 0 &&
      collapseSpace(saved.getText()) === collapseSpace(file.currentText)
    ) {
      // The records are taken now, because Save As then discards the source's unsaved edits.
      copy = {
        savedAt: Date.now(),
        source: source.uri,
        target: saved.uri,
        records: recordsOf(file),
      };
    }
  }

  function completeCopy(): void {
    if (copy && Date.now() - copy.savedAt < MAX_DELAY_MS && hasReplacedItsSource(copy)) {
      copyDecisions(services, copy).catch(showFailure);
      copy = undefined;
    }
  }

  extensionContext.subscriptions.push(
    vscode.workspace.onDidSaveTextDocument(noteCopy),
    vscode.window.tabGroups.onDidChangeTabs(completeCopy),
  );
}

function hasReplacedItsSource({ source, target }: Copy): boolean {
  const isSourceGone = tabsOf(source, [vscode.window.tabGroups.activeTabGroup]).length === 0;
  return isSourceGone && fileOfTab(activeTab())?.fsPath === target.fsPath;
}

function recordsOf(file: AnnotatedFile): SidecarRecord[] {
  return file.stored.map(({ record, spans }) => ({
    mention: record.mention,
    anchor: spans ? file.anchors.create(spans) : { ...record.anchor, lost: true },
  }));
}

/**
 * If Save As overwrote a text, its decisions stay, and are listed as lost where their words are
 * gone.
 */
async function copyDecisions({ saver, texts }: Services, { target, records }: Copy): Promise<void> {
  const file = await texts.fileAt(target.fsPath);
  const present = new Set(file.stored.map(identityOf));
  const added = file.trackRecords(records).filter((one) => !present.has(identityOf(one)));
  file.apply({ removed: [], added });
  await saver.flush();
  const name = vscode.workspace.asRelativePath(target);
  inform(`${counted(records.length, 'annotation')} went along to ${name}.`);
}
