import * as vscode from 'vscode';
import { SIDECAR_SUFFIX, textFileOf } from '../../../formats/sidecar';
import { hasLeftOrphan, renameCandidatesOf } from '../../../workspace/corpus/renameCandidates';
import type { Problem } from '../../../util/problems';
import { inertLabel, inform, showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { Debouncer } from '../../../util/scheduler';

/** Git and editors delete and create files in several steps, so we wait this long for the last one. */
const STEPS_MS = 1000;
const ORPHAN_MESSAGE =
  'its text is missing; if that was renamed, run "Referent: Repair Lost Decisions"';

const nameOf = (path: string) => vscode.workspace.asRelativePath(path);

/** Carries sidecars along with their texts, and lists those that are left behind. */
export function registerMoves(services: Services): void {
  const { extensionContext, saver, texts, problems, projects } = services;
  const orphans = new Set<string>();
  const deleted = new Set<string>();
  const created = new Set<string>();
  const reviewing = new Debouncer(STEPS_MS, () => void services.scheduler.now(review()));

  async function review(): Promise<void> {
    const newTexts = [...created].filter((path) => projects.covers(vscode.Uri.file(path)));
    const justDeleted = new Set(deleted);
    created.clear();
    deleted.clear();
    for (const path of new Set([...orphans, ...justDeleted])) {
      if (justDeleted.has(path) && (await isOrphaned(path))) {
        await reattach(services, path, newTexts).catch(showFailure);
      }
      if (await isOrphaned(path)) {
        orphans.add(path);
      } else {
        orphans.delete(path);
      }
    }
    problems.set('orphans', [...orphans].map(orphanProblem));
  }

  function note(paths: Set<string>, path: string): void {
    paths.add(path);
    reviewing.request();
  }

  extensionContext.subscriptions.push(
    reviewing,
    services.files.onDidChangeFile(
      ({ kind, path }) => kind !== 'changed' && note(kind === 'deleted' ? deleted : created, path),
    ),
    services.files.onDidChangeSidecar((path) => orphans.has(path) && reviewing.request()),
    vscode.workspace.onWillRenameFiles((event) => event.waitUntil(saver.flush())),
    vscode.workspace.onDidRenameFiles(async ({ files }) => {
      for (const { oldUri, newUri } of files) {
        if (oldUri.scheme === 'file' && newUri.scheme === 'file') {
          await texts.move(oldUri.fsPath, newUri.fsPath).catch(showFailure);
        }
      }
    }),
  );
  // A text may have been renamed while no window was open.
  annotatedTexts().then((paths) => paths.forEach((path) => note(deleted, path)), showFailure);
}

function isOrphaned(path: string): Promise<boolean> {
  return hasLeftOrphan(path).catch(() => false);
}

function orphanProblem(textPath: string): Problem {
  return { severity: 'warning', file: textPath + SIDECAR_SUFFIX, message: ORPHAN_MESSAGE };
}

/** The path of the text of each sidecar in the workspace, whether that text is there or not. */
export async function annotatedTexts(): Promise<string[]> {
  const sidecars = await vscode.workspace.findFiles(`**/*${SIDECAR_SUFFIX}`, '**/node_modules/**');
  return sidecars.map(({ fsPath }) => textFileOf(fsPath)).sort();
}

/** Moves the sidecar without asking, but only if exactly one of the new texts holds all its mentions. */
async function reattach({ texts }: Services, missing: string, newTexts: string[]): Promise<void> {
  const fitting = (await renameCandidatesOf(missing, newTexts)).filter(({ share }) => share === 1);
  if (fitting.length === 1) {
    await texts.move(missing, fitting[0].textPath);
    inform(`${nameOf(missing)} is now ${nameOf(fitting[0].textPath)}. Its decisions went along.`);
  }
}

export async function offerRenameCandidates(
  { texts, projects }: Services,
  missing: string,
): Promise<void> {
  const candidates = await Promise.all(projects.all.map((project) => project.textPaths()));
  const rows = (await renameCandidatesOf(missing, candidates.flat())).map(
    ({ textPath, share }) => ({
      label: inertLabel(nameOf(textPath)),
      description: `${Math.round(100 * share)}% of the decisions fit exactly`,
      textPath,
    }),
  );
  if (rows.length === 0) {
    inform(`${nameOf(missing)} is missing, and no other text fits its decisions. They are kept.`);
    return;
  }
  const title = `${inertLabel(nameOf(missing))} is missing. Which text do its decisions belong to?`;
  const row = await vscode.window.showQuickPick(rows, { title });
  if (row) {
    await texts.move(missing, row.textPath);
  }
}
