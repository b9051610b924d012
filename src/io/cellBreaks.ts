// A sheet is read as tab-separated lines, and line n must be row n. So a tab or a line break within
// a cell is replaced by one of Unicode's noncharacters, which are meant for such internal use.

const BREAKS = '\t\n\r';
const STAND_INS = '\ufdd0\ufdd1\ufdd2';

export function hideBreaks(cell: string): string {
  return cell.replace(/[\t\n\r]/g, (character) => STAND_INS[BREAKS.indexOf(character)]);
}

export function hasHiddenBreaks(text: string): boolean {
  return /[\ufdd0-\ufdd2]/.test(text);
}

/** `breaks` has the characters to use for a tab, a line feed and a carriage return. */
export function restoreBreaks(text: string, breaks = BREAKS): string {
  return text.replace(/[\ufdd0-\ufdd2]/g, (character) => breaks[STAND_INS.indexOf(character)]);
}
