import type { WritableFormat } from '../formats/format';
import { FORMAT_NAMES, WRITABLE_NAMES, writableFormatNamed } from '../formats/registry';
import type { Document } from '../model/document';
import { QUIET } from '../util/jobContext';
import { schemeFor } from '../workspace/config/nearestConfig';
import { PLAIN_TEXT, readCorpus } from '../workspace/corpus/corpus';
import { writeCorpus } from '../workspace/corpus/exportCorpus';
import { ExportedProject } from '../workspace/release/project';
import { stateOf } from './internalState';
import type { KnowledgeBase } from './linking';
import { reporterOf, type ProblemOptions } from './problems';

export interface ReadOptions extends ProblemOptions {
  /** A format's name, or `text`. It is detected if left out. */
  format?: string;
  /** For files that are not in UTF-8, such as `windows-1252`. */
  encoding?: string;
}

/** The documents of files and folders, one at a time. A plain text is one without mentions. */
export function readDocuments(
  paths: string | readonly string[],
  options: ReadOptions = {},
): AsyncIterable<Document> {
  const { format, encoding } = options;
  requireFormat(format);
  const report = reporterOf(options);
  return readCorpus([paths].flat(), { format, encoding, report, acceptPlainText: true });
}

export function requireFormat(format: string | undefined): void {
  if (format !== undefined && format !== PLAIN_TEXT && !FORMAT_NAMES.includes(format)) {
    throw unknownFormat(format, [...FORMAT_NAMES, PLAIN_TEXT]);
  }
}

export interface WriteOptions extends ProblemOptions {
  /** A format's name. The default is `referent`. */
  format?: string;
  /** Writes a file for each document into the folder at the path, as `brat` always does. */
  folder?: boolean;
  /** Lets files in that folder be replaced, except texts with sidecars. */
  overwrite?: boolean;
  /** For the concepts' names in a table. By default, that of the project the documents were read from. */
  knowledgeBase?: KnowledgeBase;
}

/** Writes all of the documents or none. What the format cannot hold is reported as a problem. */
export async function writeDocuments(
  documents: Iterable<Document> | AsyncIterable<Document>,
  path: string,
  options: WriteOptions = {},
): Promise<void> {
  const { format: name = 'referent', folder = false, overwrite } = options;
  const format = writableFormatNamed(name);
  if (!format) {
    throw unknownFormat(name, WRITABLE_NAMES);
  }
  const isFolder = folder || format.hasTextApart === true;
  const { first, all } = await withFirst(documents);
  const adapted = await inProject(format, first?.source?.annotationPath ?? path, options);
  // A program may well read a file, change its documents and write them back.
  const destination = { format: adapted, path, isFolder, overwrite, inPlace: true };
  await writeCorpus(all, destination, reporterOf(options));
}

/** Gives a format the defaults and names of the project around a file, as `convert` does. */
async function inProject(format: WritableFormat, file: string, options: WriteOptions) {
  if (!options.knowledgeBase || !format.inProject) {
    const context = { ...QUIET, report: reporterOf(options) };
    return new ExportedProject({ inputs: [file] }, context).adapt(format);
  }
  const { settings, vocabulary } = stateOf(options.knowledgeBase);
  return format.inProject({
    scheme: await schemeFor(settings.configFile, file),
    loadNames: () => Promise.resolve((id) => vocabulary.knowledgeBase.find(id)?.name),
  });
}

/** Looks at the first item of a stream, which still has it afterwards. */
async function withFirst<Item>(items: Iterable<Item> | AsyncIterable<Item>) {
  const rest = (async function* () {
    yield* items;
  })();
  const next = await rest.next();
  async function* all() {
    try {
      yield* next.done ? [] : [next.value];
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return { first: next.done ? undefined : next.value, all: all() };
}

function unknownFormat(name: string, known: string[]): RangeError {
  return new RangeError(`The format must be one of ${known.join(', ')}, not "${name}"`);
}
