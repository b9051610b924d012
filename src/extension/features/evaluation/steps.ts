// What each fix writes, and how it is undone.
import { listCorrections } from '../../../dashboard/correctionList';
import type { Case, GoldSuspect } from '../../../evaluate/causes/types';
import { correctionKey, overlap } from '../../../evaluate/correctionKeys';
import { toCorrection, type Correction } from '../../../evaluate/corrections';
import {
  editOfSuspect,
  takingAttributes,
  takingSystem,
  type FixKind,
  type GoldEdit,
  type GoldStyle,
} from '../../../evaluate/fixes';
import type { FindingAction } from '../../../evaluate/findings/types';
import type { Override } from '../../../kb/curation/curation';
import { linkTo } from '../../../model/mention';
import {
  editCorrections,
  readCorrections,
  withdrawCorrections,
} from '../../../workspace/corpus/goldFiles';
import { isBuiltInLinker } from '../../../workspace/config/names';
import { sidecarChange } from '../../../workspace/corpus/goldSidecar';
import { groupBy } from '../../../util/collections';
import { collapseSpace, counted, shorten } from '../../../util/strings';
import { authorIn } from '../../state/author';
import { together } from '../../state/curating';
import { pickConcept } from '../../ui/conceptPicker';
import { inform } from '../../ui/messages';
import type { Services } from '../../state/services';
import type { Session } from './session';
import type { FileChange } from '../../../annotations/annotatedFile';
import type { Change } from '../../../annotations/store';

export interface Step extends Change {
  /** Equal for edits of the vocabulary that do the same. Applying one again changes nothing. */
  key?: string;
}

/**
 * A step, or why there is none: the files already have it, the gold has changed at those words since
 * it was scored, or the user cancelled.
 */
export type Plan = Step | 'done' | 'outdated' | 'cancelled';

export interface Subject {
  context: Pick<Case['context'], 'mention'>;
}

function subjectOf(correction: Correction): Subject {
  const mention =
    correction.action === 'sameIds'
      ? correction.ids.join(' = ')
      : ((correction.add ?? correction.remove)?.text ?? correction.document);
  return { context: { mention } };
}

export function quoted({ context }: Subject): string {
  return `“${shorten(context.mention)}”`;
}

/** Plans fixes for the rows of one evaluation. */
export class Planner {
  constructor(
    private readonly services: Services,
    private readonly session: Session,
    /** The corrections with which the rows were made. */
    private readonly scored = session.finished.corrections ?? [],
  ) {}

  async fix(item: Case, kind: FixKind): Promise<Plan> {
    const { documentId, gold, system } = item;
    const author = await authorIn(this.session.project);
    const [goldId, systemId] = [gold, system].map((answer) => answer?.concepts[0]?.id ?? '');
    switch (kind) {
      case 'takeSystem':
        return this.editing(item, [takingSystem(item, this.style)]);
      case 'takeAttributes':
        return this.editing(item, [takingAttributes(item)]);
      case 'removeGold':
        return this.editing(item, [{ documentId, remove: gold }]);
      case 'relinkGold':
        return this.relinking(item);
      case 'sameIds':
        return this.correcting(`declaring ${goldId} and ${systemId} the same`, [
          { action: 'sameIds', ids: [goldId, systemId], author },
        ]);
      case 'addSynonym': {
        const concept = (await this.vocabulary())?.knowledgeBase.find(goldId);
        if (!concept) {
          inform(`${goldId} is not in the knowledge base, so it cannot have a synonym.`);
          return 'cancelled';
        }
        const text = collapseSpace(gold?.words ?? '');
        const override = { action: 'add' as const, text, ids: [concept.id], author };
        return this.curating(`the synonym “${shorten(text)}”`, override);
      }
      case 'blockTerm': {
        const text = collapseSpace(system?.words ?? '');
        return this.curating(`blocking “${shorten(text)}”`, { action: 'linkOnly', text, author });
      }
    }
  }

  /** One step for all. Those whose words have changed since they were found are left out. */
  suspects(suspects: GoldSuspect[]): Promise<Plan> {
    return this.editing(
      suspects[0],
      suspects.map((suspect) => editOfSuspect(suspect, this.style)),
    );
  }

  /** Returns undefined for an action that the page carries out itself. */
  async finding(action: FindingAction): Promise<Step | undefined> {
    const author = await authorIn(this.session.project);
    if (action.kind === 'addSynonyms') {
      const added = action.synonyms.map(({ text, id }): Override => ({
        action: 'add',
        text,
        ids: [id],
        author,
      }));
      return this.curating(`adding ${counted(added.length, 'synonym')}`, ...added);
    }
    if (action.kind === 'blockTerms') {
      const added = action.terms.map((text): Override => ({ action: 'linkOnly', text, author }));
      return this.curating(`blocking ${counted(added.length, 'term')}`, ...added);
    }
    return undefined;
  }

