import { counted, shorten } from '../../util/strings';
import type { Row } from '../../io/table';
import type { ColumnRole } from '../settings';
import type { Column } from './tableColumn';
import {
  chooseId,
  chooseName,
  isNameOf,
  isOfSomethingElse,
  isSymbol,
  roleOfHeading,
} from './tableHeadings';

export interface Roles {
  roles: ColumnRole[];
  /** Warnings about columns that were guessed or ignored. */
  warnings: string[];
  rowIds?: Column;
}

/** The values of a status column that mark a concept as retired. */
export const RETIRED = /^(entry |symbol )?(obsolete|deprecated|withdrawn|retired|inactive)$/i;

const TITLES_SHOWN = 6;
const IF_WRONG = 'if that is wrong, change the headings or set "columns"';
/** brat's offsets, such as "Disease 0 4". */
const OFFSETS = /^\S+ \d+ \d+(;\d+ \d+)*$/;

/** A sentence terminator after a whole word, unlike the full stop in "Inc." or "E. coli". */
const SENTENCE_END = /\p{Ll}{3}[.!?]["”]?( |$)/u;
const RUNNING_TEXT = /^(\S+\s+){4}.*\p{Ll}{3}[.!?]$/su;

/**
 * Assigns roles by heading, guessing a missing id or name from the cells. Returns a message on
 * failure.
 */
export function rolesByHeading(columns: Column[]): Roles | string {
  const headed = (role?: ColumnRole) =>
    columns.filter(({ heading }) => heading !== '' && roleOfHeading(heading) === role);
  const [ids, names, unknown] = [headed('id'), headed('name'), headed(undefined)];
  const unheadedIds = columns.filter((column) => column.heading === '' && !column.isCounter);
  const id = chooseId(ids, names) ?? [...unknown, ...unheadedIds].find(({ holdsIds }) => holdsIds);
  if (!id) {
    return `none of ${titlesOf(columns)} is known to hold ids`;
  }
  const wordy = unknown.filter((column) => column !== id && holdsLabels(column, id));
  const described = headed('definition').filter((column) => column.holdsWords);
  const name =
    chooseName(names, id) ??
    wordy.at(0) ??
    (headed('synonyms').length > 0 ? undefined : described[0]);
  if (!name && headed('synonyms').length === 0) {
    return `none of ${titlesOf(columns)} holds names`;
  }
  if (name && name.shareOf(RUNNING_TEXT) > 0.5) {
    return `${name.title} holds running text such as "${shorten(name.values[0])}", and not names`;
  }
  const roles = columns.map((column) => roleAmong(column, id, name));
  const rowIds = ids.find((column) => column !== id && /^id$/i.test(column.heading));
  const unusedColumns = [...ids.filter((column) => mayBeId(column, id)), ...names, ...wordy].filter(
    (column) => roles[column.index] === 'ignore' && column !== rowIds && !isOfSomethingElse(column),
  );
  const guesses = [
    ...(ids.includes(id) ? [] : [`${id.title} is read as the id`]),
    ...(!name || names.includes(name) ? [] : [`${name.title} is read as the name`]),
  ];
  const warnings = guesses.length > 0 ? [`${guesses.join(' and ')}; ${IF_WRONG}`] : [];
  if (unusedColumns.length > 0) {
    const used = `the id is ${id.title}${name ? ` and the name ${name.title}` : ''}`;
    warnings.push(
      `${used}. Not read, though they may hold ids or labels: ${titlesOf(unusedColumns)}; ${IF_WRONG}`,
    );
  }
  return { roles, warnings, rowIds };
}

function roleAmong(column: Column, id: Column, name: Column | undefined): ColumnRole {
  if (column === id || column === name) {
    return column === id ? 'id' : 'name';
  }
  const role = roleOfHeading(column.heading);
  if (role === 'name') {
    const isOwn = isNameOf(column, id) || (name !== undefined && isNameOf(column, name));
    return isOwn ? 'synonyms' : 'ignore';
  }
  // In a gene table, "description" is the full name that the symbol abbreviates.
  if (role === 'definition' && name && isSymbol(name) && /description$/i.test(column.heading)) {
    return column.shareOf(/\.$/) > 0.5 ? role : 'synonyms';
  }
  // "Frequency" may as well hold "daily", and "population" "adults".
  if (role === 'prior' && column.shareOf(/^\d[\d\s.,'’e+-]*$/i) <= 0.5) {
    return 'ignore';
  }
  if (isStatusInWords(column)) {
    return 'obsolete';
  }
  return role === undefined || role === 'id' ? 'ignore' : role;
}

/** A status such as "Withdrawn" can be interpreted, whereas 1 or "true" could mean either state. */
function isStatusInWords(column: Column): boolean {
  const isFlag = column.shareOf(/^(.|yes|true)$/i) > 0;
  return /^status$/i.test(column.heading) && column.holdsWords && !isFlag;
}

function holdsLabels(column: Column, id: Column): boolean {
  const isTreeNumbers = column.shareOf(/^[A-Z]?\d+[.\dA-Z/|]*$/) > 0.5;
  return column.holdsWords && !isTreeNumbers && !column.holdsSentences && !column.isSharedAmong(id);
}

function mayBeId(column: Column, id: Column): boolean {
  return column.values.length > 0 && !column.isSharedAmong(id);
}

/**
 * Assigns roles from the cells alone, by default id, name and synonyms. Returns a message on
 * failure.
 */
export function rolesByContent(columns: Column[], rows: Row[]): Roles | string {
  const plainIds = columns.slice(0, 3).find(({ holdsIds }) => holdsIds);
  const id = plainIds ?? columns.at(0);
  const [name, third, ...rest] = columns.filter((column) => column !== id);
  const hasHeader = columns.some(({ heading }) => heading !== '');
  const lack = hasHeader
    ? `the headings ${titlesOf(columns)} are not known`
    : 'there is no known header';
  if (!id || !name || (!plainIds && isProse(id, rows))) {
    return 'this looks like running text or a list of words, with no column of ids';
  }
  const isWide = rest.length > 0;
  // Different concepts often share a name, so with clear ids only many repeats rule out a name
  // column.
  const repeats = plainIds && !isWide ? 10 : 2;
  const fault = (isWide ? [name, third, ...rest] : [name])
    .map((column) => whyNoLabels(column, id, repeats))
    .find((cause) => cause !== undefined);
  if (fault !== undefined) {
    return `${lack}, and of ${counted(columns.length, 'column')}, ${fault}`;
  }
  if (isWide && !endsInList(rows, third)) {
    return `${lack}, and ${counted(columns.length, 'column')} are too many to guess`;
  }
  const roles = columns.map((column): ColumnRole => {
    if (column === id) {
      return 'id';
    }
    if (column === name || (column === third && holdsLists(name))) {
      return holdsLists(column) ? 'synonyms' : 'name';
    }
    return isWide ? 'synonyms' : roleOfThird(column, id);
  });
  const isList = !third?.values.length || third.values.some((cell) => cell.includes('|'));
  const isUsual = plainIds?.index === 0 && isList && !isWide && !hasHeader;
  const warning = `${lack}, so the columns are read as ${roles.join(', ')}; ${IF_WRONG}`;
  return { roles, warnings: isUsual && !roles.includes('class') ? [] : [warning] };
}

function holdsLists(column: Column): boolean {
  return column.shareOf(/\|/) > 0.25;
}

function whyNoLabels(column: Column, id: Column, repeats: number): string | undefined {
  if (column.values.length === 0) {
    return undefined;
  }
  const example = `"${shorten(column.values[0])}"`;
  if (!column.holdsWords || column.shareOf(OFFSETS) > 0.1) {
    return `${column.title} holds codes or numbers such as ${example}, and not names`;
  }
  return column.isSharedAmong(id, repeats)
    ? `${column.title} repeats values such as ${example}, which are no names`
    : undefined;
}

function roleOfThird(column: Column, id: Column): ColumnRole {
  if (column.values.length > 0 && !column.holdsWords) {
    return 'ignore';
  }
  if (column.isSharedAmong(id, 3)) {
    return 'class';
  }
  return column.holdsSentences ? 'definition' : 'synonyms';
}

/**
 * Detects prose that was split at commas: its cells are long, missing, or contain sentence ends.
 */
function isProse(first: Column, rows: Row[]): boolean {
  const odd = rows.filter(({ cells, untrimmed = cells }) => {
    // The third cell may be a definition, so it is checked only if a space after the comma suggests
    // prose.
    const words = untrimmed.at(1)?.startsWith(' ') ? cells : cells.slice(0, 2);
    return cells.length < 2 || cells[0].includes(': ') || SENTENCE_END.test(words.join(', '));
  });
  return odd.length > 0.25 * rows.length || first.shareOf(/(\S+\s+){4}/) > 0.25;
}

/**
 * Whether the trailing columns are one synonym each: they have no gaps, and rows differ in length.
 */
function endsInList(rows: Row[], from: Column): boolean {
  const lists = rows.map(({ cells }) => cells.slice(from.index));
  const lengths = lists.map((cells) => cells.filter((cell) => cell !== '').length);
  const hasGap = lists.some((cells, row) => cells.slice(0, lengths[row]).includes(''));
  return !hasGap && (rows.length === 1 || new Set(lengths).size > 1);
}

function titlesOf(columns: Column[]): string {
  const titles = columns.slice(0, TITLES_SHOWN).map(({ title }) => shorten(title, 40));
  const more = columns.length - titles.length;
  return titles.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
