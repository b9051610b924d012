// Judges from a column's values whether it holds links.
import { looksLikeId } from '../common/toolExports';
import { isAboutAnnotation, isLinkName, looksLikeIds } from '../linkFields';
import { meansNoConcept } from '../links';
import { isShortCode } from './cells';
import type { HeadedColumn } from './headings';
import type { Sample } from './sample';

const YES_OR_NO = /^(true|false|yes|no|y|n|t|f|[01](\.0)?|wahr|falsch)$/i;

/** Whether a column holds only booleans. True for an empty column. */
export function holdsYesOrNo(sample: Sample, column: number): boolean {
  return sample.values(column).every((value) => YES_OR_NO.test(value));
}

/** Whether the values under a link heading could be links. "model_id" may just name a model. */
export function mayHoldLinks(sample: Sample, { column, rank, side }: HeadedColumn): boolean {
  const values = idsIn(sample, column);
  if (side === undefined) {
    return rank === 0 || !sample.holdsCounter(column);
  }
  const isOneName =
    values.length > 2 &&
    new Set(values).size === 1 &&
    !/^\d+$/.test(values[0]) &&
    !isCode(values[0]);
  return values.length === 0 || !(isOneName || holdsYesOrNo(sample, column));
}

/** Whether a column's values are clearly ids, even though its heading is unknown. */
export function holdsCodes(sample: Sample, column: number, headings: string[]): boolean {
  if (holdsMostly(sample, column, (value) => looksLikeId(value) || looksLikeIds(value))) {
    return true;
  }
  const heading = headings[column] ?? '';
  const fits = (value: string) =>
    isShortCode(value) || (isLinkName(heading) && /^\d+$/.test(value));
  return isAboutMention(sample, column, heading) && holdsMostly(sample, column, fits);
}

/** Whether a column holds names that resemble the quoted words, such as Wikipedia titles. */
export function holdsTitles(sample: Sample, column: number): boolean {
  const { words } = sample.columns;
  const wordsIn = (cell = '') => cell.toLowerCase().match(/\p{L}{3,}/gu) ?? ([] as string[]);
  return sample.mostly(column, (cell, _, cells) => {
    const quoted = wordsIn(cells[words ?? -1]);
    return cell.length < 100 && wordsIn(cell).some((word) => quoted.includes(word));
  });
}

/**
 * Whether two columns could be gold and system links: they share ids, or their ids have the same
 * form.
 */
export function isOfKind(sample: Sample, column: number, other: number): boolean {
  const ids = new Set(idsIn(sample, other));
  const shapes = new Set([...ids].filter(isCode).map(shapeOf));
  const agrees = ({ cells }: Sample['rows'][number]) =>
    ids.has(cells[column]) && cells[column] === cells[other];
  // A one-digit concept id may equal a sentence number by chance.
  const isDistinctive = (row: Sample['rows'][number]) => !/^\d$/.test(row.cells[column]);
  return (
    column !== other &&
    (sample.rows.some((row) => agrees(row) && isDistinctive(row)) ||
      holdsMostly(sample, column, (value) => shapes.has(shapeOf(value))))
  );
}

/** Whether a column might hold links, although neither its heading nor its values prove it. */
export function mayBeUnnamedLinks(sample: Sample, column: number, headings: string[]): boolean {
  const heading = headings[column] ?? '';
  const holdsNumbers = holdsMostly(sample, column, (value) => /^\d{3,}$/.test(value));
  const isOffset = /start|begin|end|offset|len/i.test(heading);
  const isText = /text|context|snippet|lemma|lower/i.test(heading);
  return (
    isAboutMention(sample, column, heading) &&
    ((holdsNumbers && !isOffset) || (holdsTitles(sample, column) && !isText))
  );
}

/** False for a column that describes the document or a position in it, or that numbers the rows. */
function isAboutMention(sample: Sample, column: number, heading: string): boolean {
  // In machine learning, "label" means the answer.
  const isAboutPlace = isAboutAnnotation(heading) && !/label/i.test(heading);
  return !isAboutPlace && !sample.holdsCounter(column) && !sample.goesWithDocument(column);
}

function idsIn(sample: Sample, column: number): string[] {
  return sample.values(column).filter((value) => !meansNoConcept(value));
}

function holdsMostly(sample: Sample, column: number, test: (value: string) => boolean): boolean {
  const values = idsIn(sample, column);
  return values.filter(test).length > values.length / 2;
}

function isCode(value: string): boolean {
  return looksLikeId(value) || isShortCode(value) || /^\d{5,}$/.test(value);
}

/** Returns an id's pattern: "MESH:D003920" gives "MESH:D0". A plain number gives its length. */
function shapeOf(value: string): string {
  return /^\d+$/.test(value) ? String(value.length) : value.replace(/\d+/g, '0');
}
