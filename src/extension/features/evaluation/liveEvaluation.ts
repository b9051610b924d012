import { isDeepStrictEqual } from 'node:util';
import type { Finished, Results, Revision } from '../../../dashboard/protocol';
import { DASHBOARD_REPORT_REQUEST } from '../../../dashboard/reportRequest';
import { parseReport, type ParsedReport, type Sender } from '../../../dashboard/sender';
import { goldSpelling } from '../../../evaluate/fixes';
import { RowMemory, withoutCases } from '../../../evaluate/live/rowMemory';
import type { Evaluation } from '../../../evaluate/report';
import { reviewUpdate, type Review } from '../../../evaluate/reviews';
import { Cancelled } from '../../../util/cancelling';
import { QUIET } from '../../../util/jobContext';
import { messageOf, recording } from '../../../util/problems';
import { Debouncer } from '../../../util/scheduler';
import { TaskQueue } from '../../../util/taskQueue';
import type { JobName, JobRequest, JobResult } from '../../../worker/jobs';
import { BUILT_IN_LINKER } from '../../../workspace/config/names';
import { readReviews } from '../../../workspace/corpus/goldFiles';
import type { Services } from '../../state/services';
import type { Choices } from './choices';
import { requestOf, showProblems, type Inputs } from './scoring';
import { scoresOf, type Session } from './session';

/**
 * The next fix would make a full report useless, so one starts only after a pause: at least this long,
 * and this share of the time that the last one took.
 */
const PAUSE = { leastMs: 300, mostMs: 3000, share: 0.15 };

const TOO_LARGE =
  'With this many mentions, the dashboard has only the main scores and the first errors. ' +
  'For causes, clusters and the other errors, evaluate a part of the corpus.';

interface Setting extends Inputs {
  services: Services;
  sender: Sender;
  choices: Choices;
  /** Called when a full report has arrived. */
  onReport: () => void;
}

/**
 * One reading of the chosen files. A thread keeps them and scores each fix at once. The full report
 * is made beside that, and again after a pause in the fixes.
 */
export class LiveEvaluation {
  private readonly ending = new AbortController();
  private readonly threadEnding = new AbortController();
  private readonly thread: number;
  private readonly rescoring = new TaskQueue();
  private readonly reviewing = new TaskQueue();
  private readonly pause = new Debouncer(
    PAUSE.leastMs,
    () => void (this.isSuspended || this.analyse()),
  );
  private pauseMs = PAUSE.leastMs;
  private readonly rows = new RowMemory();
  private first?: Pick<JobResult<'startScoring'>, 'outputs' | 'isTooLarge'>;
  /** The full report that is being made, and the revisions that it may have missed. */
  private analysis?: { done: Promise<void>; controller: AbortController; missed: Revision[] };
  private isOutdated = true;
  private isSuspended = false;
  private report?: Evaluation;
  /** Those that the causes on display reflect. */
  private reviews?: Review[];
  private analysed: Session['analysed'] = { corrections: [], time: 0 };
  private spell = (id: string) => id;

  constructor(private readonly setting: Setting) {
    this.thread = setting.services.jobs.keepThread(this.threadEnding.signal);
  }

  get session(): Session {
    const { choices, project, sender } = this.setting;
    const { analysed, spell } = this;
    return { choices, project, finished: sender.finished as Finished, analysed, spell };
  }

  /** Reads and scores the files. Nothing is shown yet. */
  async start(options: { signal: AbortSignal; isQuiet: boolean }) {
    const { services, choices, config } = this.setting;
    const { report, problems } = recording(() => undefined);
    const time = performance.now();
    const { evaluation, longTexts, corrections, ...first } = await services.jobs
      .run('startScoring', requestOf(choices, config), {
        ...options,
        title: 'Evaluating',
        report,
        thread: this.thread,
      })
      .finally(() => showProblems(services, problems, config));
    this.first = first;
    this.analysed = { corrections, time };
    const parsed = await parseReport(evaluation);
    const texts = { ...parsed.evaluation.texts, ...longTexts };
    return { corrections, report: { ...parsed, evaluation: { ...parsed.evaluation, texts } } };
  }

