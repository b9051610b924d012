import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import type { TextSummary } from '../../../workspace/tasks/textSummary';
import { counted, partOf } from '../../../util/strings';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import type { Summaries } from '../../state/summaries';
import { Tree, type Presenter } from '../../ui/tree';

interface Progress {
  decided: number;
  total: number;
  lost: number;
  /** Conflicts, and lines or files that cannot be read. */
  problems: number;
}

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
    ...showProgress(sum(entries)),
  }),
};

export function registerFiles(
  { extensionContext, projects, texts }: Services,
  summaries: Summaries,
): void {
  const configured = () => projects.all.filter(({ state }) => state !== 'absent');
  const roots = () => {
    const folders = configured().map((project) => folderOf(project, summaries.of(project)));
    return folders.length === 1
      ? PRESENTER.childrenOf(folders[0])
      : folders.filter(({ children }) => children?.length);
  };
  const tree = new Tree('referent.files', () => ({ values: roots(), presenter: PRESENTER }));

  function refresh(): void {
    const all = configured().flatMap((project) => summaries.of(project));
    tree.view.description =
      all.length > 0 ? describe(sum(all.map(progressOf)), ' decided') : undefined;
    tree.view.message = configured()
      .flatMap((project) => explainEmpty(project, summaries) ?? [])
      .join('\n');
    tree.refresh();
  }

  function followEditor(): void {
    const editor = vscode.window.activeTextEditor;
    const text = editor && texts.of(editor.document);
    if (text) {
      const path = pathDown(text.project.folder.uri.fsPath, text.file.textPath);
      const steps = configured().length === 1 ? path.slice(1) : path;
      void tree.reveal(steps.map((step) => (entry) => entry.path === step));
    }
  }

  extensionContext.subscriptions.push(
    tree,
    summaries.onDidChange(refresh),
    projects.onDidChange(() => {
      const hasProject = configured().length > 0;
      void vscode.commands.executeCommand('setContext', 'referent.hasProject', hasProject);
      refresh();
    }),
    vscode.window.onDidChangeActiveTextEditor(followEditor),
    tree.view.onDidChangeVisibility(followEditor),
    vscode.commands.registerCommand('referent.refreshViews', () => summaries.readAgain()),
  );
}

function explainEmpty(project: Project, summaries: Summaries): string | undefined {
  const { name } = project.folder;
  if (project.state === 'failed') {
    return `${name} could not be loaded. See the Problems view.`;
  }
  if (summaries.of(project).length > 0) {
    return undefined;
  }
  return project.state === 'loading' || summaries.isReading(project)
    ? `Reading the texts of ${name}…`
    : `No text in ${name} matches "include" in referent.json.`;
}

/** The root, the folders below it, and the file. */
function pathDown(root: string, path: string): string[] {
  const parent = dirname(path);
  return path === root || parent === path ? [path] : [...pathDown(root, parent), path];
}

function folderOf(project: Project, summaries: TextSummary[]): Entry {
  const root: Entry = { path: project.folder.uri.fsPath, ...sum([]), children: [] };
  const entries = new Map([[root.path, root]]);
  for (const summary of summaries) {
    const progress = progressOf(summary);
    let parent: Entry | undefined;
    for (const path of pathDown(root.path, summary.path)) {
      let entry = entries.get(path);
      if (!entry) {
        entry = { path, ...sum([]), children: path === summary.path ? undefined : [] };
        entries.set(path, entry);
        parent?.children?.push(entry);
      }
      Object.assign(entry, sum([entry, progress]));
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

function progressOf({ decided, total, doubts = [], problems = [] }: TextSummary): Progress {
  const lost = doubts.filter(({ kind }) => kind === 'lost').length;
  return { decided, total, lost, problems: doubts.length - lost + problems.length };
}

function sum(parts: Progress[]): Progress {
  const sumOf = (key: keyof Progress) => parts.reduce((count, part) => count + part[key], 0);
  return {
    decided: sumOf('decided'),
    total: sumOf('total'),
    lost: sumOf('lost'),
    problems: sumOf('problems'),
  };
}

function describe({ decided, total, lost, problems }: Progress, unit = ''): string {
  return [
    partOf(decided, total) + unit,
    ...(lost > 0 ? [`${lost.toLocaleString('en')} lost`] : []),
    ...(problems > 0 ? [counted(problems, 'problem')] : []),
  ].join(' · ');
}

function showProgress(progress: Progress): vscode.TreeItem {
  const { decided, total, lost, problems } = progress;
  if (lost + problems > 0) {
    return {
      description: describe(progress),
      tooltip: `${describe(progress, ' decided')}. See the Problems view.`,
      iconPath: new vscode.ThemeIcon('warning', new vscode.ThemeColor('list.warningForeground')),
    };
  }
  if (total === 0) {
    return { description: 'no terms', iconPath: new vscode.ThemeIcon('dash') };
  }
  const unfinished = new vscode.ThemeIcon(decided > 0 ? 'color-mode' : 'circle-large-outline');
  const done = new vscode.ThemeIcon('pass-filled', new vscode.ThemeColor('referent.reviewed'));
  return {
    description: describe(progress),
    tooltip: describe(progress, ' decided'),
    iconPath: decided === total ? done : unfinished,
  };
}
