import { memoize } from '../util/collections';
import { InputError } from '../util/problems';
import type { Concept } from './concept';
import type { Graph } from './graph';
import type { SourceSettings } from './settings';

/** The branches of each knowledge base, in the order in which they were compiled. */
export type BranchSettings = readonly Pick<SourceSettings, 'path' | 'class' | 'only' | 'except'>[];

interface Hierarchy {
  graph: Graph;
  find(id: string): Concept | undefined;
  indexOf(id: string): number | undefined;
  conceptAt(index: number): Concept;
  sourceOf(index: number): number;
}

export function hasBranches(sources: BranchSettings): boolean {
  return sources.some(({ only, except = [] }) => only !== undefined || except.length > 0);
}

/**
 * The concepts that `only` and `except` leave. A branch is a concept with everything under it.
 * `except` wins over `only`, unless the branch of `only` lies inside the one that is left out.
 */
export class Branches {
  private readonly only: number[];
  private readonly except: number[];

  /** Throws for an id that no knowledge base has, since a typo would change what is suggested. */
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly sources: BranchSettings,
  ) {
    const rootsOf = (key: 'only' | 'except') =>
      sources.flatMap((source) => (source[key] ?? []).map((id) => this.rootOf(id, key, source)));
    this.only = rootsOf('only');
    this.except = rootsOf('except');
  }

  /** Whether `except` names this very concept. */
  isExcepted(index: number): boolean {
    return this.except.includes(index);
  }

  private rootOf(id: string, key: string, { path }: BranchSettings[number]): number {
    const root = this.currentIndexOf(id);
    if (root === undefined) {
      throw new InputError(path, undefined, `there is no concept ${id}, which "${key}" names`);
    }
    return root;
  }

  private currentIndexOf(id: string): number | undefined {
    const concept = this.hierarchy.find(id);
    return concept && this.hierarchy.indexOf(concept.id);
  }

  /** Whether `only` limits every knowledge base, so that nothing else can be meant. */
  private get isClosed(): boolean {
    return this.sources.every(({ only }) => only !== undefined);
  }

  /** Whether a mention with this link belongs to the branches. One without a concept lies in none. */
  includesLink(ids: readonly string[]): boolean {
    return ids.length > 0 ? ids.some(this.includesId) : !this.isClosed;
  }

  /** An id that no knowledge base has lies in no branch. */
  readonly includesId = memoize((id: string): boolean => {
    const index = this.currentIndexOf(id);
    return index === undefined ? !this.isClosed : this.includes(index);
  });

  readonly includes = memoize((index: number): boolean => {
    const { members } = this.hierarchy.conceptAt(index);
    return members ? members.some(this.includesId) : this.liesInside(index);
  });

  /** The class of the first entry whose `only` holds the concept, as one file can have several entries. */
  classOf(index: number): string | undefined {
    const classed = this.sources.filter((source) => source.only && source.class !== undefined);
    const above = classed.length > 0 ? this.hierarchy.graph.withAncestors(index) : new Set();
    return classed.find(({ only }) => only?.some((id) => above.has(this.currentIndexOf(id))))
      ?.class;
  }

  private liesInside(index: number): boolean {
    const above = this.hierarchy.graph.withAncestors(index);
    const allowing = this.only.filter((root) => above.has(root));
    const barring = this.except.filter((root) => above.has(root));
    if (barring.length > 0) {
      return allowing.some((root) => barring.every((barred) => this.isBelow(root, barred)));
    }
    return allowing.length > 0 || !this.sources.at(this.hierarchy.sourceOf(index))?.only;
  }

  private isBelow(lower: number, upper: number): boolean {
    const { graph } = this.hierarchy;
    return graph.withAncestors(lower).has(upper) && !graph.withAncestors(upper).has(lower);
  }
}
