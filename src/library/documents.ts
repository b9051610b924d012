import { FORMAT_NAMES, WRITABLE_NAMES, writableFormatNamed } from '../formats/registry';
import type { Document } from '../model/document';
import { PLAIN_TEXT, readCorpus } from '../workspace/corpus/corpus';
import { writeCorpus } from '../workspace/corpus/exportCorpus';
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
  // A program may well read a file, change its documents and write them back.
  const destination = { format, path, isFolder, overwrite, inPlace: true };
  await writeCorpus(documents, destination, reporterOf(options));
}

function unknownFormat(name: string, known: string[]): RangeError {
  return new RangeError(`The format must be one of ${known.join(', ')}, not "${name}"`);
}
