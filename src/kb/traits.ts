import { createConcept, type Concept } from './concept';
import type { ConceptTable } from './conceptTable';
import { IS_A, nameKey, type Predicate } from './predicates';
import type { Schema } from './schema';
import { TextList } from './textList';

/** Adds the predicates of a concept's edges to `used`. */
export function notePredicates({ parents, relations }: Concept, used: Set<string>): void {
  if (parents.length > 0) {
    used.add(IS_A);
  }
  relations?.forEach(({ predicate }) => used.add(predicate));
}

/**
 * Removes ignored edges and reverses inverted ones, for any format. Returns the remaining
 * predicates with their symmetric and transitive traits, which the graph applies in that order.
 */
export function applyEdgeTraits(
  concepts: ConceptTable,
  used: Iterable<string>,
  schema: Schema,
): Predicate[] {
  const predicates: Predicate[] = [];
  const taken = new Set<string>();
  /** For each inverted predicate, the source and the target of each edge in turn. */
  const inverted = new Map<string, TextList>();
  for (const id of [...used].sort()) {
    const names = schema.namesOf(id);
    // Ignoring skos:broader has already dropped its triples, and must not drop rdfs:subClassOf too.
    if (schema.has('ignore', id === IS_A ? [nameKey(IS_A)] : names)) {
      taken.add(id);
      continue;
    }
    if (schema.has('inverted', names)) {
      taken.add(id);
      inverted.set(id, new TextList());
    }
    const { label, symmetric = false, transitive = false } = schema.declarationOf(id);
    predicates.push({
      id,
      names,
      label,
      symmetric: schema.has('symmetric', names) || symmetric,
      transitive: schema.has('transitive', names) || transitive,
    });
  }
  if (taken.size > 0) {
    concepts.settle((concept) => takeEdges(concept, taken, inverted));
    inverted.forEach((ends, predicate) => addInverted(concepts, predicate, ends));
    concepts.settle();
  }
  return predicates;
}

/** Removes the edges of the `taken` predicates, and lists those that are to be inverted. */
function takeEdges(concept: Concept, taken: Set<string>, inverted: Map<string, TextList>): Concept {
  const parents = taken.has(IS_A) ? concept.parents.splice(0) : [];
  const edges = parents.map((target) => ({ predicate: IS_A, target }));
  for (const { predicate, target } of edges.concat(concept.relations ?? [])) {
    inverted.get(predicate)?.push(concept.id);
    inverted.get(predicate)?.push(target);
  }
  concept.relations &&= concept.relations.filter(({ predicate }) => !taken.has(predicate));
  return concept;
}

function addInverted(concepts: ConceptTable, predicate: string, ends: TextList): void {
  for (let end = 0; end < ends.count; end += 2) {
    const target = ends.textAt(end);
    const edge =
      predicate === IS_A ? { parents: [target] } : { relations: [{ predicate, target }] };
    // The concept may be defined in another file, in which case this placeholder is merged with it.
    concepts.add(createConcept(ends.textAt(end + 1), edge));
  }
  ends.discard();
}
