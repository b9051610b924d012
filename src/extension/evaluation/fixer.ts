import type { PageMessage } from '../../dashboard/protocol';
import type { Case, GoldSuspect } from '../../evaluate/causes/types';
import { toCorrection, type Correction } from '../../evaluate/corrections';
import {
  editOfSuspect,
  fixesFor,
  goldSpelling,
  takingSystem,
  type FixKind,
  type GoldEdit,
} from '../../evaluate/fixes';
import { isCause, type Review } from '../../evaluate/reviews';
import type { Override } from '../../kb/curation/curation';
import { linkTo } from '../../model/mention';
import { editCorrections, editReviews, readReviews } from '../../project/goldFiles';
import { isOwnLinker } from '../../project/ownLinkerName';
import { InputError } from '../../text/problems';
import { spansKey } from '../../text/span';
import { collapseSpace, counted, shorten } from '../../text/strings';
import { authorIn } from '../author';
import { pickConcept } from '../conceptPicker';
import { inform } from '../messages';
import type { Services } from '../services';
import type { Evaluator, Session } from './evaluator';
import { placesIn } from './goldPlaces';

/** Something that can be done and taken back. */
interface Step {
  /** Completes "Undo …". */
  label: string;
  gold: string;
  apply(): Promise<void>;
  revert(): Promise<void>;
  /** A review changes no score. */
  isReview?: boolean;
}

/** Carries out what the user does about errors in the dashboard, and undoes it. */
export class Fixer {
  private steps: Step[] = [];

  constructor(
    private readonly services: Services,
    private readonly evaluator: Evaluator,
  ) {}

  /** Steps on another gold could not be seen being undone. */
  keepStepsOn(gold: string): void {
    this.steps = this.steps.filter((step) => step.gold === gold);
    this.evaluator.undoable = this.steps.at(-1)?.label;
  }

  async undo(): Promise<void> {
    const step = this.steps.at(-1);
    if (step) {
      await step.revert();
      this.steps.pop();
      await this.show(step);
    }
  }

  async review(
    session: Session,
    cases: Case[],
    { cause, note }: Extract<PageMessage, { type: 'review' }>,
  ): Promise<void> {
    const { gold } = session.choices;
    const errors = cases.filter((item) => item.cause);
    if (errors.length === 0 || (cause && !isCause(cause))) {
      return;
    }
    const author = await authorIn(session.project);
    const ids = new Set(errors.map(({ id }) => id));
    const removed = (await readReviews(gold, () => undefined)).filter(({ error }) =>
      ids.has(error),
    );
    const added = errors.flatMap((item): Review[] => {
      const kept = (note ?? item.cause?.note) || undefined;
      return cause
        ? [
            {
              error: item.id,
              document: item.documentId,
              text: item.context.mention,
              ...cause,
              note: kept,
              author,
            },
          ]
        : [];
    });
    await this.perform({
      label: `the review of ${errors.length === 1 ? quoted(errors[0]) : counted(errors.length, 'error')}`,
      gold,
      isReview: true,
      apply: () => editReviews(gold, { added, removed }),
      revert: () => editReviews(gold, { added: removed, removed: added }),
    });
  }

  async fix(session: Session, item: Case, kind: FixKind): Promise<void> {
    const { canCurate, evaluation } = session.finished;
    const hasText = evaluation.texts?.[item.documentId] !== undefined;
    const step =
      fixesFor(item, { canCurate, hasText }).includes(kind) &&
      (await this.stepFor(session, item, kind));
    await (step && this.perform(step));
  }

  async fixSuspect(session: Session, suspect: GoldSuspect): Promise<void> {
    await this.perform(
      await this.editing(session, suspect, editOfSuspect(suspect, spellingIn(session))),
    );
  }

  private async stepFor(session: Session, item: Case, kind: FixKind): Promise<Step | undefined> {
    const { documentId, gold, system } = item;
    const author = await authorIn(session.project);
    const [goldId, systemId] = [gold, system].map((answer) => answer?.concepts[0]?.id ?? '');
    switch (kind) {
      case 'takeSystem':
        return this.editing(session, item, takingSystem(item, spellingIn(session)));
      case 'removeGold':
        return this.editing(session, item, { documentId, remove: gold });
      case 'relinkGold':
        return this.relinking(session, item);
      case 'sameIds':
        return correcting(session, `declaring ${goldId} and ${systemId} the same`, {
          action: 'sameIds',
          ids: [goldId, systemId],
          author,
        });
      case 'addSynonym': {
        const concept = session.project?.vocabulary?.knowledgeBase.find(goldId);
        if (!concept) {
          inform(`${goldId} is not in the knowledge base, so it cannot have a synonym.`);
          return undefined;
        }
        return curating(session, `the synonym ${quoted(item)}`, {
          action: 'add',
          text: collapseSpace(gold?.words ?? ''),
          ids: [concept.id],
          author,
        });
      }
      case 'blockTerm':
        return curating(session, `blocking ${quoted(item)}`, {
          action: 'linkOnly',
          text: collapseSpace(system?.words ?? ''),
          author,
        });
    }
  }

