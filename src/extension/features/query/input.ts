import * as vscode from 'vscode';
import { IS_A } from '../../../kb/predicates';
import { formatTerm, QueryError } from '../../../kb/query/query';
import { resolveQuery, type ResolvedQuery } from '../../../kb/query/resolve';
import type { Searchable } from '../../../kb/searchHit';
import { applyEdit } from '../../../text/edits';
import { conceptRow } from '../../ui/conceptPicker';
import { inertLabel } from '../../ui/messages';
import { showRankedPick } from '../../ui/rankedPick';

interface QueryRow extends vscode.QuickPickItem {
  /** Absent in a row that only shows a message. */
  query?: string;
}

/** Asks for a query, and checks it at every key stroke. The returned query is valid. */
export async function askForQuery(
  vocabulary: Searchable,
  recent: string[],
  start = '',
): Promise<string | undefined> {
  const row = await showRankedPick<QueryRow>({
    title: 'Query Mentions',
    value: start,
    placeholder: 'A name or id, “under NAME”, or a query such as ?(part_of(NAME))',
    rowsFor: (value) => [
      ...(value.trim() === '' ? [] : rowsOfTyped(vocabulary, value)),
      ...rowsOfRecent(vocabulary, recent, value.trim()),
    ],
    canAccept: ({ query }) => query !== undefined,
  });
  const query = row?.query?.trim();
  // A correction fixes one term, but the query may have another error.
  const isFaulty = query !== undefined && check(vocabulary, query) instanceof QueryError;
  return isFaulty ? askForQuery(vocabulary, recent, query) : query;
}

/** "mentions of planet and everything under it". */
export function describeQuery({ query, concepts }: ResolvedQuery): string {
  const names = concepts.map(({ id, name }) => name || id).join(', ') || 'nothing';
  const subject = `${query.ambiguous ? 'ambiguous mentions' : 'mentions'} of ${names}`;
  const predicates = query.predicates.map(({ text }) => text).join(', ');
  const it = concepts.length > 1 ? 'them' : 'it';
  if (query.negated) {
    const exception = predicates === '' ? '' : `, except by ${predicates}`;
    return `${subject} and everything related to ${it}${exception}`;
  }
  if (predicates === '') {
    return subject;
  }
  const relation = predicates === IS_A ? `under ${it}` : `related to ${it} by ${predicates}`;
  return `${subject} and everything ${relation}`;
}

function check(vocabulary: Searchable, query: string): ResolvedQuery | QueryError {
  try {
    return resolveQuery(vocabulary, query);
  } catch (error) {
    if (error instanceof QueryError) {
      return error;
    }
    throw error;
  }
}

function rowsOfTyped(vocabulary: Searchable, typed: string): QueryRow[] {
  const checked = check(vocabulary, typed);
  if (!(checked instanceof QueryError)) {
    const label = `$(search) Find ${inertLabel(describeQuery(checked))}`;
    const description = inertLabel(checked.concepts.map(({ id }) => id).join(', '));
    return [{ label, description, query: typed }];
  }
  const { knowledgeBase } = vocabulary;
  const corrections = checked.corrections.map(({ term }): QueryRow => {
    const concept = knowledgeBase.get(term);
    const query = applyEdit(typed, { ...checked.span, text: formatTerm(term) });
    return {
      ...(concept ? conceptRow(knowledgeBase, concept) : { label: inertLabel(term) }),
      query,
    };
  });
  const label = `$(warning) Column ${checked.column}: ${inertLabel(checked.reason)}`;
  return [{ label }, ...corrections];
}

function rowsOfRecent(vocabulary: Searchable, recent: string[], typed: string): QueryRow[] {
  const rows = recent
    .filter((query) => query !== typed && query.toLowerCase().includes(typed.toLowerCase()))
    .flatMap((query): QueryRow[] => {
      const checked = check(vocabulary, query);
      const label = `$(history) ${inertLabel(query)}`;
      // The knowledge base may have lost a concept since the query was run.
      return checked instanceof QueryError
        ? []
        : [{ label, description: inertLabel(describeQuery(checked)), query }];
    });
  const heading = { label: 'recent', kind: vscode.QuickPickItemKind.Separator };
  return rows.length > 0 ? [heading, ...rows] : [];
}
