// Detects the columns of an IOB file from its first lines, because they have no fixed order.
import type { Input } from '../../io/input';
import { codePointsIn } from '../../util/strings';
import { mostCommon } from '../../io/table';
import { hasBareLinks, hasBareTags } from './bareTags';
import { holdsForMost, isWholeNumber } from './layout';
import { isBlank, parseTag } from './tags';

/** The index of each column. */
export interface IobColumns {
  word: number;
  tag: number;
  /** Set if tags lack B- and I-. Says whether they are classes or links. */
  bare?: 'classes' | 'links';
  link?: number;
  /** Whether links are written as tags, such as B-Q90. */
  hasTaggedLinks: boolean;
  /** The column of start offsets. End offsets are in the next column. */
  start?: number;
  /** A token's number in its sentence. */
  number?: number;
}

type Row = string[];

const COLUMNS = Array.from({ length: 16 }, (_, index) => index);

/** Values such as 0.98 and SpaceAfter=No, which are not links. */
const SCORE_OR_FEATURE = /^(0?\.\d+|1\.0+|SpaceAfter=.*|NoSpaceAfter)$/;

export const WORD_TITLE = /^(token|word)s?$/i;

/** In fewer rows than this, tags without a class, such as a lone B, could be a coincidence. */
const MIN_ROWS_WITHOUT_CLASS = 5;

/**
 * Returns undefined if the rows are not IOB. `isCertain` relaxes the tests, for a file that has a
 * document start marker.
 */
export function findIobColumns(
  rows: Row[],
  isCertain: boolean,
  side?: Input['side'],
): IobColumns | undefined {
  const { tagColumns, areBare } = findTagColumns(rows, isCertain);
  const last = tagColumns.at(-1);
  if (last === undefined) {
    return undefined;
  }
  const previous = tagColumns.at(-2) ?? last;
  const hasTaggedLinks = !areBare && previous !== last && holdsLinks(rows, last, previous);
  const isPrevious = hasTaggedLinks || holdsBetterTags(rows, previous, last, side);
  const tag = isPrevious ? previous : last;
  const start = COLUMNS.find((column) => hasOffsets(rows, column));
  const number = start !== 0 && tag > 1 && countsUp(rows) ? 0 : undefined;
  const taken = [tag, number, ...(start === undefined ? [] : [start, start + 1])];
  const free = COLUMNS.filter((column) => !taken.includes(column));
  const word = findWordColumn(
    rows,
    free.filter((column) => !tagColumns.includes(column)),
  );
  const others = free.filter((column) => column !== word);
  if (!holdsForMost(rows, (cells) => word < cells.length)) {
    return undefined;
  }
  // Lines of verse may start with "O" and "I", but vary in their number of words.
  if (tag === 0 && !isCertain && !haveOneWidth(rows)) {
    return undefined;
  }
  const untagged = others.filter((column) => !tagColumns.includes(column) || isAllO(rows, column));
  const link = hasTaggedLinks ? last : findLinkColumn(rows, tag, untagged);
  const bare = areBare ? (hasBareLinks(rows, tag, word) ? 'links' : 'classes') : undefined;
  return { word, tag, bare, start, number, link, hasTaggedLinks };
}

/**
 * Finds the tag columns. Bare classes count only if no column has B-/I- mentions. Syntactic chunk
 * tags such as B-NP are not mentions.
 */
function findTagColumns(rows: Row[], isCertain: boolean) {
  const prefixed = COLUMNS.filter((column) => hasTags(rows, column, isCertain));
  const hasMentions = (column: number) =>
    !isAllO(rows, column) && !labelsIn(rows, column).has('NP');
  const bare = prefixed.some(hasMentions)
    ? []
    : COLUMNS.slice(1).filter((column) => hasBareTags(rows, column));
  const classes = bare.filter((column) => !hasBareLinks(rows, column, 0));
  return bare.length > 0
    ? { tagColumns: classes.length > 0 ? classes : bare, areBare: true }
    : { tagColumns: prefixed, areBare: false };
}

/**
 * Returns the column that the header names, or else the first that holds neither sentence ids nor
 * links.
 */
function findWordColumn(rows: Row[], free: number[]): number {
  const named = free.find((column) => WORD_TITLE.test(rows[0][column] ?? ''));
  const holdsWords = (column: number) => {
    const cells = rows.map((row) => row[column]);
    const fresh = cells.filter(
      (cell, at) => !isBlank(cell) && !isWholeNumber(cell) && cell !== cells[at - 1],
    );
    return fresh.length > cells.length / 2;
  };
  return named ?? free.find(holdsWords) ?? free[0];
}

function isAllO(rows: Row[], column: number): boolean {
  return rows.every((cells) => isBlank(cells[column]));
}

