import * as v from 'valibot';
import { splitLines } from '../text/input';
import { nonEmptyString, parseJsonLine } from '../text/json';
import { isHeader } from '../text/lineFormat';
import { InputError, type ReportProblem } from '../text/problems';
import { readTextIfExists, writeAtomically } from './files';

const HEADER = { format: 'referent-id-register', version: 1 };

const entrySchema = v.strictObject({
  number: v.pipe(v.number(), v.safeInteger('must be whole'), v.minValue(1, 'must be at least 1')),
  id: nonEmptyString,
});

/** Numbers for ids, from 1. An id keeps its number for ever, even when its concept is gone. */
export class IdRegister {
  private readonly numbers = new Map<string, number>();
  private highest = 0;
  private isChanged = false;

  /** A missing file is an empty register. A damaged one is refused, lest a number be given twice. */
  static async read(file: string, report: ReportProblem): Promise<IdRegister> {
    const register = new IdRegister();
    const text = (await readTextIfExists(file, { report })) ?? '';
    if (text.trim() === '') {
      return register;
    }
    const lines = splitLines(text);
    if (!isHeader(HEADER, lines[0], file, 1)) {
      throw new InputError(file, 1, 'this is not an id register');
    }
    const taken = new Set<number>();
    for (const [index, line] of lines.entries()) {
      if (index === 0 || line.trim() === '') {
        continue;
      }
      const entry = parseJsonLine(entrySchema, line);
      if (entry.fault !== undefined) {
        throw new InputError(file, index + 1, entry.fault);
      }
      const { number, id } = entry.value;
      if (taken.has(number) || register.numbers.has(id)) {
        const repeated = taken.has(number) ? `the number ${number}` : `the id ${id}`;
        throw new InputError(file, index + 1, `${repeated} is registered twice`);
      }
      taken.add(number);
      register.numbers.set(id, number);
      register.highest = Math.max(register.highest, number);
    }
    return register;
  }

  /** Registers the id if it is new. */
  readonly numberOf = (id: string): number => {
    let number = this.numbers.get(id);
    if (number === undefined) {
      number = ++this.highest;
      this.numbers.set(id, number);
      this.isChanged = true;
    }
    return number;
  };

  async writeIfChanged(file: string): Promise<void> {
    if (this.isChanged) {
      const entries = [...this.numbers].map(([id, number]) => ({ number, id }));
      const records = [HEADER, ...entries];
      await writeAtomically(file, records.map((record) => `${JSON.stringify(record)}\n`).join(''));
      this.isChanged = false;
    }
  }
}
