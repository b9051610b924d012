import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { isOwnLinker, OWN_LINKER, UNTAUGHT_LINKER } from '../../project/ownLinkerName';
import { findCorpora, type FoundCorpus } from './candidates';
import { inertLabel } from '../messages';

export interface EvaluationFiles {
  gold: string;
  systems: string[];
}

interface Choice extends vscode.QuickPickItem {
  /** Absent for Browse and for separators. */
  path?: string;
  browse?: 'files' | 'folders';
}

// Windows and Linux have no dialog that takes both files and folders.
const BROWSE: Choice[] = [
  { label: '', kind: vscode.QuickPickItemKind.Separator },
  { label: 'Browse for a File…', browse: 'files', alwaysShow: true },
  { label: 'Browse for a Folder…', browse: 'folders', alwaysShow: true },
];

const OWN_LINKERS: Choice[] = [
  {
    path: OWN_LINKER,
    label: "Referent's linker",
    description: 'learns, but never from the text that it links',
  },
  {
    path: UNTAUGHT_LINKER,
    label: "Referent's dictionary",
    description: 'the linker before it has learnt anything',
  },
];

interface FileHints {
  last?: EvaluationFiles;
  /** What is selected in the Explorer. One file is the gold; of several, the user says which is. */
  chosen: string[];
  hasLinker: boolean;
}

/** Asks for the gold, then for the systems. Nothing comes back if the user gives up. */
export async function pickFiles({
  last,
  chosen,
  hasLinker,
}: FileHints): Promise<EvaluationFiles | undefined> {
  const found =
    chosen.length > 1
      ? Promise.resolve(chosen.map((path) => ({ path, kind: 'selected' })))
      : findCorpora();
  const goldChoices = found.then((corpora) =>
    choicesOf(corpora, last && chosen.length === 0 ? [last.gold] : []),
  );
  const goldTexts = {
    title: 'Evaluate (1/2): Gold',
    placeholder: 'Choose the annotations that are known to be right',
  };
  const [gold] = chosen.length === 1 ? chosen : await pickPaths(goldChoices, false, goldTexts);
  if (gold === undefined) {
    return undefined;
  }
  if (chosen.length > 1) {
    return { gold, systems: chosen.filter((path) => path !== gold) };
  }
  const recent = last?.systems.filter((path) => !isOwnLinker(path)) ?? [];
  const linker = hasLinker ? OWN_LINKERS : [];
  const systemChoices = found.then((corpora) => [
    ...choicesOf(corpora, recent).filter(({ path }) => path !== gold),
    ...linker,
  ]);
  const systems = await pickPaths(systemChoices, true, {
    title: 'Evaluate (2/2): Systems',
    placeholder: `Choose the output of a system to score against ${basename(gold)}, or tick several`,
  });
  return systems.length > 0 ? { gold, systems } : undefined;
}

/** Asks until there are at least two, since they may lie in different places. */
export async function pickAnnotators(title: string, recent: string[]) {
  const found = findCorpora();
  const chosen = new Set<string>();
  while (chosen.size < 2) {
    const choices = found.then((corpora) =>
      choicesOf(corpora, recent).filter(({ path }) => !chosen.has(path ?? '')),
    );
    const placeholder =
      chosen.size === 0
        ? 'Tick a folder or a file for each annotator'
        : `Choose whom to compare with ${basename([...chosen][0])}`;
    const paths = await pickPaths(choices, true, { title, placeholder });
    if (paths.length === 0) {
      return undefined;
    }
    paths.forEach((path) => chosen.add(path));
  }
  return [...chosen];
}

function choicesOf(corpora: FoundCorpus[], recent: string[]): Choice[] {
  const others = corpora.filter(({ path }) => !recent.includes(path));
  return [
    ...recent.map((path) => choiceOf(path, 'last used')),
    ...others.map(({ path, kind }) => choiceOf(path, kind)),
  ];
}

function choiceOf(path: string, kind: string): Choice {
  const folder = dirname(vscode.workspace.asRelativePath(path));
  const description = folder === '.' ? kind : `${folder} · ${kind}`;
  return { path, label: inertLabel(basename(path)), description: inertLabel(description) };
}

async function pickPaths(
  choices: Promise<Choice[]>,
  canSelectMany: boolean,
  texts: { title: string; placeholder: string },
): Promise<string[]> {
  const picker = vscode.window.createQuickPick<Choice>();
  Object.assign(picker, texts, { canSelectMany, matchOnDescription: true, busy: true });
  const accepted = new Promise<readonly Choice[]>((resolve) => {
    picker.onDidHide(() => resolve([]));
    picker.onDidAccept(() => {
      const candidates = [picker.selectedItems, picker.activeItems, firstMatch(picker)];
      const chosen = candidates.find((items) => items.length > 0);
      if (chosen) {
        resolve(chosen);
      }
    });
  });
  if (canSelectMany) {
    picker.onDidChangeValue(() => (picker.activeItems = firstMatch(picker)));
  }
  try {
    picker.show();
    picker.items = [...(await choices), ...BROWSE];
    picker.activeItems = firstMatch(picker);
    picker.busy = false;
    await accepted;
  } finally {
    picker.dispose();
  }

  const paths: string[] = [];
  for (const { path, browse } of await accepted) {
    paths.push(...(path ? [path] : await browseFor(browse, canSelectMany, texts.title)));
  }
  return [...new Set(paths)];
}

/** A list with tick boxes focuses no row by itself, so typing a name and Enter would choose none. */
function firstMatch({ items, value }: vscode.QuickPick<Choice>): Choice[] {
  const typed = value.trim().toLowerCase();
  return items.filter(({ label }) => label && label.toLowerCase().includes(typed)).slice(0, 1);
}

async function browseFor(kind: Choice['browse'], canSelectMany: boolean, title: string) {
  const uris = await vscode.window.showOpenDialog({
    title,
    canSelectMany,
    canSelectFiles: kind === 'files',
    canSelectFolders: kind === 'folders',
    defaultUri: vscode.workspace.workspaceFolders?.[0]?.uri,
  });
  return uris?.map(({ fsPath }) => fsPath) ?? [];
}
