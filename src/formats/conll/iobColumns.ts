// Files with IOB tags have no fixed columns, so their first lines must tell which is which.
import type { Input } from '../../io/input';
import { codePointsIn } from '../../util/strings';
import { mostCommon } from '../../io/table';
import { hasBareLinks, hasBareTags } from './bareTags';
import { holdsForMost, isWholeNumber } from './layout';
import { isBlank, parseTag } from './tags';

/** Indexes of cells. */
export interface IobColumns {
  word: number;
  tag: number;
  /** Whether tags lack B- and I-, and what they then are. */
  bare?: 'classes' | 'links';
  link?: number;
  /** Whether links are written as tags, such as B-Q90. */
  hasTaggedLinks: boolean;
  /** The end is in the next column. */
  start?: number;
  /** A token's number in its sentence. */
  number?: number;
}

type Row = string[];

const COLUMNS = Array.from({ length: 16 }, (_, index) => index);

/** Such as 0.98 and SpaceAfter=No, which are no links. */
const SCORE_OR_FEATURE = /^(0?\.\d+|1\.0+|SpaceAfter=.*|NoSpaceAfter)$/;

export const WORD_TITLE = /^(token|word)s?$/i;

/** Tags without a class, such as a lone B, are too common to go by in fewer rows. */
const MIN_ROWS_WITHOUT_CLASS = 5;

/** `isCertain` is for a file that has already shown itself by the start of a document. */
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
  // Lines of verse may start with "O" and "I", but are not all of one width.
  if (tag === 0 && !isCertain && !haveOneWidth(rows)) {
    return undefined;
  }
  const untagged = others.filter((column) => !tagColumns.includes(column) || isAllO(rows, column));
  const link = hasTaggedLinks ? last : findLinkColumn(rows, tag, untagged);
  const bare = areBare ? (hasBareLinks(rows, tag, word) ? 'links' : 'classes') : undefined;
  return { word, tag, bare, start, number, link, hasTaggedLinks };
}

/** Bare classes count only where no column has mentions with B- and I-. Phrases are no mentions. */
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

/** The one that the header names, or else the first that holds neither a sentence's id nor links. */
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
 * Of two columns with the same classes, conlleval has the gold in the first and the prediction in
 * the second. GermEval numbers its rows, and has in the second only what is nested in the first.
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

/** The ways to write that a token has no link. Some files fill the column with NIL. */
export function isFiller(cell = ''): boolean {
  return isBlank(cell) || /^(NIL|NULL|None|--NME--|-1|0)$/i.test(cell);
}

function hasTags(rows: Row[], column: number, isCertain: boolean): boolean {
  if (rows.length === 0 || !holdsForMost(rows, (cells) => parseTag(cells[column]) !== undefined)) {
    return false;
  }
  // Plain links with O outside mentions would pass for tags in a text with few mentions.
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

/** As in "B-LOC B-Q90", but not after CoNLL-2003's phrases, nor a prediction after its gold. */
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
    // Numbers of sentences and of tokens stand side by side too, but measure no word.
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

/** A column that is empty outside mentions. If none has a link so far, a later one may come. */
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
