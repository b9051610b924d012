// Finds the file and the reader for a knowledge base, whose path may be a folder or an archive.
import { choiceNeeded, isDocumentation } from '../io/archive';
import { statIfExists } from '../io/files';
import { filesIfFolder } from '../io/folders';
import { Input, type InputOptions } from '../io/input';
import { ignoreInputError, InputError } from '../util/problems';
import { dictionary } from './readers/dictionary';
import type { KnowledgeBaseReader } from './readers/reader';
import { READERS } from './readers/registry';
import { savedConcepts } from './readers/savedConcepts';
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
  return openFile(await onlyKnowledgeBase(files, settings), settings, inFolder);
}

function readersFor({ format, columns }: SourceSettings): KnowledgeBaseReader[] {
  // With `columns` set, the file is a table even if it looks like a format with fixed columns.
  const hasColumns = (reader: KnowledgeBaseReader) => reader === dictionary || reader.release;
  return READERS.filter((reader) =>
    format === undefined ? !(columns && hasColumns(reader)) : reader.name === format,
  );
}

function readerOf({ head }: Input, settings: SourceSettings): KnowledgeBaseReader | undefined {
  return readersFor(settings).find((reader) => settings.format ?? reader.detect(head));
}

async function openFile(file: string, settings: SourceSettings, options: InputOptions) {
  const input = await Input.fromFile(file, options);
  const reader = readerOf(input, settings);
  if (reader) {
    return { input, reader };
  }
  await input.close();
  const cause = whyUnknown(input.head);
  throw new InputError(input.name, 1, `this is not a knowledge base that Referent reads: ${cause}`);
}

async function onlyKnowledgeBase(files: string[], settings: SourceSettings): Promise<string> {
  const data = files.filter((file) => !isDocumentation(file));
  if (data.length === 1) {
    return data[0];
  }
  const known: string[] = [];
  for (const file of data) {
    const options = { encoding: settings.encoding, report: () => undefined };
    const input = await Input.fromFile(file, options).catch(ignoreInputError);
    await input?.close();
    if (input && readerOf(input, settings)) {
      known.push(file);
    }
  }
  if (known.length === 0) {
    throw new InputError(
      settings.path,
      undefined,
      'this holds no knowledge base that Referent reads',
    );
  }
  if (known.length > 1) {
    throw choiceNeeded(settings.path, known);
  }
  return known[0];
}
