import type * as v from 'valibot';
import { Input, splitLines } from '../text/input';
import { parseJsonLine } from '../text/json';
import { isHeader, type LineFormat } from '../text/lineFormat';
import type { ReportProblem } from '../text/problems';
import { readTextIfExists, statIfExists, writeAtomically } from './files';

/** The records of a file that need not exist. A bad line is reported and costs no other. */
export async function readRecords<Schema extends v.GenericSchema>(
  file: string,
  format: LineFormat,
  schema: Schema,
  report: ReportProblem,
) {
  const records: { record: v.InferOutput<Schema>; line: number }[] = [];
  if (!(await statIfExists(file))) {
    return records;
  }
  const input = await Input.fromFile(file, { report });
  for await (const { text, number: line } of input.lines()) {
    if (text.trim() !== '' && !isHeader(format, text, file, line)) {
      const parsed = parseJsonLine(schema, text);
      if (parsed.fault === undefined) {
        records.push({ record: parsed.value, line });
      } else {
        input.skip(line, parsed.fault);
      }
    }
  }
  return records;
}

export interface RecordEdit<Record> {
  added?: readonly Record[];
  removed?: readonly Record[];
}

/** Edits wait for each other, since each reads the file and writes it whole. */
let queue: Promise<unknown> = Promise.resolve();

/** Appends records, making the file if need be, and takes records out. All other lines stay as they are. */
export function editRecords<Record>(
  file: string,
  format: LineFormat,
  { added = [], removed = [] }: RecordEdit<Record>,
): Promise<void> {
  const done = queue.then(async () => {
    const content = (await readTextIfExists(file, { report: () => undefined })) ?? '';
    const lines = splitLines(content).filter((line) => line.trim() !== '');
    // Every header is looked at, as a merge may have brought in a newer one.
    const headers = lines.filter((line, index) => isHeader(format, line, file, index + 1));
    if (headers.length === 0) {
      lines.unshift(JSON.stringify(format));
    }
    for (const record of removed) {
      const index = lines.lastIndexOf(JSON.stringify(record));
      if (index >= 0) {
        lines.splice(index, 1);
      }
    }
    const all = [...lines, ...added.map((record) => JSON.stringify(record))];
    await writeAtomically(file, `${all.join('\n')}\n`);
  });
  queue = done.catch(() => undefined);
  return done;
}