  /**
   * Shows the first scores and errors. If the same evaluation is `shown` in full already, its lists
   * stay until the full report comes.
   */
  show(finished: Results['finished'], report: ParsedReport, shown?: Session): void {
    const { sender } = this.setting;
    const limitation = this.first?.isTooLarge ? TOO_LARGE : undefined;
    const fields = { ...finished, isPending: !limitation, limitation };
    if (shown && !shown.finished.isPartial && !limitation) {
      this.analysed = shown.analysed;
      sender.revise({ finished: fields, scores: withoutCases(report.evaluation) });
    } else {
      sender.show({ ...fields, isPartial: true }, report);
      this.rows.limitTo(report.evaluation);
    }
    this.learnSpelling();
    void this.rescoring.run(() => this.runInThread('prepareRescoring', undefined));
    void this.analyse();
  }

  /** Scores the corrections file and these sidecars again. Returns false if all must be read afresh. */
  rescore(sidecars: string[]): Promise<boolean> {
    const { choices, sender } = this.setting;
    return this.rescoring.run(async () => {
      const result = await this.runInThread('rescore', { sidecars });
      if (!result || !sender.finished || this.ending.signal.aborted) {
        return false;
      }
      if (result === 'unchanged') {
        return true;
      }
      const { update, corrections } = result;
      const { evaluation } = sender.finished;
      const isPending = !this.first?.isTooLarge;
      const finished = { corrections, isPending, previous: scoresOf(evaluation) };
      const revision = { scores: this.rows.completed(update, evaluation), finished };
      sender.revise(revision);
      this.analysis?.missed.push(revision);
      this.outdate();
      // The linker learns from the sidecars, so its own answers may change.
      return sidecars.length === 0 || !choices.systems.includes(BUILT_IN_LINKER);
    });
  }

  /** Returns undefined after any failure, since a fresh reading either mends that or reports it. */
  private runInThread<Name extends JobName>(name: Name, request: JobRequest<Name>) {
    return this.setting.services.jobs
      .runUnseen(name, request, this.threadEnding.signal, { ...QUIET, thread: this.thread })
      .catch(() => undefined);
  }

  /** Resolves when the changes so far are in the scores. */
  get whenScored(): Promise<unknown> {
    return this.rescoring.whenIdle;
  }

  /** Returns the full report once it has every change, or undefined if there will be none. */
  async whenComplete(): Promise<Evaluation | undefined> {
    await this.whenScored;
    const isGivenUp = () => this.isSuspended || this.ending.signal.aborted;
    while ((this.analysis ?? this.isOutdated) && !isGivenUp()) {
      await this.analyse();
    }
    return isGivenUp() ? undefined : this.report;
  }

  /** Reviews change no score, so they are applied without a job. */
  reloadReviews(): Promise<void> {
    const { sender, choices } = this.setting;
    return this.reviewing.run(async () => {
      const reviews = await readReviews(choices.gold, () => undefined);
      const isNew = !this.ending.signal.aborted && !isDeepStrictEqual(reviews, this.reviews);
      if (isNew && sender.finished && !sender.finished.isPartial) {
        sender.revise({ reviews: reviewUpdate(sender.finished.evaluation, reviews, this.reviews) });
        this.reviews = reviews;
      }
    });
  }

  /** The first full report is never given up, as the list of errors is incomplete without it. */
  private outdate(): void {
    if (!this.first?.isTooLarge) {
      this.isOutdated = true;
      this.pause.requestIn(this.pauseMs);
      if (this.report) {
        this.analysis?.controller.abort();
      }
    }
  }

