import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { annotatorAt } from '../../../workspace/config/team';
import { UNKNOWN_ANNOTATOR } from '../../../workspace/config/teamConfig';
import type { Project } from '../../state/project';
import type { ProjectIndex } from '../../state/projectIndex';
import type { ProjectIndexes } from '../../state/projectIndexes';
import type { Services } from '../../state/services';
import { Tree, type Presenter } from '../../ui/tree';
import { describeProgress, progressOf, showProgress, sumProgress, type Progress } from './progress';

/** A text, or a folder with the sum of its texts. */
interface Entry extends Progress {
  path: string;
  children?: Entry[];
}

/** Made on first use, as the first collator takes milliseconds. */
let collator: Intl.Collator | undefined;

const PRESENTER: Presenter<Entry> = {
  keyOf: ({ path }) => path,
  itemOf,
  childrenOf: ({ children = [] }) => sorted(children),
  pageOf: (entries) => ({
    label: `${basename(entries[0].path)} – ${basename(entries[entries.length - 1].path)}`,
    ...showProgress(sumProgress(entries)),
  }),
};

export function registerFiles(services: Services, indexes: ProjectIndexes): void {
  const { commands, extensionContext, projects, scheduler, texts } = services;
  const configured = () => projects.all.filter(({ state }) => state !== 'absent');
  const roots = () => {
    const folders = configured()
      .flatMap((project) => indexes.of(project) ?? [])
      .map(folderOf);
    return configured().length === 1
      ? folders.flatMap((folder) => PRESENTER.childrenOf(folder))
      : folders.filter(({ children }) => children?.length);
  };
  const tree = new Tree('referent.files', () => ({ values: roots(), presenter: PRESENTER }));

  function refresh(): void {
    indexes.all.forEach(({ totals }) => totals.setShown(tree.view.visible));
    const all = indexes.all.map(folderOf);
    tree.view.description = all.some(({ children }) => children?.length)
      ? describeProgress(sumProgress(all), ' decided')
      : undefined;
    tree.view.message = configured()
      .flatMap((project) => explainEmpty(project, indexes.of(project)) ?? [])
      .join('\n');
    tree.refresh();
  }

  async function revealActiveText(): Promise<void> {
    const text = texts.active;
    if (text) {
      const path = pathDown(text.project.ownFolder, text.file.textPath);
      const steps = configured().length === 1 ? path.slice(1) : path;
      await tree.reveal(steps.map((step) => (entry) => entry.path === step));
    }
  }

  commands.register('referent.refreshViews', () =>
    indexes.all.forEach((index) => index.markStale()),
  );
  extensionContext.subscriptions.push(
    tree,
    indexes.onDidChange(() => scheduler.afterPause(refresh)),
    projects.onDidChange(() => {
      const hasProject = configured().length > 0;
      void vscode.commands.executeCommand('setContext', 'referent.hasProject', hasProject);
      scheduler.afterPause(refresh);
    }),
    vscode.window.onDidChangeActiveTextEditor(() => scheduler.afterPause(revealActiveText)),
    tree.view.onDidChangeVisibility(({ visible }) => {
      indexes.all.forEach(({ totals }) => totals.setShown(visible));
      scheduler.afterPause(revealActiveText);
    }),
  );
}

function explainEmpty(
  { folder: { name }, state, config }: Project,
  index: ProjectIndex | undefined,
) {
  if (state === 'failed') {
    return `${name} could not be loaded. See the Problems view.`;
  }
  if (config?.annotator === UNKNOWN_ANNOTATOR) {
    return `Run “Referent: Choose Annotator” to see your texts in ${name}.`;
  }
  if (index?.summaries.length) {
    return undefined;
  }
  if (config?.annotator && state !== 'loading' && !index?.isReading) {
    return `No text in ${name} is assigned to ${config.annotator}.`;
  }
  return state === 'loading' || index?.isReading
    ? `Reading the texts of ${name}…`
    : `No text in ${name} matches "include" in referent.json.`;
}

/** Returns the root, each folder below it, and the file. */
function pathDown(root: string, path: string): string[] {
  const parent = dirname(path);
  return path === root || parent === path ? [path] : [...pathDown(root, parent), path];
}

function folderOf({ project, summaries, totals }: ProjectIndex): Entry {
  const root: Entry = { path: project.ownFolder, ...sumProgress([]), children: [] };
  const entries = new Map([[root.path, root]]);
  const { team } = project.config ?? {};
  const usesMarks = summaries.some(({ isDone }) => isDone);
  const needsMark = (path: string) => (team ? annotatorAt(team, path) !== undefined : usesMarks);
  // The index may still hold the texts of the annotator that the user was before.
  for (const summary of summaries.filter(({ path }) => project.config?.covers(path))) {
    const progress = progressOf(summary, totals.of(summary.path), needsMark(summary.path));
    let parent: Entry | undefined;
    for (const path of pathDown(root.path, summary.path)) {
      let entry = entries.get(path);
      if (!entry) {
        entry = {
          path,
          ...sumProgress([]),
          children: path === summary.path ? undefined : [],
        };
        entries.set(path, entry);
        parent?.children?.push(entry);
      }
      Object.assign(entry, sumProgress([entry, progress]));
      parent = entry;
    }
  }
  return root;
}

/** Folders first, as in the Explorer. */
function sorted(entries: Entry[]): Entry[] {
  const byName = (collator ??= new Intl.Collator('en', { numeric: true }));
  return entries.toSorted(
    (a, b) => Number(!a.children) - Number(!b.children) || byName.compare(a.path, b.path),
  );
}

function itemOf(entry: Entry): vscode.TreeItem {
  const { path, children } = entry;
  const item = { label: basename(path), ...showProgress(entry) };
  if (!children) {
    const command = { title: 'Open', command: 'vscode.open', arguments: [vscode.Uri.file(path)] };
    return { ...item, command };
  }
  const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
  const holdsFolders = children.filter((child) => child.children).length > 1;
  return { ...item, collapsibleState: holdsFolders ? Collapsed : Expanded };
}
