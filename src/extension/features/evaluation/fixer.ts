import type { Case, GoldSuspect } from '../../../evaluate/causes/types';
import type { Finding } from '../../../evaluate/findings/types';
import { FIXES, fixesFor, type FixKind } from '../../../evaluate/fixes';
import { isError } from '../../../evaluate/outcomes';
import { isCause, reviewEdit, type Verdict } from '../../../evaluate/reviews';
import { editReviews, readReviews } from '../../../workspace/corpus/goldFiles';
import { counted } from '../../../util/strings';
import { authorIn } from '../../state/author';
import { warn } from '../../ui/messages';
import type { Services } from '../../state/services';
import type { Evaluator } from './evaluator';
import { casesIn, type Session } from './session';
import { Planner, quoted, type Plan, type Step } from './steps';
import { TaskQueue } from '../../../util/taskQueue';

/** A fix that was asked for on an error, some suspects, a finding or a correction. */
interface Request {
  rows: string[];
  kind: FixKind | 'suspect' | 'finding' | 'withdrawal';
  /** Names the row in messages. */
  name: string;
  /** Gets the session as it is when the fix has its turn. */
  plan(session: Session): Promise<Plan> | Plan;
}

/** A step of the dashboard in the undo history. Its scope is the path of its gold. */
interface Done extends Step {
  /** Absent for a review, which changes no score. */
  fix?: Pick<Request, 'rows' | 'kind'> & { time: number };
}

/** Carries out the dashboard's reviews and fixes, each once and in order, and undoes them. */
export class Fixer {
  readonly queue = new TaskQueue();
  /** A second key can arrive for a row that the first has just taken out of the list. */
  private lastRow?: Case;
  private message?: string;

  constructor(
    private readonly services: Services,
    private readonly evaluator: Evaluator,
  ) {
    evaluator.onDidChange(() => this.showStatus(this.message));
  }

  undo(): Promise<unknown> {
    return this.queue.run(async () => {
      const step = this.undoable.at(-1);
      if (!step) {
        this.showStatus('There is nothing to undo.');
        return;
      }
      await this.services.store.undo(step.scope);
      await this.services.saver.flush();
      await (step.fix ? this.score(step) : this.evaluator.live?.reloadReviews());
      this.showStatus(`Undid ${step.label}.`);
    });
  }

  async review(system: number, ids: string[], verdict: Verdict): Promise<unknown> {
    const { run } = this.evaluator.session?.finished ?? {};
    const errorsIn = (session?: Session) =>
      session && session.finished.run === run ? casesIn(session, system, ids) : [];
    // A review needs the cause, which comes with the full report. Fixes need not wait for that.
    if (errorsIn(this.evaluator.session).some(({ outcome, cause }) => isError(outcome) && !cause)) {
      await this.evaluator.upToDate();
    }
    return this.queue.run(async () => {
      const { session } = this.evaluator;
      if (!session || (verdict.kind === 'change' && !isCause(verdict.cause))) {
        return;
      }
      const { gold } = session.choices;
      const author = await authorIn(session.project);
      const stored = await readReviews(gold, () => undefined);
      const { errors, added, removed } = reviewEdit(session.finished.evaluation, stored, {
        errors: errorsIn(session),
        verdict,
        author,
      });
      if (errors.length > 0) {
        await this.services.store.apply({
          label: `the review of ${errors.length === 1 ? quoted(errors[0]) : counted(errors.length, 'error')}`,
          scope: gold,
          effect: {
            apply: () => editReviews(gold, { added, removed }),
            revert: () => editReviews(gold, { added: removed, removed: added }),
          },
        });
      }
      await this.evaluator.live?.reloadReviews();
      this.showStatus(errors.length > 0 ? undefined : `There is nothing to ${verdict.kind} here.`);
    });
  }

