// Which columns could hold the links. Taking the wrong one of two gives a score that looks right.
import type { Row } from '../../text/table';
import { looksLikeId } from '../common/toolExports';
import { isAboutAnnotation, isLinkName, looksLikeIds } from '../linkFields';
import { meansNoConcept } from '../links';
import { isShortCode } from './cells';
import {
  columnsHeaded,
  isGeneralLinkHeading,
  nameOfColumn,
  sideOfHeading,
  type HeadedColumn,
  type Side,
} from './headings';
import type { Layout } from './layout';
import { freeColumns, Sample } from './sample';

const YES_OR_NO = /^(true|false|yes|no|y|n|t|f|[01](\.0)?|wahr|falsch)$/i;
/** Such columns hold ids like the link's, and their headings say that they are not it. */
const BESIDE_LINK = /candidate|alternat|parent|ancestor|broader|related|xref|previous|^old/i;
const HEADINGS_OF_SIDES = { gold: 'gold_id', system: 'predicted_id' };

/** Whether the values under a heading of links allow that. "model_id" may name a model. */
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
  return values.length === 0 || !(isOneName || values.every((value) => YES_OR_NO.test(value)));
}

/** Whether a column's values show that they are links, under a heading that we do not know. */
export function holdsCodes(sample: Sample, column: number, headings: string[]): boolean {
  if (holdsMostly(sample, column, (value) => looksLikeId(value) || looksLikeIds(value))) {
    return true;
  }
  const heading = headings[column] ?? '';
  const fits = (value: string) =>
    isShortCode(value) || (isLinkName(heading) && /^\d+$/.test(value));
  return isAboutMention(sample, column, heading) && holdsMostly(sample, column, fits);
}

/** Whether a column has names for the quoted words, as the titles of Wikipedia are. */
export function holdsTitles(sample: Sample, column: number): boolean {
  const { words } = sample.columns;
  const wordsIn = (cell = '') => cell.toLowerCase().match(/\p{L}{3,}/gu) ?? ([] as string[]);
  return sample.mostly(column, (cell, _, cells) => {
    const quoted = wordsIn(cells[words ?? -1]);
    return cell.length < 100 && wordsIn(cell).some((word) => quoted.includes(word));
  });
}

/** Whether two columns could be two answers to one question: they share ids, or a form of ids. */
export function isOfKind(sample: Sample, column: number, other: number): boolean {
  const ids = new Set(idsIn(sample, other));
  const shapes = new Set([...ids].filter(isCode).map(shapeOf));
  const agrees = ({ cells }: Sample['rows'][number]) =>
    ids.has(cells[column]) && cells[column] === cells[other];
  // A small number may be a concept's and a sentence's at once.
  const isTelling = (row: Sample['rows'][number]) => !/^\d$/.test(row.cells[column]);
  return (
    column !== other &&
    (sample.rows.some((row) => agrees(row) && isTelling(row)) ||
      holdsMostly(sample, column, (value) => shapes.has(shapeOf(value))))
  );
}

/** Why the table cannot be read without a guess at the column of its links, if that is so. */
export function linkDoubt({ columns, header }: Layout, data: Row[], side?: Side) {
  const headings = header?.cells ?? [];
  const sample = new Sample(
    data.map(({ cells }) => cells),
    columns,
  );
  const free = freeColumns((header ?? data[0]).cells.length, columns);
  const list = (all: number[]) => all.map((column) => nameOfColumn(column, headings)).join(' and ');
  const starts = columnsHeaded(columns.start === undefined ? 'range' : 'start', headings);
  if (side === undefined && new Set(starts.map((each) => each.side)).size > 1) {
    const named = list(starts.map(({ column }) => column));
    return `${named} could each hold the offsets; keep only the columns of one side`;
  }
  if (columns.id === undefined) {
    const likely = side ? free.filter((column) => mayBeUnnamedLinks(sample, column, headings)) : [];
    return likely.length === 0
      ? undefined
      : `${list(likely)} may hold the links; head a column of links "concept_id", and remove others`;
  }
  const rivals = rivalsOf(columns.id, free, sample, headings, side);
  const remedy = side
    ? `head only the one to read "${HEADINGS_OF_SIDES[side]}"`
    : 'keep only the one to read';
  return rivals.length === 0
    ? undefined
    : `${list([columns.id, ...rivals].sort((a, b) => a - b))} could each hold the links; ${remedy}`;
}

