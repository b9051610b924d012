import { memoize } from '../text/collections';
import type { Concept } from './concept';
import type { CurationSummary } from './curation/curate';
import { Graph, type CompiledGraph } from './graph';
import { lookUpId, type IdIndex } from './idIndex';
import type { ConceptLookup } from './idRules';
import { sensesOfKey, type LabelIndex } from './labelIndex';
import { textAt, type PackedTexts } from './packed';
import type { SourceSummary } from './source';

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
  concepts: PackedTexts;
  ids: IdIndex;
  labels: LabelIndex;
  graph: CompiledGraph;
}

/** Concepts by id and by label. What it returns is shared, and must not be changed. */
export class KnowledgeBase implements ConceptLookup {
  readonly graph: Graph;

  constructor(readonly compiled: CompiledKnowledgeBase) {
    this.graph = new Graph(compiled.graph);
  }

  /** How many concepts there are of every kind. Their indexes run from 0 to just below this. */
  get size(): number {
    return this.compiled.concepts.starts.length - 1;
  }

  get summary(): KnowledgeBaseSummary {
    return this.compiled.summary;
  }

  readonly conceptAt = memoize(
    (index: number) => JSON.parse(textAt(this.compiled.concepts, index)) as Concept,
  );

  readonly sensesOf = memoize((key: number) => sensesOfKey(this.compiled.labels, key));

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
