import * as v from 'valibot';
import { Input, splitLines } from './input';
import { parseJsonLine } from './json';
import { conflictSign, isHeader, type LineFormat } from './lineFormat';
import type { ReportProblem } from '../util/problems';
import { compareText } from '../util/strings';
import { statIfExists } from './files';
import { update } from './writer';
import { TaskQueue } from '../util/taskQueue';

const CONFLICT_MARKER = 'this is a marker of a git conflict; delete it to keep both sides';

/** Reads the records of a file that need not exist. A bad line is reported and skipped. */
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
        input.skip(line, conflictSign(text) ? CONFLICT_MARKER : parsed.fault);
      }
    }
  }
  return records;
}

export interface RecordEdit<Record> {
  added?: readonly Record[];
  removed?: readonly Record[];
  /** Puts the added lines in their places in a sorted file, and not at its end. */
  isSorted?: boolean;
}

/** Keeps this process's edits in order. The file's lock guards against other processes. */
const queue = new TaskQueue();

/**
 * Adds and removes records, creating the file if needed. Removing a record removes every line with
 * an equal value. All other lines stay as they are. `edit` may be a function of the present
 * records, which are not checked against any schema.
 */
export function editRecords<Record>(
  file: string,
  format: LineFormat,
  edit: RecordEdit<Record> | ((present: unknown[]) => RecordEdit<Record>),
): Promise<void> {
  return queue.run(() =>
    update(file, async (bytes) => {
      const content = await Input.textOfBytes(file, bytes);
      const lines = splitLines(content).filter((line) => line.trim() !== '');
      // Checks every header, since a merge may have brought in a newer one.
      const headers = lines.filter((line, index) => isHeader(format, line, file, index + 1));
      const values = lines.map(valueOfLine);
      const wanted = typeof edit === 'function' ? edit(values) : edit;
      const { added = [], removed = [], isSorted } = wanted;
      const gone = new Set(removed.map(canonicalJson));
      const kept = lines.filter((_, at) => gone.size === 0 || !gone.has(canonicalJson(values[at])));
      const header = headers.length === 0 ? [headerOf(format)] : [];
      const fresh = added.map((record) => JSON.stringify(record));
      const old = withVersion([...header, ...kept], [...header, ...headers], format, added);
      const all = isSorted ? [old[0], ...mergedLines(old.slice(1), fresh)] : [...old, ...fresh];
      return added.length > 0 || kept.length < lines.length ? `${all.join('\n')}\n` : undefined;
    }),
  );
}

function headerOf({ format, version }: LineFormat): string {
  return JSON.stringify({ format, version });
}

/** Gives each header the lowest version that holds these lines and the added records. */
function withVersion(
  lines: string[],
  headers: string[],
  { versionOf }: LineFormat,
  added: readonly unknown[],
): string[] {
  if (!versionOf) {
    return lines;
  }
  const records = [...lines.map(valueOfLine), ...added];
  const version = records.reduce<number>((most, record) => Math.max(most, versionOf(record)), 1);
  return lines.map((line) =>
    headers.includes(line) ? line.replace(/(?<="version"\s*:\s*)\d+/, String(version)) : line,
  );
}

/** The old lines keep their order, even if someone has changed it. */
function mergedLines(old: string[], fresh: string[]): string[] {
  const waiting = fresh.toSorted(compareText).reverse();
  const merged: string[] = [];
  for (const line of old) {
    while (waiting.length > 0 && waiting[waiting.length - 1] < line) {
      merged.push(...waiting.splice(-1));
    }
    merged.push(line);
  }
  return [...merged, ...waiting.reverse()];
}

function valueOfLine(line: string): unknown {
  const parsed = parseJsonLine(v.unknown(), line);
  return parsed.fault === undefined ? parsed.value : undefined;
}

/** JSON with sorted keys, so that equal values give equal strings. */
function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => {
    const isObject = typeof part === 'object' && part !== null && !Array.isArray(part);
    return isObject
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => compareText(a, b)))
      : part;
  });
}
