// Finds and reads a document's files: a.txt with a.ann or, in the BioNLP shared tasks, a.a1 and
// a.a2.
import { basename } from 'node:path';
import type { Input } from '../../io/input';
import { codePointsIn } from '../../util/strings';
import { parseEntry, formatEntry, type Entry, type SpanEntry } from './entries';

/** An item with the file and line that it was read from. */
export type Numbered<Item> = Item & { input: Input; line: number };

const PART = /(?<=\.a)[12](?=(\.gz)?$)/i;

/** Returns the annotation files that a .txt or .a2 file may belong to. */
export function mainFilesOf(companion: string): string[] {
  const ofText = ['.ann', '.a1'].map((ending) => companion.replace(/\.txt(?=(\.gz)?$)/i, ending));
  return [...ofText, companion.replace(PART, '1')].filter((main) => main !== companion);
}

export function isTaskFile({ name }: Input): boolean {
  return PART.test(name);
}

/** Returns the given file or, for a pair, the .a1 file followed by the .a2 file. */
export async function annotationFiles(input: Input): Promise<Input[]> {
  const name = basename(input.name);
  const part = PART.exec(name)?.[0];
  const other = part && (await input.beside(name.replace(PART, part === '1' ? '2' : '1')));
  if (!other) {
    return [input];
  }
  return part === '1' ? [input, other] : [other, input];
}

export async function findText(input: Input): Promise<Input | undefined> {
  const ownName = basename(input.name);
  const name = `${ownName.replace(/\.[^.]+(\.gz)?$/i, '')}.txt`;
  for (const candidate of [name, `${name}.gz`, name.replace(/txt$/, 'TXT')].filter(
    (each) => each !== ownName,
  )) {
    const found = await input.beside(candidate);
    if (found) {
      return found;
    }
  }
  input.warn(undefined, 'there is no .txt of the same name beside it, so offsets are not checked');
  return undefined;
}

export async function readEntries(inputs: Input[]): Promise<Numbered<Entry>[]> {
  const entries: Numbered<Entry>[] = [];
  const byId = new Map<string, Numbered<Entry>>();
  for (const input of inputs) {
    for await (const { text, number: line } of input.lines()) {
      const entry = text.trim() === '' ? undefined : parseEntry(text);
      if (typeof entry === 'object') {
        addEntry({ ...entry, input, line }, entries, byId);
      } else if (entry !== undefined && !continueQuote(entries.at(-1), text)) {
        input.skip(line, entry);
      }
    }
  }
  return entries;
}

function addEntry(
  entry: Numbered<Entry>,
  entries: Numbered<Entry>[],
  byId: Map<string, Numbered<Entry>>,
): void {
  const { id, kind, input, line } = entry;
  const first = byId.get(id);
  // Only spans, events and relations can be referred to, so only their ids must be unique.
  if (!first || !['span', 'event', 'relation'].includes(kind)) {
    byId.set(id, entry);
    entries.push(entry);
  } else if (first.input === input) {
    input.skip(line, `${id} is already the id of line ${first.line}`);
  } else if (formatEntry(first) !== formatEntry(entry)) {
    input.skip(line, `${id} is already an id in ${basename(first.input.name)}`);
  }
}

/**
 * Appends a line to the previous span's text if it fits. Some tools write raw line breaks there.
 */
function continueQuote(entry: Entry | undefined, rest: string): boolean {
  if (entry?.kind !== 'span' || !entry.tail) {
    return false;
  }
  const tail = `${entry.tail}\n${rest}`;
  const fits = codePointsIn(tail) <= quoteLength(entry);
  if (fits) {
    entry.tail = tail;
  }
  return fits;
}

/** Returns the expected length of a span's text in code points, with a space between fragments. */
export function quoteLength({ spans }: SpanEntry): number {
  return spans.reduce((length, { start, end }) => length + end - start, spans.length - 1);
}
