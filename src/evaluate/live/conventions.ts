// Follows what the whole corpora decide about comparing mentions, while the gold changes in parts.
import { canonicalId } from '../../kb/idRules';
import type { Linked } from '../../kb/idUses';
import { linkedIds } from '../../model/mention';
import { memoize } from '../../util/collections';
import type { Annotation } from '../annotations';
import type { GoldClasses } from '../classes';
import { classCountsOf, documentsOf, type Corpus } from '../corpus';
import { conventionsOf, type Conventions, type ScoringOptions } from '../prepare';
import { addCount, PairCounts } from './pairCounts';
import type { Sign } from './totals';

export interface CurrentConventions extends Conventions {
  /** Makes an id canonical. */
  formOf: (id: string) => string;
}

/** Counts the ids and classes of the gold and one system, from which the conventions follow. */
export class Usage {
  private readonly links = new PairCounts<string | undefined>();
  private readonly goldClasses = new Map<string, number>();

  constructor(
    gold: Corpus,
    private readonly system: Corpus,
  ) {
    this.countGold(gold, 1);
    this.countLinks(system, 1);
  }

  /** The ids of both sides, as they are written. */
  get ids(): Iterable<string> {
    return this.links.keys();
  }

  /** Exchanges a part of the gold. Returns whether an id has gained or lost a class or its last use. */
  exchange(before: Corpus, after: Corpus): boolean {
    return [this.countGold(after, 1), this.countGold(before, -1)].includes(true);
  }

  /** With `sameRules`, only the conventions for classes are worked out again, which is much quicker. */
  conventions(options: ScoringOptions, sameRules?: CurrentConventions): CurrentConventions {
    const classes = [this.goldClasses, classCountsOf(this.system)];
    if (sameRules) {
      const { rules, formOf } = sameRules;
      return { ...conventionsOf([], classes, options), rules, formOf };
    }
    const conventions = conventionsOf(this.distinctLinks(), classes, options);
    const formOf = (id: string) => canonicalId(id, conventions.rules);
    return { ...conventions, formOf: memoize(formOf, { capacity: Infinity }) };
  }

  private *distinctLinks(): Iterable<Linked> {
    for (const id of this.links.keys()) {
      for (const className of this.links.valuesOf(id)) {
        yield { link: { kind: 'concepts', ids: [id] }, className };
      }
    }
  }

  private countGold(gold: Corpus, sign: Sign): boolean {
    classCountsOf(gold).forEach((count, name) => addCount(this.goldClasses, name, sign * count));
    return this.countLinks(gold, sign);
  }

  private countLinks(corpus: Corpus, sign: Sign): boolean {
    let hasTurned = false;
    for (const { mentions } of documentsOf(corpus)) {
      for (const mention of mentions) {
        for (const id of linkedIds(mention)) {
          hasTurned = this.links.add(id, mention.className, sign) || hasTurned;
        }
      }
    }
    return hasTurned;
  }
}

/** Returns the ids whose canonical form differs, and those that share a form with one of them. */
export function regroupedIds(ids: Iterable<string>, versions: CurrentConventions[]): Set<string> {
  const [before, after] = versions.map(({ formOf }) => formOf);
  const all = before === after ? [] : [...ids];
  const forms = new Set(
    all.filter((id) => before(id) !== after(id)).flatMap((id) => [before(id), after(id)]),
  );
  return new Set(forms.size > 0 ? all.filter((id) => forms.has(after(id))) : []);
}

export function haveSameClassRules(a: Conventions, b: Conventions): boolean {
  return (
    a.isComparable === b.isComparable &&
    a.respellings.size === b.respellings.size &&
    [...a.respellings].every(([name, usual]) => b.respellings.get(name) === usual)
  );
}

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
