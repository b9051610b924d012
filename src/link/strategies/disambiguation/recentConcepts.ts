import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { memoize, memoizeWeakly } from '../../../util/collections';
import type { RuleMemory } from '../rules/values';
import { evidenceConcepts } from './evidence';
import type { Context } from './strategy';

const DEFAULT_CAPACITY = 10;

/** The targets of a concept's edges in the transitive closure. */
export const edgeTargetsIn = memoizeWeakly(({ graph }: KnowledgeBase) =>
  memoize((concept: number) => graph.edgesFrom(concept).map(({ target }) => target)),
);

/**
 * A sliding window of the concepts that were linked before a position. semix calls this its memory.
 */
export class RecentConcepts implements RuleMemory {
  readonly entries: number[] = [];
  readonly counts = new Map<number, number>();
  readonly extendedCounts = new Map<number, number>();
  private position = 0;

  constructor(
    private readonly context: Context,
    readonly capacity = DEFAULT_CAPACITY,
  ) {}

  /** Adds the current links of the drafts before `position`, and evicts the oldest entries. */
  advanceTo(position: number): void {
    const { work, knowledgeBase } = this.context;
    for (; this.position < position; this.position++) {
      for (const concept of evidenceConcepts(work.drafts[this.position], knowledgeBase)) {
        this.entries.push(concept);
        this.count(concept, 1);
      }
      for (const forgotten of this.entries.splice(0, this.entries.length - this.capacity)) {
        this.count(forgotten, -1);
      }
    }
  }

  private count(concept: number, change: number): void {
    add(this.counts, concept, change);
    for (const reached of [concept, ...edgeTargetsIn(this.context.knowledgeBase)(concept)]) {
      add(this.extendedCounts, reached, change);
    }
  }
}

function add(counts: Map<number, number>, concept: number, change: number): void {
  const count = (counts.get(concept) ?? 0) + change;
  if (count === 0) {
    counts.delete(concept);
  } else {
    counts.set(concept, count);
  }
}