  /** Makes a full report, unless one is being made. Never rejects. */
  private analyse(): Promise<void> {
    if (!this.analysis && this.isOutdated) {
      this.isOutdated = false;
      const [controller, missed] = [new AbortController(), new Array<Revision>()];
      const signal = AbortSignal.any([controller.signal, this.ending.signal]);
      const done = this.makeReport(signal, missed)
        .catch((error: unknown) => signal.aborted || this.showFailure(error))
        .then(() => {
          this.analysis = undefined;
          if (this.isOutdated && !this.ending.signal.aborted) {
            this.pause.requestIn(this.pauseMs);
          }
        });
      this.analysis = { done, controller, missed };
    }
    return this.analysis?.done ?? Promise.resolve();
  }

  private async makeReport(signal: AbortSignal, missed: Revision[]): Promise<void> {
    const { services, sender, choices, config } = this.setting;
    const analysed = { corrections: sender.finished?.corrections ?? [], time: performance.now() };
    const { parts } = sender;
    const request = {
      ...requestOf(choices, config),
      ...(!this.first?.isTooLarge && DASHBOARD_REPORT_REQUEST),
      outputs: this.first?.outputs,
      known: [...parts.keys()],
    };
    const { report, problems } = recording(() => undefined);
    const result = await services.jobs.runUnseen('analyse', request, signal, { ...QUIET, report });
    const parsed = await parseReport(result, parts);
    await this.reviewing.run(async () => {
      // A review that was made meanwhile came too late for the job.
      const reviews = await readReviews(choices.gold, () => undefined);
      signal.throwIfAborted();
      this.reviews = reviews;
      this.showReport(parsed, [{ reviews: reviewUpdate(parsed.evaluation, reviews) }, ...missed]);
    });
    this.analysed = analysed;
    const share = PAUSE.share * (performance.now() - analysed.time);
    this.pauseMs = Math.min(PAUSE.mostMs, Math.max(PAUSE.leastMs, share));
    showProblems(services, problems, config);
    this.setting.onReport();
  }

  private showReport(parsed: ParsedReport, revisions: Revision[]): void {
    const { sender } = this.setting;
    const isFirst = !this.report;
    this.report = parsed.evaluation;
    if (this.first?.isTooLarge) {
      const { notices, problems, problemCount, skipped } = parsed.evaluation;
      sender.revise({ evaluation: { notices, problems, problemCount, skipped } });
      return;
    }
    const done = { isPartial: false, isPending: this.isOutdated, limitation: undefined };
    // The page must not get the old evaluation along with the new one.
    const finished = { ...this.session.finished, ...done, evaluation: undefined };
    sender.show(finished, parsed, revisions);
    if (isFirst) {
      this.rows.limitTo(undefined);
      this.learnSpelling();
    }
  }

  /** The scores stay, and are still updated. */
  private showFailure(error: unknown): void {
    const cause = error instanceof Cancelled ? 'It was stopped.' : messageOf(error);
    const limitation = `The full report could not be made. ${cause}`;
    this.setting.sender.revise({ finished: { isPending: false, limitation } });
  }

  /** This looks at every case, which is too slow to do for each fix. */
  private learnSpelling(): void {
    const { finished, project } = this.session;
    const cases = finished.evaluation.systems.flatMap((system) => system.cases ?? []);
    this.spell = goldSpelling(cases, project?.vocabulary?.knowledgeBase);
  }

  /** While the files are read afresh, a full report on the old reading would only slow that down. */
  setSuspended(isSuspended: boolean): void {
    this.isSuspended = isSuspended;
    if (isSuspended) {
      this.isOutdated ||= this.analysis !== undefined;
      this.analysis?.controller.abort();
    } else {
      this.pause.request();
    }
  }

  get hasThread(): boolean {
    return !this.threadEnding.signal.aborted;
  }

  /** Frees the memory of the corpora. The next change then needs a fresh reading. */
  endThread(): void {
    this.threadEnding.abort();
  }

  dispose(): void {
    this.pause.cancel();
    this.ending.abort();
    this.endThread();
  }
}
