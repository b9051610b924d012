import { createConcept, type Concept } from './concept';
import { IS_A, nameKey, type Predicate } from './predicates';
import type { Schema } from './schema';

/**
 * Removes ignored edges and reverses inverted ones, for any format. Returns the remaining
 * predicates with their symmetric and transitive traits, which the graph applies in that order.
 */
export function applyEdgeTraits(byId: Map<string, Concept>, schema: Schema): Predicate[] {
  const predicates: Predicate[] = [];
  for (const id of edgePredicates(byId.values())) {
    const names = schema.namesOf(id);
    // Ignoring skos:broader has already dropped its triples, and must not drop rdfs:subClassOf too.
    if (schema.has('ignore', id === IS_A ? [nameKey(IS_A)] : names)) {
      takeEdges(byId, id);
      continue;
    }
    if (schema.has('inverted', names)) {
      invert(byId, id);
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
  return predicates;
}

function edgePredicates(concepts: Iterable<Concept>): string[] {
  const ids = new Set<string>();
  for (const { parents, relations } of concepts) {
    if (parents.length > 0) {
      ids.add(IS_A);
    }
    relations?.forEach(({ predicate }) => ids.add(predicate));
  }
  return [...ids].sort();
}

/** Removes a predicate's edges, and returns them as [source, target] pairs. */
function takeEdges(byId: Map<string, Concept>, id: string): [string, string][] {
  return [...byId.values()].flatMap((concept) => {
    const { relations = [] } = concept;
    const own = relations.filter(({ predicate }) => predicate === id);
    if (own.length > 0) {
      concept.relations = relations.filter(({ predicate }) => predicate !== id);
    }
    const targets = id === IS_A ? concept.parents.splice(0) : own.map(({ target }) => target);
    return targets.map((target): [string, string] => [concept.id, target]);
  });
}

function invert(byId: Map<string, Concept>, predicate: string): void {
  for (const [source, target] of takeEdges(byId, predicate)) {
    // The target may be defined in another file, in which case this placeholder is merged with it.
    const concept = byId.get(target) ?? createConcept(target);
    byId.set(target, concept);
    if (predicate === IS_A) {
      concept.parents.push(source);
    } else {
      (concept.relations ??= []).push({ predicate, target: source });
    }
  }
}
