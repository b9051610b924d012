import { memoize } from '../../util/collections';
import type { Case } from '../causes/types';
import type { Evaluation } from '../report';
import { contentOf, replacedBy, type ScoreUpdate } from './update';

/** Remembers the rows that fixes took out, so that an undo brings them back with their causes. */
export class RowMemory {
  private readonly removedFrom = memoize<number, Map<string, Case>>(() => new Map());
  private documents?: ReadonlySet<string>;

  /** A report with only the first errors lacks the other documents' texts, so it gets no rows there. */
  limitTo(partial: Evaluation | undefined): void {
    const cases = partial?.systems.flatMap((system) => system.cases ?? []);
    this.documents = cases && new Set(cases.map(({ documentId }) => documentId));
  }

  /** `evaluation` is the report that the update is about to be applied to. */
  completed(update: ScoreUpdate, evaluation: Evaluation): ScoreUpdate {
    const systems = update.systems.map((change, index) => {
      const removed = this.removedFrom(index);
      const { cases = [] } = evaluation.systems[index];
      replacedBy(change, cases).forEach((at) => removed.set(contentOf(cases[at]), cases[at]));
      const added = change.added
        .filter(({ documentId }) => this.documents?.has(documentId) ?? true)
        .map((item) => removed.get(contentOf(item)) ?? item);
      return { ...change, added };
    });
    return { ...update, systems };
  }
}

/** Returns the update that gives another report these scores, and leaves its cases alone. */
export function withoutCases({ gold, corrected, systems }: Evaluation): ScoreUpdate {
  return {
    goldMentions: gold.mentions,
    correctionCount: corrected?.count ?? 0,
    systems: systems.map(({ mentions, measures, outcomes }) => {
      return { mentions, measures, outcomes, removed: [], added: [] };
    }),
  };
}