  private async relinking(session: Session, item: Case): Promise<Step | undefined> {
    const { documentId, gold } = item;
    const vocabulary = session.project?.vocabulary;
    const value = session.finished.evaluation.texts?.[documentId] === undefined ? '' : gold?.words;
    const row =
      vocabulary && (await pickConcept(vocabulary, { title: `Link ${quoted(item)} to…`, value }));
    if (!row || !gold) {
      return undefined;
    }
    const add = {
      spans: gold.spans,
      className: gold.className,
      link: linkTo(spellingIn(session)(row.concept.id)),
    };
    return this.editing(session, item, { documentId, remove: gold, add });
  }

  /** Gold in sidecars is the user's own, and is changed there. A corpus file is left as it is. */
  private async editing(
    session: Session,
    subject: Pick<Case, 'context'>,
    edit: GoldEdit,
  ): Promise<Step> {
    const { texts, goldTexts } = session.finished.evaluation;
    const label = `the correction of ${quoted(subject)}`;
    const author = await authorIn(session.project);
    const text = texts?.[edit.documentId];
    const path = goldTexts?.[edit.documentId];
    if (path === undefined || text === undefined) {
      return correcting(session, label, toCorrection(edit, text, author));
    }

    const file = await this.services.texts.fileAt(path);
    const [oldSpans, newSpans] = [edit.remove, edit.add].map(
      (part) => part && placesIn(file.currentText, text, [part.spans])[0],
    );
    if ((edit.remove && !oldSpans) || (edit.add && !newSpans)) {
      throw new InputError(path, undefined, `${quoted(subject)} has changed since it was scored`);
    }
    const keys = [oldSpans, newSpans].map((spans) => spans && spansKey(spans));
    const removed = file.stored.filter(
      ({ spans, record: { mention } }) =>
        spans &&
        ((spansKey(spans) === keys[0] && mention.className === edit.remove?.className) ||
          (spansKey(spans) === keys[1] && mention.status === 'REJECTED')),
    );
    const { note, metadata } = removed.at(0)?.record.mention ?? {};
    const kept = { meanings: [], provenance: { author }, note, metadata };
    // Without a rejection, the editor would suggest a removed mention again.
    const added =
      edit.add && newSpans
        ? [file.track({ ...kept, ...edit.add, spans: newSpans, status: 'REVIEWED' })]
        : [file.track({ ...kept, spans: oldSpans ?? [], status: 'REJECTED' })];
    return {
      label,
      gold: session.choices.gold,
      apply: () => this.services.texts.commit(file, { removed, added }),
      revert: () => this.services.texts.commit(file, { removed: added, added: removed }),
    };
  }

  private async perform(step: Step): Promise<void> {
    await step.apply();
    this.steps.push(step);
    await this.show(step);
  }

  private async show(step: Step): Promise<void> {
    this.evaluator.undoable = this.steps.at(-1)?.label;
    if (step.isReview) {
      this.evaluator.postActivity();
      await this.evaluator.reloadReviews();
    } else {
      this.evaluator.refreshSoon();
    }
  }
}

function quoted({ context }: Pick<Case, 'context'>): string {
  return `“${shorten(context.mention)}”`;
}

function spellingIn({ finished }: Session): (id: string) => string {
  return goldSpelling(finished.evaluation.systems.flatMap(({ cases = [] }) => cases));
}

function correcting({ choices: { gold } }: Session, label: string, correction: Correction): Step {
  return {
    label,
    gold,
    apply: () => editCorrections(gold, { added: [correction] }),
    revert: () => editCorrections(gold, { removed: [correction] }),
  };
}

function curating({ choices, project }: Session, label: string, override: Override): Step {
  return {
    label,
    gold: choices.gold,
    async apply() {
      await project?.curate({ added: [override] });
      if (!choices.systems.some(isOwnLinker)) {
        inform(
          "The vocabulary has changed. That moves the editor's suggestions and Referent's own linker, but no stored output.",
        );
      }
    },
    revert: async () => project?.curate({ removed: [override] }),
  };
}
