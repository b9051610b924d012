import type { TypeWeights } from '../../evaluate/measures/sets';
import { Input } from '../../io/input';
import { InputError, type ReportProblem } from '../../util/problems';
import { detectSeparator, readRows } from '../../io/table';

/** How programs write a missing number. Unlike other words, these do not mark a heading. */
const NO_NUMBER = /^(n\/?a|nan|null|none|inf|infinity)$/i;

/** Rows of a gold class, a system class and a weight. One bad row would change the scores, so it is fatal. */
export async function readTypeWeights(file: string, report: ReportProblem): Promise<TypeWeights> {
  const input = await Input.fromFile(file, { report });
  const weights: TypeWeights = [];
  const separator = detectSeparator(input.head) ?? '\t';
  for await (const { cells, line, isComment } of readRows(input, separator)) {
    const [gold = '', system = '', cell = ''] = cells;
    const written = cell.normalize('NFKC');
    const weight = written === '' ? NaN : Number(written.replace(',', '.'));
    const isTitle = system === '' && written === '';
    const isHeading = /^\p{L}\D*$/u.test(written) && !NO_NUMBER.test(written);
    const isPreamble = weights.length === 0 && line <= 3 && (isTitle || isHeading);
    if (weight >= 0 && weight <= 1 && gold !== '' && system !== '') {
      weights.push({ gold, system, weight });
    } else if (!isComment && !isPreamble) {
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
