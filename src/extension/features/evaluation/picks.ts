import { basename } from 'node:path';
import { isOwnLinker, OWN_LINKER, UNTRAINED_LINKER } from '../../../workspace/config/ownLinkerName';
import { findCorpora } from '../corpora/candidates';
import { choicesOf, pickPaths, type Choice } from '../corpora/pickPaths';

export interface EvaluationFiles {
  gold: string;
  systems: string[];
}

const OWN_LINKERS: Choice[] = [
  {
    path: OWN_LINKER,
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
