import * as vscode from 'vscode';
import { SIDECAR_SUFFIX, textFileOf } from '../../../formats/sidecar';
import { statIfExists } from '../../../io/files';
import type { TrainingReport } from '../../../worker/sharedLearning';
import { counted } from '../../../util/strings';
import { Learner } from '../../state/learner';
import { inform, showFailure } from '../../ui/messages';
import type { Project } from '../../state/project';
import { loadedProject } from '../query';
import type { Services } from '../../state/services';

/** Gives each project a learner, and tells it of every change to the decisions. */
export function registerLearning(services: Services): void {
  const { extensionContext, projects, texts } = services;
  const learners = new Map<Project, Learner>();
  const learnerAt = (path: string) => {
    const project = projects.of(vscode.Uri.file(path));
    return project && learners.get(project);
  };

  function reviewProjects(): void {
    for (const [project, learner] of learners) {
      if (!projects.all.includes(project)) {
        learner.dispose();
        learners.delete(project);
      }
    }
    for (const project of projects.all) {
      const learner = learners.get(project) ?? new Learner(project, services);
      learners.set(project, learner);
      learner.followVocabulary();
    }
  }

  async function changedOnDisk(textPath: string): Promise<void> {
    await learnerAt(textPath)?.reread(textPath);
  }

  /** A folder that comes or goes gives one event for all its files. */
  async function cameOrWent(uri: vscode.Uri): Promise<void> {
    const isHidden = vscode.workspace.asRelativePath(uri, false).split('/').some(isHiddenName);
    if (isHidden || uri.fsPath.endsWith(SIDECAR_SUFFIX)) {
      return;
    }
    const found = await statIfExists(uri.fsPath).catch(() => undefined);
    if (found?.isDirectory()) {
      learnerAt(uri.fsPath)?.trainSoon();
    } else if (!found) {
      await learnerAt(uri.fsPath)?.rereadBelow(uri.fsPath);
    }
  }

  async function trainNow(): Promise<void> {
    const loaded = await loadedProject(services);
    const training = loaded && (await learners.get(loaded.project)?.train({ isAsked: true }));
    if (training) {
      inform(describe(training, loaded.project));
    }
  }

  const everything = vscode.workspace.createFileSystemWatcher('**/*', false, true);
  extensionContext.subscriptions.push(
    everything,
    texts.sidecars.onDidChange(changedOnDisk),
    everything.onDidCreate(cameOrWent),
    everything.onDidDelete(cameOrWent),
    projects.onDidChange(reviewProjects),
    texts.onDidStore((file) => learnerAt(file.textPath)?.learnFrom(file)),
    vscode.workspace.onDidSaveTextDocument(({ uri }) => changedOnDisk(textFileOf(uri.fsPath))),
    vscode.workspace.onDidGrantWorkspaceTrust(() => {
      projects.all.forEach((project) => void project.reload());
    }),
    vscode.commands.registerCommand('referent.train', () => trainNow().catch(showFailure)),
    { dispose: () => learners.forEach((learner) => learner.dispose()) },
  );
}

function isHiddenName(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules';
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