  fix(run: number, system: number, id: string, kind: FixKind): Promise<unknown> {
    const find = (session?: Session) => session && casesIn(session, system, [id]).at(0);
    const shown = find(this.evaluator.session);
    const plan = (session: Session) => {
      const { canCurate, evaluation } = session.finished;
      const item = find(session);
      if (!item) {
        return 'outdated';
      }
      const hasText = Object.hasOwn(evaluation.texts ?? {}, item.documentId);
      const { classesOnly } = evaluation.systems[system];
      if (!fixesFor(item, { canCurate, hasText, classesOnly }).includes(kind)) {
        this.showStatus(`“${FIXES[kind]}” does not apply to ${quoted(item)}.`);
        return 'cancelled';
      }
      return new Planner(this.services, session).fix(item, kind);
    };
    this.lastRow = shown ?? (this.lastRow?.id === id ? this.lastRow : undefined);
    const name = this.lastRow ? quoted(this.lastRow) : 'those words';
    return this.carryOut(run, { rows: [id], kind, name, plan });
  }

  fixSuspects(run: number, suspects: GoldSuspect[]): Promise<unknown> {
    const plan = (session: Session) => {
      const applied = new Set(this.unanalysed.flatMap(({ rows }) => rows));
      const open = suspects.filter(({ id }) => !applied.has(id));
      const planner = new Planner(this.services, session, session.analysed.corrections);
      return open.length > 0 ? planner.suspects(open) : 'done';
    };
    const rows = suspects.map(({ id }) => id);
    return this.carryOut(run, { rows, kind: 'suspect', name: quoted(suspects[0]), plan });
  }

  fixFinding(run: number, { kind, action }: Finding): Promise<unknown> {
    const plan = async (session: Session) =>
      (action && (await new Planner(this.services, session).finding(action))) ?? 'cancelled';
    return this.carryOut(run, { rows: [kind], kind: 'finding', name: 'those words', plan });
  }

  withdraw(run: number, key: string): Promise<unknown> {
    const plan = (session: Session) => new Planner(this.services, session).withdrawal(key);
    return this.carryOut(run, { rows: [key], kind: 'withdrawal', name: 'those words', plan });
  }

  /** Each fix is planned on the scores that the one before it left. */
  private carryOut(run: number, request: Request): Promise<unknown> {
    const { rows, kind, name } = request;
    return this.queue.run(async () => {
      await this.evaluator.live?.whenScored;
      const { session } = this.evaluator;
      const last = this.undoable.at(-1)?.fix;
      let plan: Plan = 'done';
      if (
        last?.kind !== kind ||
        String(last.rows) !== String(rows) ||
        !this.unanalysed.includes(last)
      ) {
        plan = session?.finished.run === run ? await request.plan(session) : 'outdated';
      }
      if (plan === 'outdated') {
        warn(`The gold has changed at ${name} since it was scored, so this fix was not made.`);
        await this.evaluator.rescore();
      } else if (plan !== 'cancelled') {
        const isNew = plan !== 'done' && session && (await this.perform(plan, session, request));
        this.showStatus(isNew ? undefined : `That fix of ${name} has already been made.`);
      }
    });
  }

  /** Returns false for a step that repeats one which can still be undone. */
  private async perform(
    step: Step,
    { choices: { gold } }: Session,
    { rows, kind }: Request,
  ): Promise<boolean> {
    if (step.key !== undefined && this.undoable.some(({ key }) => key === step.key)) {
      await step.effect?.apply();
      return false;
    }
    const done: Done = { ...step, scope: gold };
    await this.services.store.apply(done);
    await this.services.saver.flush();
    done.fix = { rows, kind, time: performance.now() };
    await this.score(step);
    return true;
  }

  /** An edit of the vocabulary can change any answer of Referent's own linker. */
  private async score({ key, files = [] }: Step): Promise<void> {
    if (key === undefined) {
      await this.evaluator.rescore(files.map(({ file }) => file.sidecarPath));
    } else {
      this.evaluator.refreshSoon();
    }
  }

  /** The steps on the gold that is shown. The user could not see a step on another gold being undone. */
  private get undoable(): Done[] {
    const gold = this.evaluator.choices?.gold;
    return gold === undefined ? [] : this.services.store.undoable(gold);
  }

  /** The fixes that were made after the full report read its files. */
  private get unanalysed() {
    const time = this.evaluator.session?.analysed.time ?? Infinity;
    return this.undoable.flatMap(({ fix }) => (fix && fix.time > time ? [fix] : []));
  }

  private showStatus(message: string | undefined): void {
    this.message = message;
    this.evaluator.showEditStatus({
      undoable: this.undoable.at(-1)?.label,
      fixed: this.unanalysed.flatMap(({ rows }) => rows),
      message,
    });
  }
}
