// Rejects a table whose link column is ambiguous: a wrong guess would give plausible but wrong
// scores.
import type { Row } from '../../io/table';
import {
  columnsHeaded,
  isGeneralLinkHeading,
  nameOfColumn,
  sideOfHeading,
  type Side,
} from './headings';
import type { Layout } from './layout';
import { holdsCodes, holdsYesOrNo, isOfKind, mayBeUnnamedLinks, mayHoldLinks } from './linkValues';
import { freeColumns, Sample } from './sample';

/** Headings of columns that hold concept ids but are not the link. */
const BESIDE_LINK =
  /candidate|alternat|parent|ancestor|broader|related|xref|previous|^old|^(concept_name$|context_|attribute:)/i;
const HEADINGS_OF_SIDES = { gold: 'gold_id', system: 'predicted_id' };

/** Returns an error message if the link column or the offset columns are ambiguous. */
export function linkAmbiguity({ columns, header }: Layout, data: Row[], side?: Side) {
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

/** A column that may hold the links of the side being read. */
interface Candidate {
  column: number;
  /** Absent if the heading is not a link heading. */
  rank?: number;
  whose: 'own' | 'other' | 'none';
  /**
   * Whether the heading is generic, like "concept_id" or "predicted_id", and names no vocabulary.
   */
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
    .filter((column) => !holdsYesOrNo(sample, column) && differs(column))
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
    // A bare "prediction" column may be the class, with the link in another column.
    return (
      isHeaded && rival.holdsCodes && !chosen.holdsCodes && sample.values(chosen.column).length > 0
    );
  }
  const isOfOtherSide = rival.whose !== chosen.whose && (isHeaded || rival.whose === 'own');
  if (isOfOtherSide || isOfKind(sample, rival.column, chosen.column)) {
    return true;
  }
  // With ids from two vocabularies, only the user knows which one the other side uses.
  const isAsDistinctive = rival.rank === chosen.rank && (isHeaded || rival.holdsCodes);
  return isAsDistinctive && (rival.isGeneral || !chosen.isGeneral);
}
