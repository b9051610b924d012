import type { Annotation } from '../annotations';
import type { GoldClasses } from '../classes';
import { addCount, PairCounts } from './pairCounts';

/** Counts the classes that the gold gives its concepts, by which a system's classes are inferred. */
export class ConceptClasses {
  private readonly byConcept = new PairCounts<string>();
  private readonly names = new Map<string, number>();

  get current(): GoldClasses {
    return { names: [...this.names.keys()], ofConcept: (id) => this.byConcept.valuesOf(id) };
  }

  /** Exchanges some gold mentions. Returns the classes as they were, and what has changed. */
  exchange(before: Annotation[], after: Annotation[]) {
    const { names, ofConcept } = this.current;
    const touched = new Set(before.concat(after).flatMap(({ ids }) => ids));
    const old = new Map(Array.from(touched, (id) => [id, ofConcept(id)]));
    const concepts = new Set<string>();
    let haveNamesChanged = false;
    for (const [annotations, sign] of [[after, 1] as const, [before, -1] as const]) {
      for (const { ids, mention } of annotations) {
        const { className = '' } = mention;
        haveNamesChanged = addCount(this.names, className, sign) || haveNamesChanged;
        ids.forEach((id) => this.byConcept.add(id, className, sign) && concepts.add(id));
      }
    }
    const earlier: GoldClasses = { names, ofConcept: (id) => old.get(id) ?? ofConcept(id) };
    return { earlier, concepts, haveNamesChanged };
  }
}
