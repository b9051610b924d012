// Detects the column order. The class should be fifth and the id sixth, but scripts omit or swap
// them.
import type { Input } from '../../io/input';
import { firstLines } from '../format';
import { isNumber, splitCells } from '../columns';
import { holdCodes, isCodeInPlaceOfClass, mayBeCode, repeatMentions } from '../linkFields';
import { UNLINKED } from './extras';

/** The cells after a mention's words, in the usual order: the class, the id and any others. */
export type LastCells = string[];

/** The UMLS's semantic types, such as T047, are classes in MedMentions. */
const SEMANTIC_TYPES = /^T\d{3}(,T\d{3})*$/;
const SCORE = /^(0?\.\d+|1\.0+)$/;

/**
 * Returns a function that reorders cells, based on the file's start. Warns about an unusual order.
 */
export function findColumns(input: Input): (cells: string[]) => LastCells {
  const rows = firstLines(input.head, Infinity)
    .map(splitCells)
    .filter((cells) => isNumber(cells[1]) && cells.length > 4);
  const [fifth, sixth, seventh] = [4, 5, 6].map((at) => rows.flatMap((row) => row[at] || []));
  const notify = (message: string) => input.warn(undefined, message);
  const hasScores = sixth.length > 0 && sixth.every((cell) => SCORE.test(cell));
  const hasSixth = sixth.length > 0 && !hasScores;
  const isOurs = seventh.includes(UNLINKED);
  if (!isOurs && (hasSixth ? areSwapped(fifth, sixth) : areIds(fifth, rows))) {
    notify('the fifth column holds ids, and is read as the link');
    return ([id = '', ...others]) =>
      hasSixth ? [others[0], id, ...others.slice(1)] : ['', id, ...others];
  }
  if (hasScores) {
    notify('the sixth column holds scores and no ids, so no mention has a link');
    return ([className, ...others]) => [className, '', ...others];
  }
  if (rows.length > 0 && rows.every(({ length }) => length === 5)) {
    notify('the fifth column is read as the class; without a sixth, no mention has a link');
  } else if (holdCodes(seventh) && !sixth.some(mayBeCode)) {
    notify('the links are read from the sixth column, although the seventh holds ids');
  }
  return (cells) => (cells.length === 1 && isCodeInPlaceOfClass(cells[0]) ? ['', cells[0]] : cells);
}

function areIds(cells: string[], rows: string[][]): boolean {
  const areNumbered = cells.every(mayBeCode) && !cells.some((cell) => SEMANTIC_TYPES.test(cell));
  // A column of only small numbers holds a tagger's class labels.
  const areLabels = cells.every((cell) => /^\d\d?$/.test(cell));
  const areTitles = repeatMentions(rows.map((row) => [row[3], row[4]]));
  return holdCodes(cells) || (areNumbered && !areLabels) || areTitles;
}

/** Classes may be ids too, but then have fewer distinct values than the titles that follow them. */
function areSwapped(fifth: string[], sixth: string[]): boolean {
  const areWords = !sixth.some(mayBeCode) && new Set(sixth).size <= new Set(fifth).size;
  return areWords && fifth.some(isCodeInPlaceOfClass) && holdCodes(fifth);
}
