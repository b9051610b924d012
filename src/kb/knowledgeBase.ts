import { memoize } from '../util/collections';
import { Branches, hasBranches, type BranchSettings } from './branches';
import { sortNameOf, type Concept } from './concept';
import type { CurationSummary } from './curation/curate';
import { ExactMatches } from './exactMatches';
import { Graph, type CompiledGraph } from './graph';
import { lookUpId, type IdIndex } from './idIndex';
import type { ConceptLookup } from './idRules';
import { SenseReader, type LabelIndex } from './labelIndex';
import type { Sense } from './sense';
import type { SourceSummary } from './source';
import { TextReader, type StoredTexts } from './stored';

/** Reading one concept takes about as long as going through so many places of `byName`. */
const SCANNED_FOR_ONE_READ = 5000;

interface KnowledgeBaseSummary extends Omit<
  SourceSummary,
  'path' | 'format' | 'skipped' | 'leftOut'
> {
  sources: SourceSummary[];
}

/** Plain data, mostly typed arrays, so that it can be cached and sent between threads as it is. */
export interface CompiledKnowledgeBase {
  summary: KnowledgeBaseSummary;
  curation: CurationSummary;
  /** Each concept as JSON, parsed when it is first needed. */
  concepts: StoredTexts;
  /** For each source, the number of concepts that it and the sources before it have added. */
  sourceEnds: number[];
  /** The indexes of all concepts, sorted by name. */
  byName: Uint32Array;
  ids: IdIndex;
  crossReferences: IdIndex;
  /** The groups of ids that mappings make the same. The first id stands for its group. */
  exactMatches?: string[][];
  labels: LabelIndex;
  graph: CompiledGraph;
}

/**
 * Looks up concepts by id and by label. Results are cached and shared, so they must not be
 * modified.
 */
export class KnowledgeBase implements ConceptLookup {
  readonly graph: Graph;
  /** Undefined if everything is suggested. */
  readonly branches?: Branches;
  /** Like `sensesOf`, but without caching, and in all branches. */
  readonly readSenses: (key: number) => Sense[];
  /**
   * By id, the concepts that the editor has added since this was compiled, or undefined for those
   * that it has removed. Only `get` and `find` know of them.
   */
  uncompiled: ReadonlyMap<string, Concept | undefined> = new Map();
  private readonly concepts: TextReader;
  private readonly exactMatches: ExactMatches;

  constructor(
    readonly compiled: CompiledKnowledgeBase,
    sources: BranchSettings = [],
  ) {
    this.graph = new Graph(compiled.graph);
    this.concepts = new TextReader(compiled.concepts);
    this.exactMatches = new ExactMatches(compiled.exactMatches ?? [], compiled.ids.prefixes);
    const senses = new SenseReader(compiled.labels);
    this.readSenses = (key) => senses.sensesOf(key);
    this.branches = hasBranches(sources)
      ? new Branches(new KnowledgeBase(compiled), sources)
      : undefined;
  }

  /** The number of concepts, including obsolete ones. Concept indexes run from 0 to `size - 1`. */
  get size(): number {
    return this.concepts.count;
  }

  get summary(): KnowledgeBaseSummary {
    return this.compiled.summary;
  }

  /** Like `conceptAt`, but without caching, for callers that scan many concepts. */
  readConcept(index: number): Concept {
    return JSON.parse(this.concepts.textAt(index)) as Concept;
  }

  readonly conceptAt = memoize((index: number): Concept => {
    const concept = this.readConcept(index);
    const className = this.branches?.classOf(index);
    return className === undefined ? concept : { ...concept, className };
  });

  /** The senses of a key that lie in the suggested branches. */
  readonly sensesOf = memoize((key: number) => {
    const { branches } = this;
    const senses = this.readSenses(key);
    return branches ? senses.filter(({ concept }) => branches.includes(concept)) : senses;
  });

  /** The place in `summary.sources` of the first source that has the concept. */
  sourceOf(index: number): number {
    return this.compiled.sourceEnds.filter((end) => end <= index).length;
  }

  /**
   * The indexes of the concepts whose JSON contains the text. The caller must check where it
   * occurs.
   */
  conceptsContaining(text: string): number[] {
    return this.concepts.containing(JSON.stringify(text).slice(1, -1));
  }

  /**
   * Sorts distinct concepts. Many are filtered from the precompiled order, since sorting a large flat
   * list would take seconds.
   */
  sortedByName(indexes: readonly number[]): number[] {
    if (indexes.length < this.size / SCANNED_FOR_ONE_READ) {
      return indexes
        .map((index) => ({ index, name: Buffer.from(sortNameOf(this.conceptAt(index))) }))
        .sort((a, b) => Buffer.compare(a.name, b.name) || a.index - b.index)
        .map(({ index }) => index);
    }
    const { byName } = this.compiled;
    const isWanted = new Uint8Array(this.size);
    indexes.forEach((index) => (isWanted[index] = 1));
    const sorted: number[] = [];
    for (let place = 0; place < byName.length; place++) {
      if (isWanted[byName[place]] === 1) {
        sorted.push(byName[place]);
      }
    }
    return sorted;
  }

  /** The index of the concept that has this id, obsolete or not, or else of its exact match. */
  readonly indexOf = memoize((id: string) => {
    const lookUp = (each?: string) =>
      each === undefined ? undefined : lookUpId(this.compiled.ids, each, this.conceptAt);
    return lookUp(id) ?? lookUp(this.exactMatches.ofUnknownId(id));
  });

  representativeOf(id: string): string | undefined {
    const own = this.find(id)?.id;
    return own === undefined
      ? this.exactMatches.ofUnknownId(id)
      : (this.exactMatches.ofConcept(own) ?? own);
  }

  /** The concept that has this id, obsolete or not. */
  get(id: string): Concept | undefined {
    const index = this.uncompiled.has(id) ? undefined : this.indexOf(id);
    const concept = index === undefined ? undefined : this.conceptAt(index);
    const ownId = concept?.id ?? id;
    return this.uncompiled.has(ownId) ? this.uncompiled.get(ownId) : concept;
  }

  find(id: string): Concept | undefined {
    let concept = this.get(id);
    const seen = new Set<string>();
    // A term that was split has several replacements, so it is not resolved to any of them.
    while (concept?.obsolete && concept.replacedBy.length === 1 && !seen.has(concept.id)) {
      seen.add(concept.id);
      concept = this.get(concept.replacedBy[0]) ?? concept;
    }
    return concept;
  }
}
