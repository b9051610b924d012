// Finds the file and the reader for a knowledge base, whose path may be a folder or an archive.
import { choiceMade, choiceNeeded, withoutDocumentation } from '../io/archive';
import { statIfExists } from '../io/files';
import { filesIfFolder } from '../io/folders';
import { filesThatFit, Input, type InputOptions } from '../io/input';
import { InputError } from '../util/problems';
import type { KnowledgeBaseReader } from './readers/reader';
import { READERS } from './readers/registry';
import { savedConcepts } from './readers/savedConcepts';
import { hasConceptHeadings, table } from './readers/table';
import { whyUnknown } from './readers/unknownFormat';
import { FILTERS, type SourceSettings } from './settings';

export interface OpenSource {
  input: Input;
  reader: KnowledgeBaseReader;
}

export async function openSource(
  settings: SourceSettings,
  options: InputOptions,
): Promise<OpenSource> {
  const { input, reader } = await openAny(settings, options);
  const filter = FILTERS.find(
    (name) => settings[name] !== undefined && !reader.filters?.includes(name),
  );
  if (filter !== undefined) {
    await input.close();
    const formats = READERS.filter(({ filters }) => filters?.includes(filter));
    const names = formats.map(({ name }) => name).join(', ');
    const message = `this is read as ${reader.name}, and "${filter}" is only for ${names}`;
    throw new InputError(settings.path, undefined, message);
  }
  return { input, reader };
}

async function openAny(settings: SourceSettings, options: InputOptions): Promise<OpenSource> {
  if (settings.service) {
    const input = (await statIfExists(settings.path))
      ? await Input.fromFile(settings.path, options)
      : await Input.fromString(settings.path, '', options);
    return { input, reader: savedConcepts };
  }
  const files = await filesIfFolder(settings.path);
  if (!files) {
    return openFile(settings.path, settings, options);
  }
  const inFolder = { ...options, neighbours: files };
  for (const reader of readersFor(settings)) {
    const main = reader.mainFile?.(files);
    if (main !== undefined) {
      return { input: await Input.fromFile(main, inFolder), reader };
    }
  }
  return openFile(await onlyKnowledgeBase(files, settings, options), settings, inFolder);
}

function readersFor({ format, columns }: SourceSettings): KnowledgeBaseReader[] {
  // With `columns` set, the file is a table even if it looks like a format with fixed columns.
  const hasColumns = (reader: KnowledgeBaseReader) => reader.isTable ?? reader.release;
  return READERS.filter((reader) =>
    format === undefined ? !(columns && hasColumns(reader)) : reader.name === format,
  );
}

function readerOf({ head }: Input, settings: SourceSettings): KnowledgeBaseReader | undefined {
  return readersFor(settings).find((reader) => settings.format ?? reader.detect(head));
}

async function openFile(file: string, settings: SourceSettings, options: InputOptions) {
  const fits = (sheet: Input) => isLikely(sheet, settings);
  const input = await Input.fromFile(file, { ...options, fits });
  const reader = readerOf(input, settings);
  if (reader) {
    return { input, reader };
  }
  await input.close();
  const cause = whyUnknown(input.head);
  throw new InputError(input.name, 1, `this is not a knowledge base that Referent reads: ${cause}`);
}

/** Nearly any sheet or text passes for a table, so one with known headings goes before the others. */
async function onlyKnowledgeBase(
  all: string[],
  settings: SourceSettings,
  { report }: InputOptions,
): Promise<string> {
  const { path, encoding } = settings;
  const files = withoutDocumentation(all);
  if (files.length === 1) {
    return files[0];
  }
  const known = await filesThatFit(files, (input) => !!readerOf(input, settings), encoding);
  const likely = await filesThatFit(known, (input) => isLikely(input, settings), encoding);
  const best = likely.length > 0 ? likely : known;
  if (best.length === 0) {
    throw new InputError(path, undefined, 'this holds no knowledge base that Referent reads');
  }
  if (best.length > 1) {
    throw choiceNeeded(path, best);
  }
  if (known.length > 1) {
    report(choiceMade(path, best[0], known));
  }
  return best[0];
}

function isLikely(input: Input, settings: SourceSettings): boolean {
  const reader = readerOf(input, settings);
  return reader === table ? hasConceptHeadings(input.head) : reader !== undefined;
}
