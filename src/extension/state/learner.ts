import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type * as vscode from 'vscode';
import type { AnnotatedFile } from '../../annotations/annotatedFile';
import { learnsClassesAlone } from '../../link/learning/classLinks';
import { Cancelled, throwIfCancelled } from '../../util/cancelling';
import { sum } from '../../util/collections';
import { InputError, messageOf, type Problem } from '../../util/problems';
import { Debouncer } from '../../util/scheduler';
import type { JobResult } from '../../worker/jobs';
import type { LearningSettings } from '../../workspace/config/linkerSettings';
import { correctionsFileOf } from '../../workspace/corpus/goldFiles';
import type { TrainingReport } from '../../workspace/learning/editorTraining';
import { countExamples, type ExampleCounts } from '../../workspace/learning/exampleCounts';
import { isInGold, keyOfText } from '../../workspace/learning/learningTexts';
import type { Vocabulary } from '../../workspace/vocabulary/vocabulary';
import { showFailure } from '../ui/messages';
import type { JobOptions } from './jobs';
import type { Project } from './project';
import type { Services } from './services';
import { watchPaths } from './watch';

/** Training starts after this many new decisions, or when none has come for a while. */
const ENOUGH_DECISIONS = 50;
const IDLE_MS = 30_000;

/** Passes each decision to one project's linker, and trains its model in the background. */
export class Learner implements vscode.Disposable {
  private vocabulary?: Vocabulary;
  private settings?: LearningSettings;
  /** By `keyOfText`, how many examples each text had when the last job read it. */
  private trainedTotals?: Map<string, number>;
  /** The same for the texts that have changed in this window, as they are now. */
  private readonly changedTotals = new Map<string, number>();
  /** The texts that have had a done mark in this window. */
  private readonly everDone = new Set<string>();
  private newDecisions = 0;
  private running?: AbortController;
  private lastFailure?: string;
  private goldWatchers?: vscode.Disposable;
  private isTrainingDue = false;
  private readonly idle = new Debouncer(IDLE_MS, () => this.trainSoon());

  constructor(
    private readonly project: Project,
    private readonly services: Services,
  ) {}

  /** Starts over if the project has been loaded again. */
  followVocabulary(): void {
    const { vocabulary, config, linking } = this.project;
    if (vocabulary === this.vocabulary) {
      return;
    }
    this.dispose();
    this.vocabulary = vocabulary;
    const settings = vocabulary && config?.vocabulary.learning;
    if (!isDeepStrictEqual(settings, this.settings)) {
      this.settings = settings;
      this.trainedTotals = undefined;
      this.changedTotals.clear();
      linking.threads.forgetExamples();
    }
    if (settings) {
      const files = settings.gold.flatMap((gold) => [gold, correctionsFileOf(gold)]);
      this.goldWatchers = watchPaths(files, () => this.trainSoon());
      void this.services.scheduler.now(this.start(settings));
    }
  }

  /** Passes a text's decisions to the linker. The next request to the linker uses them. */
  learnFrom({ textPath, placed, doneMarks }: AnnotatedFile): void {
    if (this.settings && this.learnsFrom(textPath)) {
      const isGold = isInGold(textPath, this.settings);
      const classesAlone = this.vocabulary && learnsClassesAlone(this.vocabulary.knowledgeBase);
      this.setExamples(textPath, countExamples(placed, isGold, classesAlone));
      // Finishing or reopening a text adds no example, but changes what counts as fully marked.
      if (doneMarks.length > 0 || this.everDone.has(textPath)) {
        this.everDone.add(textPath);
        this.idle.request();
      }
    }
  }

  /** Learns from a sidecar that has changed on disk, or forgets a text that is gone. */
  async reread(path: string): Promise<void> {
    if (this.learnsFrom(path)) {
      const file = await this.services.texts.fileAt(path).catch(() => undefined);
      if (file) {
        this.learnFrom(file);
      } else {
        this.setExamples(path, new Map());
      }
    }
  }

  /** Forgets the texts of a file or folder that has been deleted. */
  async rereadBelow(path: string): Promise<void> {
    const prefix = keyOfText(this.project.configPath, path);
    for (const key of this.knownKeys) {
      if (key === prefix || key.startsWith(`${prefix}/`)) {
        await this.reread(join(path, key.slice(prefix.length)));
      }
    }
  }

