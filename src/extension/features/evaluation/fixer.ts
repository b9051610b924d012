import type { Case, GoldSuspect } from '../../../evaluate/causes/types';
import type { Finding } from '../../../evaluate/findings/types';
import { FIXES, fixesFor, type FixKind } from '../../../evaluate/fixes';
import { isCause, reviewEdit, type Verdict } from '../../../evaluate/reviews';
import { editReviews, readReviews } from '../../../workspace/corpus/goldFiles';
import { counted } from '../../../util/strings';
import { authorIn } from '../../state/author';
import { warn } from '../../ui/messages';
import type { Services } from '../../state/services';
import type { Evaluator } from './evaluator';
import type { Session } from './session';
import { Planner, quoted, type Plan, type Step } from './steps';
import { TaskQueue } from '../../../util/taskQueue';

/** A fix that was asked for on one row: an error, or a suspect. */
interface Request<Row> {
  row: Row;
  kind: FixKind | 'suspect' | 'finding';
  plan(planner: Planner, row: Row): Promise<Plan>;
  /** The same row in a later evaluation, if it is still there. */
  findIn(session: Session): Row | undefined;
}

/** A step of the dashboard in the undo history. Its scope is the path of its gold. */
interface Done extends Step {
  /** Absent for a review, which changes no score. */
  fix?: { row: string; kind: Request<unknown>['kind']; change: number };
}

/** Carries out the dashboard's reviews and fixes, each once and in order, and undoes them. */
export class Fixer {
  readonly queue = new TaskQueue();

  constructor(
    private readonly services: Services,
    private readonly evaluator: Evaluator,
  ) {
    evaluator.onDidChange(() => this.showStatus(undefined));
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
      if (step.fix) {
        this.evaluator.refreshSoon();
      }
      this.showStatus(`Undid ${step.label}.`);
      await (step.fix ?? this.evaluator.reloadReviews());
    });
  }

  review(session: Session, cases: Case[], verdict: Verdict): Promise<unknown> {
    return this.queue.run(async () => {
      if (verdict.kind === 'change' && !isCause(verdict.cause)) {
        return;
      }
      const { gold } = session.choices;
      const author = await authorIn(session.project);
      const stored = await readReviews(gold, () => undefined);
      const { errors, added, removed } = reviewEdit(session.finished.evaluation, stored, {
        errors: cases,
        verdict,
        author,
      });
      if (errors.length === 0) {
        this.showStatus(`There is nothing to ${verdict.kind} here.`);
      } else {
        await this.services.store.apply({
          label: `the review of ${errors.length === 1 ? quoted(errors[0]) : counted(errors.length, 'error')}`,
          scope: gold,
          effect: {
            apply: () => editReviews(gold, { added, removed }),
            revert: () => editReviews(gold, { added: removed, removed: added }),
          },
        });
        this.showStatus(undefined);
      }
      await this.evaluator.reloadReviews();
    });
  }

  fix(session: Session, system: number, item: Case, kind: FixKind): Promise<unknown> {
    return this.queue.run(async () => {
      const { canCurate, evaluation } = session.finished;
      const hasText = Object.hasOwn(evaluation.texts ?? {}, item.documentId);
      if (!fixesFor(item, { canCurate, hasText }).includes(kind)) {
        this.showStatus(`“${FIXES[kind]}” does not apply to ${quoted(item)}.`);
        return;
      }
      await this.carryOut(session, {
        row: item,
        kind,
        plan: (planner, row) => planner.fix(row, kind),
        findIn: ({ finished }) =>
          finished.evaluation.systems[system].cases?.find(
            ({ id, scope }) => id === item.id && scope === item.scope,
          ),
      });
    });
  }

  fixSuspect(session: Session, suspect: GoldSuspect): Promise<unknown> {
    return this.queue.run(() =>
      this.carryOut(session, {
        row: suspect,
        kind: 'suspect',
        plan: (planner, row) => planner.suspect(row),
        findIn: ({ finished }) => finished.evaluation.suspects?.find(({ id }) => id === suspect.id),
      }),
    );
  }

  fixFinding(session: Session, { kind, action }: Finding): Promise<unknown> {
    return this.queue.run(async () => {
      const step = action && (await new Planner(this.services, session).finding(action));
      if (step) {
        const isNew = await this.perform(step, session, { row: { id: kind }, kind: 'finding' });
        this.showStatus(isNew ? undefined : 'That fix has already been made.');
      }
    });
  }

  /** A fix is made at once, unless the gold has changed at its words. Then it waits for the new scores. */
  private async carryOut<Row extends Case | GoldSuspect>(session: Session, request: Request<Row>) {
    const { row, kind } = request;
    const isRepeat = this.unscoredIn(session).some(
      (fix) => fix.row === row.id && fix.kind === kind,
    );
    let plan = isRepeat ? 'done' : await request.plan(new Planner(this.services, session), row);
    if (plan === 'outdated') {
      this.evaluator.refreshSoon();
      const fresh = await this.evaluator.upToDate();
      const freshRow = fresh?.firstRun === session.firstRun ? request.findIn(fresh) : undefined;
      if (fresh && freshRow) {
        plan = await request.plan(new Planner(this.services, fresh), freshRow);
      }
    }
    if (plan === 'outdated') {
      warn(`The gold has changed at ${quoted(row)} since it was scored, so this fix was not made.`);
    } else if (plan !== 'cancelled') {
      const isNew = plan !== 'done' && (await this.perform(plan, session, request));
      this.showStatus(isNew ? undefined : `That fix of ${quoted(row)} has already been made.`);
    }
  }

  /** Returns false for a step that repeats one which can still be undone. */
  private async perform(
    step: Step,
    { choices: { gold } }: Session,
    { row, kind }: Pick<Request<{ id: string }>, 'row' | 'kind'>,
  ): Promise<boolean> {
    if (step.key !== undefined && this.undoable.some(({ key }) => key === step.key)) {
      await step.effect?.apply();
      return false;
    }
    const done: Done = { ...step, scope: gold };
    await this.services.store.apply(done);
    await this.services.saver.flush();
    done.fix = { row: row.id, kind, change: this.evaluator.refreshSoon() };
    return true;
  }

  /** The steps on the gold that is shown. The user could not see a step on another gold being undone. */
  private get undoable(): Done[] {
    const gold = this.evaluator.choices?.gold;
    return gold === undefined ? [] : this.services.store.undoable(gold);
  }

  /** The fixes that were made after an evaluation read its files. */
  private unscoredIn(session: Session | undefined) {
    return this.undoable.flatMap(({ fix }) =>
      fix && session && fix.change > session.changesSeen ? [fix] : [],
    );
  }

  private showStatus(message: string | undefined): void {
    this.evaluator.showEditStatus({
      undoable: this.undoable.at(-1)?.label,
      fixed: this.unscoredIn(this.evaluator.session).map(({ row }) => row),
      message,
    });
  }
}