  /** Takes out the latest correction with this key, unless another builds on it. */
  async withdrawal(key: string): Promise<Plan> {
    const { gold } = this.session.choices;
    const listed = listCorrections(await readCorrections(gold)).find((one) => one.key === key);
    if (!listed || listed.isBuiltOn) {
      return listed ? 'outdated' : 'done';
    }
    const { correction } = listed;
    return {
      label: `withdrawing the correction of ${quoted(subjectOf(correction))}`,
      effect: {
        apply: () => withdrawCorrections(gold, [listed]),
        revert: () => editCorrections(gold, { added: [correction] }),
      },
    };
  }

  private get style(): GoldStyle {
    const { finished, spell } = this.session;
    const { classNames, systems } = finished.evaluation;
    return {
      spell,
      classNames,
      scoredClass: finished.options.className,
      classesOnly: systems.some(({ classesOnly }) => classesOnly),
      attributeNames: systems.flatMap(({ attributes = {} }) => Object.keys(attributes)),
    };
  }

  /** The scores can arrive before the editor has loaded the vocabulary. */
  private async vocabulary() {
    const { project } = this.session;
    await (project?.vocabulary ?? project?.loaded);
    return project?.vocabulary;
  }

  private async relinking(item: Case): Promise<Plan> {
    const { documentId, gold } = item;
    const vocabulary = await this.vocabulary();
    if (!vocabulary || !gold) {
      inform('The knowledge base is not loaded, so there is no concept to choose.');
      return 'cancelled';
    }
    const hasText = Object.hasOwn(this.session.finished.evaluation.texts ?? {}, documentId);
    const value = hasText ? gold.words : '';
    const services = this.session.project?.services;
    const title = `Link ${quoted(item)} to…`;
    const row = await pickConcept(vocabulary, { title, value, services });
    if (!row) {
      return 'cancelled';
    }
    const id = this.style.spell(row.concept.id);
    const saving = services?.saving([row]);
    if (gold.concepts.length === 1 && gold.concepts[0].id === id) {
      await saving?.apply();
      return 'done';
    }
    const add = { spans: gold.spans, className: gold.className, link: linkTo(id) };
    const plan = await this.editing(item, [{ documentId, remove: gold, add }]);
    return typeof plan === 'string' ? plan : { ...plan, effect: together(saving, plan.effect) };
  }

  /** Gold in sidecars is the user's own, and is changed there. A corpus file is left as it is. */
  private async editing(subject: Subject, edits: GoldEdit[]): Promise<Plan> {
    const { evaluation, corrections: stored = [] } = this.session.finished;
    const { texts = {}, goldTexts = {} } = evaluation;
    const author = await authorIn(this.session.project);
    // A sidecar lacks what a corrections file has changed in its text.
    const corrected = new Set(stored.flatMap((one) => (one.action === 'edit' ? one.document : [])));
    const corrections: Correction[] = [];
    const files: FileChange[] = [];
    for (const edit of edits) {
      const [text, path] = [texts, goldTexts].map((byId) =>
        Object.hasOwn(byId, edit.documentId) ? byId[edit.documentId] : undefined,
      );
      if (path === undefined || text === undefined || corrected.has(edit.documentId)) {
        corrections.push(toCorrection(edit, text, author));
      } else {
        const file = await this.services.texts.fileAt(path);
        const change = sidecarChange(file, edit, { scoredText: text, author });
        files.push(...(change ? [change] : []));
      }
    }
    const label = `the correction of ${quoted(subject)}`;
    const plan = await this.correcting(label, corrections);
    return files.length === 0 ? plan : { ...(typeof plan === 'object' && plan), label, files };
  }

  private async correcting(label: string, corrections: Correction[]): Promise<Plan> {
    const { gold } = this.session.choices;
    const stored = await readCorrections(gold);
    const byKey = groupBy(stored, correctionKey);
    const isAsScored = (correction: Correction) => {
      const [now, scored] = [stored, this.scored].map((all) =>
        String(all.filter((one) => overlap(one, correction)).map(correctionKey)),
      );
      return now === scored;
    };
    const added = corrections.filter(isAsScored);
    const lines = added.map((correction) => ({
      correction,
      earlier: byKey.get(correctionKey(correction))?.length ?? 0,
    }));
    if (lines.every(({ correction, earlier }) => correction.action === 'sameIds' && earlier > 0)) {
      return lines.length > 0 ? 'done' : 'outdated';
    }
    return {
      label,
      effect: {
        apply: () => editCorrections(gold, { added }),
        revert: () => withdrawCorrections(gold, lines),
      },
    };
  }

  private curating(label: string, ...overrides: Override[]): Step {
    const { choices, project } = this.session;
    return {
      label,
      key: JSON.stringify(overrides),
      effect: {
        async apply() {
          await project?.curate({ added: overrides });
          if (!choices.systems.some(isBuiltInLinker)) {
            inform(
              "The vocabulary has changed. That moves the editor's suggestions and Referent's own linker, but no stored output.",
            );
          }
        },
        revert: async () => project?.curate({ removed: overrides }),
      },
    };
  }
}
