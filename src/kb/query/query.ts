import type { Span } from '../../text/span';

/** A name or an id, and where it stands in the query's text. */
export interface Term extends Span {
  text: string;
}

export interface Query {
  /** Asks for the mentions whose meaning is still open, instead of the linked ones. */
  ambiguous: boolean;
  /** How many edits away from its label a fuzzy suggestion may be. */
  maxDistance: number;
  /** The edges that count: those with these predicates or, if `negated`, with any other. */
  predicates: Term[];
  negated: boolean;
  concepts: Term[];
}

/** What could stand in the place of a term. */
export interface Correction {
  term: string;
  /** What tells it from the other corrections, such as a concept's name. */
  description?: string;
}

/** A query that cannot be read, or that names what the knowledge base cannot pin down. */
export class QueryError extends Error {
  /** Counted in characters, from 1. */
  readonly column: number;

  constructor(
    query: string,
    readonly span: Span,
    readonly reason: string,
    readonly corrections: Correction[] = [],
  ) {
    const column = Array.from(query.slice(0, span.start)).length + 1;
    super(`column ${column}: ${reason}`);
    this.column = column;
  }
}

/** A name as it must be written to be one term in any place. */
export function formatTerm(text: string): string {
  return /^[\p{L}\p{N}][^\s(),"\\]*$/u.test(text) ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** The query in its full form, without short cuts. */
export function formatQuery(query: Query): string {
  const { ambiguous, maxDistance, predicates, negated, concepts } = query;
  const list = (terms: Term[]) => terms.map(({ text }) => formatTerm(text)).join(', ');
  const excluding = predicates.length === 0 ? '*' : `!${list(predicates)}`;
  const edges = negated ? excluding : list(predicates);
  const isDirect = edges === '' && concepts.length > 0;
  const body = isDirect ? list(concepts) : `${edges}(${list(concepts)})`;
  return `?${ambiguous ? '*' : ''}${maxDistance || ''}(${body})`;
}
