import type { TypeWeights } from '../evaluate/measures/sets';
import { Input } from '../text/input';
import { InputError, type ReportProblem } from '../text/problems';
import { detectSeparator, readRows } from '../text/table';

/** Rows of a gold class, a system class and a weight. One bad row would change the scores, so it is fatal. */
export async function readTypeWeights(file: string, report: ReportProblem): Promise<TypeWeights> {
  const input = await Input.fromFile(file, { report });
  const weights: TypeWeights = [];
  const separator = detectSeparator(input.head) ?? '\t';
  for await (const { cells, line, isComment } of readRows(input, separator)) {
    const [gold, system, written = ''] = cells;
    const weight = written === '' ? NaN : Number(written.replace(',', '.'));
    const isHeading = weights.length === 0 && !/\d/.test(written) && line <= 3;
    if (weight >= 0 && weight <= 1) {
      weights.push({ gold, system, weight });
    } else if (!isComment && !isHeading) {
      throw new InputError(
        file,
        line,
        'expected a gold class, a system class and a weight from 0 to 1',
      );
    }
  }
  if (weights.length === 0) {
    throw new InputError(file, 1, 'there is no row with a gold class, a system class and a weight');
  }
  return weights;
}