  /** Trains at the next pause. A running job may finish first, or a long training would never end. */
  trainSoon(): void {
    this.isTrainingDue = true;
    this.services.scheduler.afterPause(this.trainIfDue);
  }

  /** Compiling is followed by a training anyway. */
  private readonly trainIfDue = () =>
    this.isTrainingDue && !this.running && !this.project.isCompileDue && this.trainQuietly();

  /** Replaces a training that is under way. Rejects with `Cancelled` if it is replaced in turn. */
  async train({ isAsked }: { isAsked: boolean }): Promise<TrainingReport> {
    this.idle.cancel();
    this.isTrainingDue = false;
    this.newDecisions = 0;
    const found: Problem[] = [];
    const report = (problem: Problem) => found.push(problem);
    try {
      const options = { title: 'Training the linker', report, isQuiet: !isAsked };
      const training = await this.runJob('train', options);
      this.showProblems(found);
      return training;
    } catch (error) {
      const failure = this.project.withConfigLine(error);
      if (!(failure instanceof Cancelled)) {
        this.showProblems(failure instanceof InputError ? [...found, failure.problem] : found);
      }
      throw failure;
    }
  }

  /** Restores the last model first, because training may take a minute. */
  private async start({ gold }: LearningSettings): Promise<void> {
    const { vocabulary } = this;
    if (!this.trainedTotals) {
      const options = { title: 'Reading decisions', report: () => undefined, isQuiet: true };
      await this.runJob('restore', options).catch(showFailure);
    }
    const hasData = this.knownKeys.size > 0 || gold.length > 0;
    if (hasData && vocabulary === this.vocabulary && !this.running) {
      await this.trainQuietly();
    }
  }

  /** Shows a failure that repeats only once. It stays in Problems. */
  private async trainQuietly(): Promise<void> {
    await this.train({ isAsked: false }).catch((error: unknown) => {
      if (!(error instanceof Cancelled) && messageOf(error) !== this.lastFailure) {
        this.lastFailure = messageOf(error);
        showFailure(error);
      }
    });
  }

  /** Cancels the previous job, waits until all decisions are saved, and gives the result to the linker. */
  private async runJob<Name extends 'restore' | 'train'>(
    name: Name,
    options: JobOptions,
  ): Promise<JobResult<Name>> {
    const { vocabulary, config, linking } = this.project;
    if (!vocabulary || !config) {
      throw new Cancelled();
    }
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    try {
      await this.services.saver.flush();
      const result = await this.services.jobs.run(name, config.vocabulary, { ...options, signal });
      throwIfCancelled(signal);
      this.trainedTotals = result.exampleTotals;
      linking.threads.setTrained(result.trained);
      return result;
    } finally {
      if (this.running?.signal === signal) {
        this.running = undefined;
        this.services.scheduler.afterPause(this.trainIfDue);
      }
    }
  }

  private setExamples(path: string, counts: ExampleCounts): void {
    const key = keyOfText(this.project.configPath, path);
    const before = this.changedTotals.get(key) ?? this.trainedTotals?.get(key) ?? 0;
    const total = sum([...counts.values()]);
    // A running job may have read a decision that has since been undone.
    const hasNothingToLearn = before === 0 && total === 0 && !this.running;
    if (hasNothingToLearn || !this.project.linking.threads.setExamples(key, counts)) {
      return;
    }
    this.changedTotals.set(key, total);
    this.newDecisions += Math.abs(total - before) || 1;
    if (this.newDecisions >= ENOUGH_DECISIONS) {
      this.trainSoon();
    } else {
      this.idle.request();
    }
  }

  private get knownKeys(): Set<string> {
    return new Set([...(this.trainedTotals?.keys() ?? []), ...this.changedTotals.keys()]);
  }

  private learnsFrom(path: string): boolean {
    const { config } = this.project;
    return config?.vocabulary.learning?.decisionsOf !== undefined && config.covers(path);
  }

  /** Leaves out the problems of the project's own texts, which are shown when those are opened. */
  private showProblems(found: Problem[]): void {
    const { configPath } = this.project;
    const isAboutGold = ({ file }: Problem) =>
      file === configPath || this.settings?.gold.some((gold) => file.startsWith(gold));
    this.services.problems.set(`learning ${configPath}`, found.filter(isAboutGold));
  }

  dispose(): void {
    this.running?.abort();
    this.idle.cancel();
    this.isTrainingDue = false;
    this.goldWatchers?.dispose();
    this.showProblems([]);
  }
}
