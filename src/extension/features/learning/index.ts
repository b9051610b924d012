import * as vscode from 'vscode';
import { textFileOf } from '../../../formats/sidecar';
import type { TrainingReport } from '../../../workspace/learning/editorTraining';
import { counted } from '../../../util/strings';
import { Learner } from '../../state/learner';
import { inform } from '../../ui/messages';
import type { Project } from '../../state/project';
import { loadedProject } from '../../state/activeProject';
import type { FileEvent } from '../../state/fileWatcher';
import type { Services } from '../../state/services';
import { memoizeWeakly } from '../../../util/collections';

/** Gives each project a learner, and passes it every change to the decisions. */
export function registerLearning(services: Services): void {
  const { extensionContext, files, projects, texts } = services;
  const learnerOf = memoizeWeakly((project: Project) => {
    const learner = new Learner(project, services);
    project.subscriptions.push(learner);
    return learner;
  });
  const learnerAt = (path: string) => {
    const project = projects.at(path);
    return project && learnerOf(project);
  };

  function changedOnDisk(textPath: string): void {
    const learner = learnerAt(textPath);
    if (learner) {
      void services.scheduler.now(learner.reread(textPath));
    }
  }

  async function fileChanged({ kind, path }: FileEvent): Promise<void> {
    if (kind === 'folderCreated') {
      learnerAt(path)?.trainSoon();
    } else if (kind === 'deleted') {
      await learnerAt(path)?.rereadBelow(path);
    }
  }

  async function trainNow(): Promise<void> {
    const loaded = await loadedProject(services);
    const training = loaded && (await learnerOf(loaded.project).train({ isAsked: true }));
    if (training) {
      inform(describe(training, loaded.project));
    }
  }

  services.commands.register('referent.train', trainNow);
  extensionContext.subscriptions.push(
    files.onDidChangeSidecar(changedOnDisk),
    files.onDidChangeFile((event) => services.scheduler.now(fileChanged(event))),
    projects.onDidChange(() => projects.all.forEach((one) => learnerOf(one).followVocabulary())),
    texts.onDidStore((file) => learnerAt(file.textPath)?.learnFrom(file)),
    vscode.workspace.onDidSaveTextDocument(({ uri }) => changedOnDisk(textFileOf(uri.fsPath))),
    vscode.workspace.onDidGrantWorkspaceTrust(() => {
      projects.all.forEach((project) => void project.reload());
    }),
  );
}

function describe({ hasTagger, gold, decided }: TrainingReport, { config }: Project): string {
  const sources = [
    decided.mentions > 0 &&
      `${counted(decided.mentions, 'decision')} in ${counted(decided.texts, 'text')}`,
    gold.texts > 0 &&
      `${counted(gold.mentions, 'mention')} in ${counted(gold.texts, 'gold document')}`,
  ].filter((source) => source !== false);
  if (sources.length === 0) {
    return config?.vocabulary.learning?.decisionsOf === undefined
      ? 'There is nothing to learn from: in referent.json, "learning" has "fromDecisions" off and names no "gold".'
      : 'There is nothing to learn from yet. Decide some terms, or name "gold" under "learning" in referent.json.';
  }
  const limit = hasTagger
    ? ''
    : ' It remembers them, but needs more fully reviewed sentences to find new terms.';
  return `The linker has learnt from ${sources.join(' and from ')}.${limit}`;
}
