import * as v from 'valibot';
import { Input, splitLines } from '../../io/input';
import { nonEmptyString, parseJsonLine } from '../../io/json';
import { isHeader } from '../../io/lineFormat';
import { InputError } from '../../util/problems';
import { update } from '../../io/writer';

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

  /** Runs `work` on the register in a file, and stores the numbers that it gave out. Two runs never give one number twice. */
  static async using<Result>(file: string, work: (register: IdRegister) => Result) {
    const results: Result[] = [];
    await update(file, async (bytes) => {
      const register = IdRegister.parse(file, await Input.textOfBytes(file, bytes));
      results[0] = work(register);
      return register.isChanged ? register.format() : undefined;
    });
    return results[0];
  }

  /** Throws for a damaged register, from which a number could be given out twice. */
  private static parse(file: string, text: string): IdRegister {
    const register = new IdRegister();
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

  private format(): string {
    const entries = [...this.numbers].map(([id, number]) => ({ number, id }));
    return [HEADER, ...entries].map((record) => `${JSON.stringify(record)}\n`).join('');
  }
}
