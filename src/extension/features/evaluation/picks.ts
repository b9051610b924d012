import { basename } from 'node:path';
import * as vscode from 'vscode';
import { statIfExists } from '../../../io/files';
import { readConfig } from '../../../workspace/config/config';
import {
  isRunSystem,
  BUILT_IN_LINKER,
  SUGGESTER_PREFIX,
  UNTRAINED_LINKER,
} from '../../../workspace/config/names';
import type { SuggesterSettings } from '../../../workspace/config/suggesterSettings';
import type { Project } from '../../state/project';
import { inertLabel, inform } from '../../ui/messages';
import { findCorpora } from '../../ui/findCorpora';
import { withSheetsChosen } from '../../ui/sheets';
import { choicesOf, pickPaths, type Choice } from '../../ui/pickPaths';

export interface EvaluationFiles {
  gold: string;
  systems: string[];
}

const OWN_LINKERS: Choice[] = [
  {
    path: BUILT_IN_LINKER,
    label: "Referent's linker",
    description: 'learns, but never from the text that it links',
  },
  {
    path: UNTRAINED_LINKER,
    label: "Referent's dictionary",
    description: 'the linker before it has learnt anything',
  },
];

interface FileHints {
  last?: EvaluationFiles;
  /** What is selected in the Explorer. One file is the gold; of several, the user says which is. */
  chosen: string[];
  hasLinker: boolean;
  suggesters: SuggesterSettings[];
}

function choiceOfSuggester({ name, kind }: SuggesterSettings): Choice {
  const description =
    kind === 'chat' ? "suggester, choosing for the dictionary's open terms" : 'suggester';
  return { path: SUGGESTER_PREFIX + name, label: inertLabel(name), description };
}

/** Asks for the gold, then for the systems. Returns undefined if the user cancels. */
export async function pickFiles({
  last,
  chosen,
  hasLinker,
  suggesters,
}: FileHints): Promise<EvaluationFiles | undefined> {
  const selected = chosen.length > 1 ? await withSheetsChosen(chosen) : [];
  if (chosen.length > 1 && selected.length === 0) {
    return undefined;
  }
  const found =
    chosen.length > 1
      ? Promise.resolve(selected.map((path) => ({ path, kind: 'selected' })))
      : findCorpora();
  const goldChoices = found.then((corpora) =>
    choicesOf(corpora, last && chosen.length === 0 ? [last.gold] : []),
  );
  const goldTexts = {
    title: 'Evaluate (1/2): Gold',
    placeholder: 'Choose the annotations that are known to be right',
  };
  const [gold] =
    chosen.length === 1
      ? await withSheetsChosen(chosen)
      : await pickPaths(goldChoices, false, goldTexts);
  if (gold === undefined) {
    return undefined;
  }
  if (chosen.length > 1) {
    return { gold, systems: selected.filter((path) => path !== gold) };
  }
  const recent = last?.systems.filter((path) => !isRunSystem(path)) ?? [];
  const linker = hasLinker ? OWN_LINKERS : [];
  const systemChoices = found.then((corpora) => [
    ...choicesOf(corpora, recent).filter(({ path }) => path !== gold),
    ...suggesters.map(choiceOfSuggester),
    ...linker,
  ]);
  const systems = await pickPaths(systemChoices, true, {
    title: 'Evaluate (2/2): Systems',
    placeholder: `Choose the output of a system to score against ${basename(gold)}, or tick several`,
  });
  return systems.length > 0 ? { gold, systems } : undefined;
}

/** Finds an evaluation that a referent.json defines, and asks the user if several fit. */
export async function pickNamedEvaluation(projects: Project[], name: unknown) {
  const rows = [];
  for (const { configPath, folder } of projects) {
    const config =
      (await statIfExists(configPath)) && (await readConfig(configPath, () => undefined));
    for (const [key, choices] of config?.evaluations ?? []) {
      rows.push({ key, choices, label: inertLabel(key), description: inertLabel(folder.name) });
    }
  }
  const fitting = rows.filter(({ key }) => typeof name !== 'string' || key === name);
  if (fitting.length === 0) {
    inform(
      'referent.json names no such evaluation. Add one under "evaluations", with its "gold" and "systems".',
    );
    return undefined;
  }
  const row =
    fitting.length === 1
      ? fitting[0]
      : await vscode.window.showQuickPick(fitting, { title: 'Run Evaluation' });
  return row?.choices;
}
