import { combineIds, findCollisions } from './collisions';
import { isUsable, type Concept } from './concept';
import type { KnowledgeBase } from './knowledgeBase';
import { AMBIGUOUS_DISTANCE, SPLIT_URL } from './readers/semixConcepts';

interface Stub {
  URL: string;
  Name: string;
  ID: number;
}

/** A concept as semix writes it. */
export interface ConceptJson extends Stub {
  Edges: { P: Stub; O: Stub; L: number }[];
  Ambiguous: boolean;
}

/**
 * Converts concepts to semix's JSON. `numberOf` returns the numeric id for a concept or predicate.
 */
export class ConceptWriter {
  private readonly concepts: Concept[];

  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    private readonly numberOf: (id: string) => number,
  ) {
    const { size, conceptAt, graph } = knowledgeBase;
    this.concepts = Array.from({ length: size }, (_, index) => conceptAt(index));
    // Numbers all ids up front, so that the numbers do not depend on which concepts are requested.
    [...this.concepts.map(({ id }) => id), ...graph.predicates].forEach((id) => numberOf(id));
  }

  concept(index: number): ConceptJson {
    const { graph } = this.knowledgeBase;
    const Edges = graph.edgesFrom(index).map(({ predicate, target }) => ({
      P: this.stub(predicate, graph.labelOf(predicate)),
      O: this.stubAt(target),
      L: 0,
    }));
    return { ...this.stubAt(index), Edges, Ambiguous: false };
  }

  /** The concepts that are not obsolete. */
  *current(): Generator<ConceptJson> {
    for (const [index, { obsolete }] of this.concepts.entries()) {
      if (!obsolete) {
        yield this.concept(index);
      }
    }
  }

  /** One of semix's ambiguous concepts for each label that is shared or is marked as ambiguous. */
  *ambiguous(): Generator<ConceptJson> {
    for (const { members, labels } of findCollisions(this.concepts, this.concepts.keys())) {
      yield this.split(labels[0].text, members, 0);
    }
    for (const [index, concept] of this.concepts.entries()) {
      for (const { text, ambiguous, withheld } of isUsable(concept) ? concept.labels : []) {
        if (ambiguous && !withheld) {
          yield this.split(text, [index], AMBIGUOUS_DISTANCE);
        }
      }
    }
  }

  private split(label: string, members: number[], L: number): ConceptJson {
    const ids = members.map((member) => this.concepts[member].id);
    const id = combineIds('split', ids, (taken) => this.knowledgeBase.get(taken) !== undefined);
    const Edges = members.map((member) => ({ P: this.stub(SPLIT_URL), O: this.stubAt(member), L }));
    return { ...this.stub(id, label), Edges, Ambiguous: true };
  }

  private stubAt(index: number): Stub {
    return this.stub(this.concepts[index].id, this.concepts[index].name);
  }

  private stub(URL: string, Name = ''): Stub {
    return { URL, Name, ID: this.numberOf(URL) };
  }
}