/** What a column's heading says about whether it holds the links of the side that is read. */
interface Candidate {
  column: number;
  /** Absent for a heading that is none of links. */
  rank?: number;
  whose: 'own' | 'other' | 'none';
  /** The heading names no vocabulary, as "concept_id" and "predicted_id" do not. */
  isGeneral: boolean;
  holdsCodes: boolean;
}

function rivalsOf(link: number, free: number[], sample: Sample, headings: string[], side?: Side) {
  const headed = columnsHeaded('id', headings).filter((each) => mayHoldLinks(sample, each));
  const describe = (column: number): Candidate => {
    const { [column]: heading = '' } = headings;
    const { rank, side: whose = sideOfHeading(heading) } =
      headed.find((each) => each.column === column) ?? {};
    return {
      column,
      rank,
      whose: whose === undefined ? 'none' : whose === side ? 'own' : 'other',
      isGeneral: isGeneralLinkHeading(heading) || (!!side && heading === HEADINGS_OF_SIDES[side]),
      holdsCodes: holdsCodes(sample, column, headings),
    };
  };
  const differs = (column: number) =>
    sample.rows.some(({ cells }) => (cells[column] ?? '') !== (cells[link] ?? ''));
  const chosen = describe(link);
  return free
    .filter((column) => sample.values(column).length > 0 && differs(column))
    .filter((column) => !BESIDE_LINK.test(headings[column] ?? ''))
    .filter((column) => isRival(describe(column), chosen, sample, side));
}

function isRival(rival: Candidate, chosen: Candidate, sample: Sample, side?: Side): boolean {
  const isHeaded = rival.rank !== undefined;
  if (side && rival.whose === 'other') {
    return false;
  }
  if (chosen.whose === 'own' && chosen.isGeneral) {
    return rival.whose === 'own' && rival.isGeneral;
  }
  if (chosen.whose === 'own' && rival.whose === 'none') {
    // A bare "prediction" may be the class, with the link beside it.
    return (
      isHeaded && rival.holdsCodes && !chosen.holdsCodes && sample.values(chosen.column).length > 0
    );
  }
  const isOfOtherSide = rival.whose !== chosen.whose && (isHeaded || rival.whose === 'own');
  if (isOfOtherSide || isOfKind(sample, rival.column, chosen.column)) {
    return true;
  }
  // Of ids in two vocabularies, only the user knows which the other side has.
  const isAsTelling = rival.rank === chosen.rank && (isHeaded || rival.holdsCodes);
  return isAsTelling && (rival.isGeneral || !chosen.isGeneral);
}

function mayBeUnnamedLinks(sample: Sample, column: number, headings: string[]): boolean {
  const heading = headings[column] ?? '';
  const holdsNumbers = holdsMostly(sample, column, (value) => /^\d{3,}$/.test(value));
  const isOffset = /start|begin|end|offset|len/i.test(heading);
  const isText = /text|context|snippet|lemma|lower/i.test(heading);
  return (
    isAboutMention(sample, column, heading) &&
    ((holdsNumbers && !isOffset) || (holdsTitles(sample, column) && !isText))
  );
}

/** Not about its document or its place there, nor a count of rows. */
function isAboutMention(sample: Sample, column: number, heading: string): boolean {
  return (
    !isAboutAnnotation(heading) && !sample.holdsCounter(column) && !sample.goesWithDocument(column)
  );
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

/** "MESH:D003920" gives "MESH:D0". Numbers alone are alike only at one length. */
function shapeOf(value: string): string {
  return /^\d+$/.test(value) ? String(value.length) : value.replace(/\d+/g, '0');
}
