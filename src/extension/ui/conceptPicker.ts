import * as vscode from 'vscode';
import type { Concept } from '../../kb/concept';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { searchAsTyped } from '../../kb/searchAsTyped';
import { explainHit, HIT_KINDS, type Searchable, type SearchHit } from '../../kb/searchHit';
import { keyOf } from '../../text/words';
import { shorten } from '../../util/strings';
import { inertLabel } from './messages';
import { showRankedPick } from './rankedPick';
import {
  ServiceSearch,
  type Choosable,
  type SearchableServices,
  type ServiceHit,
  type ServiceResult,
} from './serviceSearch';

const MAX_DEFINITION_LENGTH = 300;
const MAX_PARENTS = 2;
/** Any more would push a service's rows out of sight. */
const ROWS_BEFORE_SERVICES = 5;
const ROW_KEYS =
  process.platform === 'darwin'
    ? ' · ⌘2 takes row 2 · ⌃⌥A several'
    : ' · Alt+2 takes row 2 · Alt+A several';

export interface ConceptRow extends vscode.QuickPickItem, Choosable {
  page?: string;
  /** It was taken with Alt+A, as one of several. */
  isAdded?: boolean;
}

/** A row that is no answer. Accepting it closes the list only if it has a command. */
interface Notice extends vscode.QuickPickItem {
  isNotice: true;
  command?: string;
}

const NOTHING: Notice = { label: '$(info) No concept matches', isNotice: true };

export interface ConceptPickerOptions<Row extends vscode.QuickPickItem> {
  title: string;
  /** The initial search text. */
  value?: string;
  /** These are searched too. The caller saves a concept that is chosen from one. */
  services?: SearchableServices;
  /** What the services are asked for while the box is empty. */
  words?: string;
  /** Shown while the box is empty. */
  initialRows?: (Row | ConceptRow)[];
  /** Always shown, after all others. */
  extraRows?: Row[];
  /** Lets Alt+A take a concept as one of several, and Alt with a digit take a row. */
  canAdd?: boolean;
}

/** Lets the user search the knowledge base. Returns a concept's row, or one of the caller's. */
export async function pickConcept<Row extends vscode.QuickPickItem = never>(
  vocabulary: Searchable,
  options: ConceptPickerOptions<Row>,
): Promise<Row | ConceptRow | undefined> {
  const { title, value, words = '', services, initialRows = [], extraRows = [] } = options;
  const { canAdd } = options;
  const answered = new vscode.EventEmitter<void>();
  const search = new ServiceSearch(services, vocabulary.knowledgeBase, () => answered.fire());
  const rowsFor = (text: string) => {
    const isTyped = text.trim() !== '';
    search.follow(isTyped ? text : words);
    const local = isTyped ? rowsOfSearch(vocabulary, text) : initialRows;
    const rows = withServiceRows(vocabulary.knowledgeBase, local, search.results);
    // This row comes first, so that Enter after a search without hits does not accept an extra row.
    const isFruitless = rows.length === 0 && (isTyped || search.results.length > 0);
    return [...(isFruitless ? [NOTHING] : rows), ...extraRows];
  };
  const picked = await showRankedPick<Row | ConceptRow | Notice>({
    title: inertLabel(title),
    placeholder: 'Search by name, synonym, id or URL' + (canAdd ? ROW_KEYS : ''),
    hasRowKeys: canAdd,
    onAdd: (row) => ('concept' in row ? { ...row, isAdded: true } : undefined),
    value,
    rowsFor,
    onDidChangeRows: answered.event,
    keyOf: (row) => ('concept' in row ? row.concept.id : row.label),
    canAccept: (row) => !('isNotice' in row) || row.command !== undefined,
    onButton: (row) => 'page' in row && openPage(row.page),
  }).finally(() => {
    search.dispose();
    answered.dispose();
  });
  if (picked && 'isNotice' in picked) {
    void vscode.commands.executeCommand(picked.command ?? '');
    return undefined;
  }
  return picked;
}

function rowsOfSearch(vocabulary: Searchable, text: string): ConceptRow[] {
  const { knowledgeBase } = vocabulary;
  const { uncompiled } = knowledgeBase;
  const key = keyOf(text);
  const added = [...uncompiled.values()]
    .filter((concept) => concept !== undefined)
    .filter(({ id, name }) => id === text.trim() || (key !== '' && keyOf(name).includes(key)))
    .map((concept): SearchHit => ({ concept, kind: 'name' }));
  const compiled = searchAsTyped(vocabulary, text).filter(
    ({ concept }) => !uncompiled.has(concept.id),
  );
  const isExact = ({ kind }: SearchHit) => HIT_KINDS.indexOf(kind) < HIT_KINDS.indexOf('prefix');
  return [...compiled.filter(isExact), ...added, ...compiled.filter((hit) => !isExact(hit))].map(
    (hit) => conceptRow(knowledgeBase, hit.concept, explainHit(hit)),
  );
}

/** Puts the services' rows after the best local ones, which therefore never move. */
function withServiceRows<Row extends vscode.QuickPickItem>(
  knowledgeBase: KnowledgeBase,
  local: (Row | ConceptRow)[],
  results: ServiceResult[],
): (Row | ConceptRow | Notice)[] {
  const best = local.slice(0, ROWS_BEFORE_SERVICES);
  const shown = new Set(best.flatMap((row) => ('concept' in row ? row.concept.id : [])));
  const isNew = ({ concept }: Choosable) => !shown.has(concept.id) && shown.add(concept.id);
  const remote = results.flatMap((result) => [
    ...result.hits.filter(isNew).map((hit) => serviceRow(knowledgeBase, hit, result.host)),
    ...noticesOf(result),
  ]);
  const rest = local.slice(best.length).filter((row) => !('concept' in row) || isNew(row));
  return [...best, ...remote, ...rest];
}

function serviceRow(knowledgeBase: KnowledgeBase, hit: ServiceHit, host: string): ConceptRow {
  const { concept, unsaved, kind, page } = hit;
  const description = [concept.id, kind ?? concept.className, host].filter(Boolean).join(' · ');
  return {
    ...conceptRow(knowledgeBase, concept),
    description: inertLabel(description),
    unsaved,
    page,
    buttons: page
      ? [{ iconPath: new vscode.ThemeIcon('link-external'), tooltip: 'Open Page' }]
      : [],
  };
}

function noticesOf({ host, state }: ServiceResult): Notice[] {
  const name = inertLabel(host);
  const notices = {
    done: [],
    searching: [{ label: `$(loading~spin) Searching ${name}…` }],
    failed: [{ label: `$(warning) ${name} cannot be searched now` }],
    unconsented: [
      {
        label: `$(shield) Search ${name} too…`,
        description: 'needs your consent',
        command: 'referent.trust',
      },
    ],
  };
  return notices[state].map((notice) => ({ ...notice, isNotice: true }));
}

function openPage(page: string | undefined): void {
  void (page && vscode.env.openExternal(vscode.Uri.parse(page)));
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
