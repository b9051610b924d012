import * as vscode from 'vscode';
import type { Change } from '../../annotations/store';
import { decodeLeniently, encodingOf } from '../../io/decode';
import { update } from '../../io/writer';
import { InputError } from '../../util/problems';
import type { Project } from './project';

type Edit = (text: string) => string | undefined;

/**
 * An undoable change to a project's referent.json. Undo restores the file as it was. If the file
 * has been edited since, undo applies `reverse` instead, so that those edits stay.
 */
export function editingConfig(
  project: Project,
  edit: Edit,
  reverse?: Edit,
): NonNullable<Change['effect']> {
  let before: Buffer | undefined;
  let after: string | undefined;
  return {
    apply: () =>
      rewrite(project, (text, bytes) => {
        before = bytes;
        return (after = edit(text));
      }),
    revert: () => rewrite(project, (text) => (text === after ? before : reverse?.(text))),
  };
}

async function rewrite(
  project: Project,
  edit: (text: string, bytes: Buffer) => Buffer | string | undefined,
): Promise<void> {
  const { configPath } = project;
  if (vscode.workspace.textDocuments.some((one) => one.isDirty && one.uri.fsPath === configPath)) {
    throw new InputError(configPath, undefined, 'save this file first; nothing was changed');
  }
  await update(configPath, (bytes) => {
    if (!bytes) {
      return undefined;
    }
    const text = decodeLeniently(bytes, encodingOf(bytes));
    const edited = edit(text, bytes);
    return edited === text ? undefined : edited;
  });
  void project.reload();
}
