// Handles token files that a spreadsheet or data frame saved with commas, semicolons and quotes.
import { firstRows } from '../../io/table';
import { holdsForMost } from './layout';

export type Split = (line: string) => string[];

/** Returns a line splitter if most lines contain one separator and some have an O cell. */
export function spreadsheetSplit(lines: string[]): Split | undefined {
  const separator = ['\t', ';', ','].find((each) => {
    const outside = new RegExp(`${each}"?O"?(${each}|$)`);
    return (
      lines.some((line) => outside.test(line)) && holdsForMost(lines, (line) => line.includes(each))
    );
  });
  if (separator === undefined) {
    return undefined;
  }
  return (line) => {
    if (!line.includes('"')) {
      return line.split(separator).map((cell) => cell.trim());
    }
    const { cells = ['', ''], isComment = false } = firstRows(line, separator, 1).at(0) ?? {};
    return isComment ? cells.with(0, `#${cells[0]}`) : cells;
  };
}
