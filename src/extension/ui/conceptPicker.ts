import type * as vscode from 'vscode';
import type { Concept } from '../../kb/concept';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { searchConcepts } from '../../kb/search';
import { explainHit, type Searchable } from '../../kb/searchHit';
import { shorten } from '../../util/strings';
import { inertLabel } from './messages';
import { showRankedPick } from './rankedPick';

const MAX_HITS = 50;
const MAX_DEFINITION_LENGTH = 300;
const MAX_PARENTS = 2;

export interface ConceptRow extends vscode.QuickPickItem {
  concept: Concept;
}

export interface ConceptPickerOptions<Row extends vscode.QuickPickItem> {
  title: string;
  /** The initial search text. */
  value?: string;
  /** Shown while the box is empty. */
  initialRows?: (Row | ConceptRow)[];
  /** Always shown, after all others. */
  extraRows?: Row[];
}

/** Lets the user search the knowledge base. Returns a concept's row, or one of the caller's. */
export function pickConcept<Row extends vscode.QuickPickItem = never>(
  vocabulary: Searchable,
  { title, value, initialRows = [], extraRows = [] }: ConceptPickerOptions<Row>,
): Promise<Row | ConceptRow | undefined> {
  // This row comes first, so that Enter after a search without hits does not accept an extra row.
  const nothing = { label: '$(info) No concept matches', isNotice: true };
  const rowsOfSearch = (text: string) => {
    const rows = searchConcepts(vocabulary, text, MAX_HITS).map((hit) =>
      conceptRow(vocabulary.knowledgeBase, hit.concept, explainHit(hit)),
    );
    return rows.length > 0 ? rows : [nothing];
  };
  const picked = showRankedPick<Row | ConceptRow | typeof nothing>({
    title: inertLabel(title),
    placeholder: 'Search by name, synonym, id or URL',
    value,
    rowsFor: (text) => [...(text.trim() === '' ? initialRows : rowsOfSearch(text)), ...extraRows],
    canAccept: (row) => !('isNotice' in row),
  });
  return picked as Promise<Row | ConceptRow | undefined>;
}

/** A concept's name, id, parents and definition. `remark` says why it is listed. */
export function conceptRow(
  knowledgeBase: KnowledgeBase,
  concept: Concept,
  remark?: string,
): ConceptRow {
  const { id, name, definition, className } = concept;
  const parents = concept.parents
    .slice(0, MAX_PARENTS)
    .map((parent) => knowledgeBase.get(parent)?.name || parent);
  const place = parents.length > 0 ? `under ${parents.join(', ')}` : className;
  return {
    label: inertLabel(name || id),
    description: inertLabel([remark, id, place].filter(Boolean).join(' · ')),
    detail: definition && inertLabel(shorten(definition, MAX_DEFINITION_LENGTH)),
    concept,
  };
}