/**
 * Whether to read the first of two tag columns. conlleval has the gold first and the prediction
 * second. GermEval numbers its rows, and its second column holds only nested mentions.
 */
function holdsBetterTags(rows: Row[], first: number, second: number, side: Input['side']): boolean {
  const labelsOf = (column: number) =>
    rows
      .map((cells) => cells[column])
      .filter((cell) => !isBlank(cell))
      .map((cell) => parseTag(cell)?.label ?? cell);
  const [outer, inner] = [labelsOf(first), labelsOf(second)];
  const classes = new Set(outer);
  if (classes.has('NP') || outer.length === 0) {
    return false;
  }
  const isWithin = rows.every((cells) => isBlank(cells[second]) || !isBlank(cells[first]));
  const isNested = isWithin && inner.length <= outer.length / 2 && countsUp(rows);
  const isPrediction = inner.length === 0 || inner.some((label) => classes.has(label));
  return isNested || (isPrediction && side === 'gold');
}

function haveOneWidth(rows: Row[]): boolean {
  const width = mostCommon(rows.map(({ length }) => length));
  return holdsForMost(rows, ({ length }) => length === width);
}

/** Whether a cell means that the token has no link. Some files fill the column with NIL. */
export function isFiller(cell = ''): boolean {
  return isBlank(cell) || /^(NIL|NULL|None|--NME--|-1|0)$/i.test(cell);
}

function hasTags(rows: Row[], column: number, isCertain: boolean): boolean {
  if (rows.length === 0 || !holdsForMost(rows, (cells) => parseTag(cells[column]) !== undefined)) {
    return false;
  }
  // Ignore the O cells: a link column that is mostly O would otherwise look like a tag column.
  const filled = rows.map((cells) => cells[column]).filter((cell) => !isBlank(cell));
  const tagged = filled.filter((cell) => parseTag(cell) !== undefined);
  if (tagged.length < filled.length / 2) {
    return false;
  }
  const outside = rows.filter((cells) => /^O(-|$)/.test(cells[column] ?? '')).length;
  if (labelsIn(rows, column).size > 0) {
    return isCertain || outside > 0;
  }
  return outside >= rows.length / 2 && (isCertain || rows.length >= MIN_ROWS_WITHOUT_CLASS);
}

function labelsIn(rows: Row[], column: number): Set<string> {
  return new Set(rows.flatMap((cells) => parseTag(cells[column])?.label ?? []));
}

/**
 * Whether a column holds links written as tags, as in "B-LOC B-Q90". False for a column after
 * CoNLL-2003's chunk tags, or for a prediction after its gold.
 */
function holdsLinks(rows: Row[], column: number, previous: number): boolean {
  const classes = labelsIn(rows, previous);
  const labels = [...labelsIn(rows, column)];
  return (
    classes.size > 0 &&
    !classes.has('NP') &&
    !labels.some((label) => classes.has(label)) &&
    labels.some((label) => /[\d:/]/.test(label))
  );
}

function hasOffsets(rows: Row[], column: number): boolean {
  return holdsForMost(rows, (cells) => {
    const [start, end] = cells.slice(column, column + 2);
    const length = Number(end) - Number(start);
    // Adjacent sentence and token numbers look like offsets, but do not give the word's length.
    const isLengthOf = (cell: string, at: number) =>
      at !== column &&
      at !== column + 1 &&
      length >= codePointsIn(cell) - 1 &&
      length <= Buffer.byteLength(cell);
    return isWholeNumber(start) && isWholeNumber(end) && cells.some(isLengthOf);
  });
}

function countsUp(rows: Row[]): boolean {
  const numbers = rows.map(([first]) => (isWholeNumber(first) ? Number(first) : NaN));
  return holdsForMost(
    [...numbers.entries()],
    ([index, number]) => number <= 1 || number === numbers[index - 1] + 1,
  );
}

/**
 * Finds a column that is empty outside mentions. A wholly empty one may have links later in the
 * file.
 */
function findLinkColumn(rows: Row[], tag: number, others: number[]): number | undefined {
  const outside = rows.filter((cells) => parseTag(cells[tag])?.position === 'outside');
  const sparse = others.filter(
    (column) =>
      holdsForMost(outside, (row) => isFiller(row[column])) &&
      !rows.some((row) => SCORE_OR_FEATURE.test(row[column] ?? '')),
  );
  const used = sparse.filter((column) => rows.some((cells) => !isBlank(cells[column])));
  const isAfterTag = (column: number) => column > tag;
  const before = outside.length > 0 ? used.at(-1) : undefined;
  return used.find(isAfterTag) ?? before ?? sparse.find(isAfterTag);
}
