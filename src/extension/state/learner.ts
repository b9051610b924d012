import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import type { TrainingExample } from '../../link/learning/model';
import type { AnnotationFile } from '../../annotations/annotationFile';
import { correctionsFileOf } from '../../workspace/corpus/goldFiles';
import type { LearningSettings } from '../../workspace/config/linkerSettings';
import { isInGold, keyOfText } from '../../workspace/learning/learningTexts';
import {
  fingerprintOf,
  ExampleCache,
  type Fingerprint,
} from '../../workspace/learning/trainingExamples';
import type { TrainedState, TrainingReport } from '../../worker/sharedLearning';
import { seal, type Sealed } from '../../workspace/vocabulary/sharedMemory';
import type { Vocabulary } from '../../workspace/vocabulary/vocabulary';
import { InputError, messageOf, type Problem } from '../../util/problems';
import { atOnce, inSlices, type Steps } from '../../util/slices';
import { showFailure } from '../ui/messages';
import { isLong } from './linking';
import type { Project } from './project';
import type { Services } from './services';
import { Debouncer } from './debouncer';
import { watchPaths } from './watch';

/** Training starts after this many new decisions, or when none has come for a while. */
const ENOUGH_DECISIONS = 50;
const IDLE_MS = 30_000;
/** A checkout changes many files at once, and keys come in runs. */
const PAUSE_MS = 2000;

/** Keeps one project's linker taught: its memory at each decision, and its model in the background. */
export class Learner implements vscode.Disposable {
  private vocabulary?: Vocabulary;
  private settings?: LearningSettings;
  private exampleCache?: ExampleCache;
  /** The present lessons of the texts whose decisions have changed since the project was opened. */
  private readonly news = new Map<
    string,
    { trainingExamples: Sealed<TrainingExample[]>; fingerprint: Fingerprint }
  >();
  /** Of the lessons that the last job has read. */
  private studied = new Map<string, Fingerprint>();
  private decidedKeys = new Set<string>();
  private newDecisions = 0;
  private running?: AbortController;
  private hasStarted = false;
  private lastFailure?: string;
  private isRelinkDue = false;
  private trainingTimer?: NodeJS.Timeout;
  private viewsTimer?: NodeJS.Timeout;
  /** Long texts whose new decisions are learnt at the next pause. */
  private readonly unlearnt = new Set<AnnotationFile>();
  private readonly pause = new Debouncer(0, () => void this.catchUp());
  private caughtUp = Promise.resolve();
  private goldWatchers?: vscode.Disposable;

  constructor(
    private readonly project: Project,
    private readonly services: Services,
  ) {}

  /** Starts over if the project has been loaded again. */
  followVocabulary(): void {
    const { vocabulary, config } = this.project;
    if (vocabulary === this.vocabulary) {
      return;
    }
    this.stop();
    this.vocabulary = vocabulary;
    this.exampleCache = vocabulary && new ExampleCache(vocabulary);
    const settings = vocabulary && config?.vocabulary.learning;
    if (!isDeepStrictEqual(settings, this.settings)) {
      this.settings = settings;
      this.news.clear();
      this.hasStarted = false;
    }
    if (settings) {
      const files = settings.gold.flatMap((gold) => [gold, correctionsFileOf(gold)]);
      this.goldWatchers = watchPaths(files, () => this.trainSoon());
      void this.start();
    }
  }

  learnFrom(file: AnnotationFile): void {
    if (isLong(file)) {
      this.unlearnt.add(file);
      this.pause.requestAfterPause();
    } else {
      atOnce(this.learn(file));
    }
  }

  /** In turn, so that older lessons never take the place of newer ones. */
  private catchUp(): Promise<void> {
    for (const file of this.unlearnt) {
      this.caughtUp = this.caughtUp.then(() => inSlices(this.learn(file))).catch(showFailure);
    }
    this.unlearnt.clear();
    return this.caughtUp;
  }

  /** Costs as much as this text is long, whatever the size of the project. */
  private *learn({ textPath, placed }: AnnotationFile): Steps<void> {
    const { exampleCache, settings } = this;
    if (exampleCache && settings && this.isTeaching(textPath)) {
      const trainingExamples = yield* exampleCache.examplesOf(placed, isInGold(textPath, settings));
      this.remember(this.keyOf(textPath), trainingExamples);
    }
  }

  /** Takes in a sidecar that something else has changed. A text that is gone teaches no longer. */
  async reread(path: string): Promise<void> {
    if (this.isTeaching(path)) {
      const file = await this.services.texts.fileAt(path).catch(() => undefined);
      if (file) {
        this.learnFrom(file);
      } else {
        await this.catchUp();
        this.remember(this.keyOf(path), []);
      }
    }
  }

  /** For a file or folder that has been deleted. */
  async rereadBelow(path: string): Promise<void> {
    const prefix = this.keyOf(path);
    for (const key of [...this.decidedKeys]) {
      if (key === prefix || key.startsWith(`${prefix}/`)) {
        await this.reread(join(path, key.slice(prefix.length)));
      }
    }
  }

  trainSoon(delayMs = PAUSE_MS): void {
    clearTimeout(this.trainingTimer);
    this.trainingTimer = setTimeout(() => {
      // Starting over at each batch of decisions, a long training would never end.
      return this.running ? this.trainSoon() : void this.trainQuietly();
    }, delayMs);
  }

