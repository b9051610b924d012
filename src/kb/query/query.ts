import type { Span } from '../../text/span';

/** A name or an id, with its position in the query's text. */
export interface Term extends Span {
  text: string;
}

export interface Query {
  /** Selects unlinked mentions by their candidates, instead of linked mentions. */
  ambiguous: boolean;
  /** The greatest edit distance that a fuzzy suggestion may have from its label. */
  maxDistance: number;
  /** The predicates whose edges are followed. If `negated`, all other predicates are followed. */
  predicates: Term[];
  negated: boolean;
  concepts: Term[];
}

/** A suggested replacement for a term that could not be resolved. */
export interface Correction {
  term: string;
  /** Text that distinguishes the correction from the others, such as the concept's name. */
  description?: string;
}

/** A query with invalid syntax, or with a name that is unknown or ambiguous. */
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

/** Quotes a name if necessary, so that it parses as a single term anywhere in a query. */
export function formatTerm(text: string): string {
  return /^[\p{L}\p{N}][^\s(),"\\]*$/u.test(text) ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** Writes a query in the full `?(…)` form. */
export function formatQuery(query: Query): string {
  const { ambiguous, maxDistance, predicates, negated, concepts } = query;
  const list = (terms: Term[]) => terms.map(({ text }) => formatTerm(text)).join(', ');
  const excluding = predicates.length === 0 ? '*' : `!${list(predicates)}`;
  const edges = negated ? excluding : list(predicates);
  const isDirect = edges === '' && concepts.length > 0;
  const body = isDirect ? list(concepts) : `${edges}(${list(concepts)})`;
  return `?${ambiguous ? '*' : ''}${maxDistance || ''}(${body})`;
}
