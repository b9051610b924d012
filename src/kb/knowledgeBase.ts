import { memoize } from '../util/collections';
import type { Concept } from './concept';
import type { CurationSummary } from './curation/curate';
import { Graph, type CompiledGraph } from './graph';
import { lookUpId, type IdIndex } from './idIndex';
import type { ConceptLookup } from './idRules';
import { senseReader, type LabelIndex } from './labelIndex';
import type { Sense } from './sense';
import type { SourceSummary } from './source';
import { TextReader, type StoredTexts } from './stored';

export interface KnowledgeBaseSummary extends Omit<
  SourceSummary,
  'path' | 'format' | 'skipped' | 'leftOut'
> {
  sources: SourceSummary[];
}

/** Plain data, mostly typed arrays, so that it can leave a worker without being rebuilt. */
export interface CompiledKnowledgeBase {
  summary: KnowledgeBaseSummary;
  curation: CurationSummary;
  /** Each concept as JSON, parsed when it is first needed. */
  concepts: StoredTexts;
  /** The indexes of all concepts, in the order of their names. */
  byName: Uint32Array;
  ids: IdIndex;
  crossReferences: IdIndex;
  labels: LabelIndex;
  graph: CompiledGraph;
}

/** Concepts by id and by label. What it returns is shared, and must not be changed. */
export class KnowledgeBase implements ConceptLookup {
  readonly graph: Graph;
  /** Like `sensesOf`, but it remembers nothing. */
  readonly readSenses: (key: number) => Sense[];
  private readonly concepts: TextReader;

  constructor(readonly compiled: CompiledKnowledgeBase) {
    this.graph = new Graph(compiled.graph);
    this.concepts = new TextReader(compiled.concepts);
    this.readSenses = senseReader(compiled.labels);
  }

  /** How many concepts there are of every kind. Their indexes run from 0 to just below this. */
  get size(): number {
    return this.concepts.count;
  }

  get summary(): KnowledgeBaseSummary {
    return this.compiled.summary;
  }

  /** Like `conceptAt`, for those who pass over many concepts and must not keep them in memory. */
  readConcept(index: number): Concept {
    return JSON.parse(this.concepts.textAt(index)) as Concept;
  }

  readonly conceptAt = memoize((index: number) => this.readConcept(index));

  readonly sensesOf = memoize((key: number) => this.readSenses(key));

  /** The indexes of the concepts that have this text somewhere, and perhaps a few more. */
  conceptsHolding(text: string): number[] {
    return this.concepts.holding(JSON.stringify(text).slice(1, -1));
  }

  /** Picks them from the order that was compiled, as sorting a flat knowledge base takes seconds. */
  sortedByName(indexes: readonly number[]): Uint32Array {
    const isWanted = new Uint8Array(this.size);
    indexes.forEach((index) => (isWanted[index] = 1));
    return this.compiled.byName.filter((index) => isWanted[index] === 1);
  }

  /** The index of the concept that has this id, obsolete or not. */
  readonly indexOf = memoize((id: string) => lookUpId(this.compiled.ids, id, this.conceptAt));

  /** The concept that has this id, obsolete or not. */
  get(id: string): Concept | undefined {
    const index = this.indexOf(id);
    return index === undefined ? undefined : this.conceptAt(index);
  }

  find(id: string): Concept | undefined {
    let concept = this.get(id);
    const seen = new Set<string>();
    // A term that was split has several heirs, and none of them stands for it.
    while (concept?.obsolete && concept.replacedBy.length === 1 && !seen.has(concept.id)) {
      seen.add(concept.id);
      concept = this.get(concept.replacedBy[0]) ?? concept;
    }
    return concept;
  }
}
