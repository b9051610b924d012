import * as v from 'valibot';
import { isDecided, linkedIds, type Mention } from '../../model/mention';
import { memoize } from '../../util/collections';
import type { Concept } from '../concept';
import type { KnowledgeBase } from '../knowledgeBase';
import type { Query } from './query';
import type { ResolvedQuery } from './resolve';

/** How a mention matches a query's concepts. */
export interface QueryMatch {
  /** The mention's linked concepts that the query covers, or its candidates if it is unlinked. */
  concepts: Concept[];
  ambiguous: boolean;
  distance: number;
}

const fuzzySchema = v.object({ referent: v.object({ distance: v.number() }) });

/** Returns a function that matches a mention's link, or else its candidates, against the query. */
export function queryMatcher(knowledgeBase: KnowledgeBase, resolved: ResolvedQuery) {
  const covered = coveredConcepts(knowledgeBase, resolved);
  const coveredConcept = memoize((id: string) => {
    const concept = knowledgeBase.find(id);
    return concept && covered.has(knowledgeBase.indexOf(concept.id)) ? concept : undefined;
  });
  return (mention: Mention): QueryMatch | undefined => {
    const ambiguous = mention.link === undefined;
    const ids = ambiguous ? mention.meanings.map(({ id }) => id) : linkedIds(mention);
    const concepts = ids.flatMap((id) => coveredConcept(id) ?? []);
    if (mention.status === 'REJECTED' || concepts.length === 0) {
      return undefined;
    }
    const distinct = [...new Map(concepts.map((concept) => [concept.id, concept])).values()];
    return { concepts: distinct, ambiguous, distance: distanceOf(mention) };
  };
}

/** Whether a match satisfies the query's `*` option and maximum edit distance. */
export function admits(query: Query, { ambiguous, distance }: QueryMatch): boolean {
  return ambiguous === query.ambiguous && distance <= query.maxDistance;
}

/** The edit distance of a fuzzy suggestion. A mention that a person has decided counts as exact. */
function distanceOf({ status, metadata }: Mention): number {
  return !isDecided({ status }) && v.is(fuzzySchema, metadata) ? metadata.referent.distance : 0;
}

/** The indexes of the named concepts, and of the concepts that reach them by a followed edge. */
function coveredConcepts(knowledgeBase: KnowledgeBase, resolved: ResolvedQuery) {
  const { query, concepts, predicates } = resolved;
  const named = concepts.flatMap(({ id }) => knowledgeBase.indexOf(id) ?? []);
  const covered = new Set<number | undefined>(named);
  for (const target of query.negated || predicates.size > 0 ? named : []) {
    for (const edge of knowledgeBase.graph.edgesTo(target)) {
      if (predicates.has(edge.predicate) !== query.negated) {
        covered.add(edge.source);
      }
    }
  }
  return covered;
}
