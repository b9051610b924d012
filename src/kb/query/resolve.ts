import { editDistance } from '../../text/distance';
import { compareText, shorten } from '../../util/strings';
import type { Concept } from '../concept';
import type { KnowledgeBase } from '../knowledgeBase';
import { exactConcepts, searchConcepts } from '../search';
import type { Searchable, SearchHit } from '../searchHit';
import { parseQuery } from './parse';
import { QueryError, type Correction, type Query, type Term } from './query';

const MAX_CORRECTIONS = 8;

/** A query whose names have been looked up. */
export interface ResolvedQuery {
  query: Query;
  concepts: Concept[];
  /** The ids of the query's predicates. */
  predicates: Set<string>;
}

/**
 * Parses and resolves a query. Throws a `QueryError` for bad syntax or an unknown or ambiguous
 * name.
 */
export function resolveQuery(vocabulary: Searchable, text: string): ResolvedQuery {
  const query = parseQuery(text);
  const predicates = query.predicates.flatMap((term) =>
    resolvePredicate(vocabulary.knowledgeBase, text, term),
  );
  const concepts = query.concepts.flatMap((term) => resolveConcept(vocabulary, text, term));
  return { query, concepts, predicates: new Set(predicates) };
}

function resolveConcept(vocabulary: Searchable, query: string, term: Term): Concept[] {
  const hits = exactConcepts(vocabulary, term.text);
  if (hits.length === 0) {
    const near = searchConcepts(vocabulary, term.text, MAX_CORRECTIONS).map(toCorrection);
    throw new QueryError(query, term, `no concept has the name or id "${term.text}"`, near);
  }
  const best = closest(hits, term.text);
  // The id of a term that was split stands for all of its replacements.
  if (best.length > 1 && best[0].kind !== 'replacement') {
    const reason = `"${term.text}" can mean ${hits.length} concepts`;
    throw new QueryError(query, term, reason, hits.slice(0, MAX_CORRECTIONS).map(toCorrection));
  }
  return best.map(({ concept }) => concept);
}

/**
 * Keeps the hits of the best kind, such as names over synonyms, preferring the exact spelling
 * typed.
 */
function closest(hits: SearchHit[], typed: string): SearchHit[] {
  const equals = hits.filter(({ kind }) => kind === hits[0].kind);
  const spelt = equals.filter(({ concept, label = concept.id }) => label === typed);
  return spelt.length > 0 ? spelt : equals;
}

function toCorrection({ concept: { id, name, definition } }: SearchHit): Correction {
  return { term: id, description: definition ? `${name}: ${shorten(definition)}` : name };
}

function resolvePredicate({ graph }: KnowledgeBase, query: string, term: Term): string[] {
  const predicates = graph.predicatesNamed(term.text);
  if (predicates.length === 0) {
    const distance = (name: string) => editDistance(name.toLowerCase(), term.text.toLowerCase());
    const near = graph.predicates
      .map((id) => graph.labelOf(id) ?? id)
      .sort((a, b) => distance(a) - distance(b) || compareText(a, b))
      .slice(0, MAX_CORRECTIONS)
      .map((name) => ({ term: name }));
    throw new QueryError(query, term, `there is no predicate "${term.text}"`, near);
  }
  return predicates;
}