  /** Takes the place of a training that is under way. Gives nothing if it is overtaken itself. */
  async train({ isAsked }: { isAsked: boolean }): Promise<TrainingReport | undefined> {
    const { project, services } = this;
    const settings = project.config?.vocabulary;
    if (!settings || !project.vocabulary) {
      return undefined;
    }
    clearTimeout(this.trainingTimer);
    this.newDecisions = 0;
    const found: Problem[] = [];
    const report = (problem: Problem) => found.push(problem);
    return this.alone(async (signal) => {
      try {
        const options = { title: 'Training the linker', report, signal, isQuiet: !isAsked };
        const training = await services.jobs.run('train', settings, options);
        signal.throwIfAborted();
        this.teach(training);
        return training;
      } catch (error) {
        const failure = project.withConfigLine(error);
        found.push(...(failure instanceof InputError ? [failure.problem] : []));
        throw failure;
      } finally {
        // The project's own texts tell of their faults when they are opened.
        const ofGold = ({ file }: Problem) =>
          file === project.configPath || this.settings?.gold.some((gold) => file.startsWith(gold));
        if (!signal.aborted) {
          services.problems.set(`learning ${project.configPath}`, found.filter(ofGold));
        }
      }
    });
  }

  /** What is known already comes first, as training may take a minute. */
  private async start(): Promise<void> {
    const { vocabulary } = this;
    if (!this.hasStarted) {
      await this.alone((signal) => this.recall(signal)).catch(showFailure);
    }
    const hasTeachers = this.decidedKeys.size > 0 || Boolean(this.settings?.gold.length);
    if (hasTeachers && vocabulary === this.vocabulary && !this.running) {
      await this.trainQuietly();
    }
  }

  private async recall(signal: AbortSignal): Promise<void> {
    const settings = this.project.config?.vocabulary;
    if (settings) {
      const options = {
        title: 'Reading decisions',
        report: () => undefined,
        signal,
        isQuiet: true,
      };
      const learnt = await this.services.jobs.run('recall', settings, options);
      signal.throwIfAborted();
      this.hasStarted = true;
      this.teach(learnt);
    }
  }

  private async trainQuietly(): Promise<void> {
    await this.train({ isAsked: false }).catch((error: unknown) => {
      // A fault is told once, and then stands in Problems.
      if (messageOf(error) !== this.lastFailure) {
        showFailure(error);
      }
      this.lastFailure = messageOf(error);
    });
  }

  /** Runs one job at a time, on sidecars that hold all decisions so far. */
  private async alone<Result>(
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> {
    this.running?.abort();
    const controller = (this.running = new AbortController());
    try {
      await this.services.texts.flush();
      controller.signal.throwIfAborted();
      return await work(controller.signal);
    } catch (error) {
      if (controller.signal.aborted) {
        return undefined;
      }
      throw error;
    } finally {
      if (this.running === controller) {
        this.running = undefined;
      }
    }
  }

  /** A job has read the disk, and knows neither of later decisions nor of those that could not be written. */
  private teach({ learnt, fingerprints, decidedKeys }: TrainedState): void {
    this.studied = fingerprints;
    this.decidedKeys = new Set([...decidedKeys, ...this.news.keys()]);
    const news = new Map(
      [...this.news].map(([key, { trainingExamples }]) => [key, trainingExamples]),
    );
    this.project.linking.teach({ studied: learnt, news });
    this.announce();
  }

  private remember(key: string, taught: TrainingExample[]): void {
    const before = this.news.get(key)?.fingerprint ?? this.studied.get(key) ?? fingerprintOf([]);
    const fingerprint = fingerprintOf(taught);
    if (isDeepStrictEqual(before, fingerprint)) {
      return;
    }
    const trainingExamples = seal(taught);
    this.news.set(key, { trainingExamples, fingerprint });
    this.decidedKeys.add(key);
    this.project.linking.remember(key, trainingExamples);
    this.announce();
    this.newDecisions += Math.abs(fingerprint.count - before.count) || 1;
    this.trainSoon(this.newDecisions >= ENOUGH_DECISIONS ? PAUSE_MS : IDLE_MS);
  }

  /** The open texts are linked again once for a whole bulk decision, and before the focus moves on. */
  private announce(): void {
    if (!this.isRelinkDue) {
      this.isRelinkDue = true;
      queueMicrotask(() => {
        this.isRelinkDue = false;
        vscode.workspace.textDocuments
          .flatMap((document) => this.services.texts.of(document) ?? [])
          .filter(({ project }) => project === this.project)
          .forEach((text) => text.suggester.relink());
      });
    }
    // The counts of closed texts change too, and take a worker to find.
    clearTimeout(this.viewsTimer);
    this.viewsTimer = setTimeout(
      () => void vscode.commands.executeCommand('referent.refreshViews'),
      PAUSE_MS,
    );
  }

  private isTeaching(path: string): boolean {
    const { config } = this.project;
    return config?.vocabulary.learning?.decisionsOf !== undefined && config.covers(path);
  }

  private keyOf(path: string): string {
    return keyOfText(this.project.configPath, path);
  }

  private stop(): void {
    this.running?.abort();
    clearTimeout(this.trainingTimer);
    this.goldWatchers?.dispose();
    this.services.problems.set(`learning ${this.project.configPath}`, []);
  }

  dispose(): void {
    this.stop();
    this.pause.dispose();
    clearTimeout(this.viewsTimer);
  }
}
