import { extname } from 'node:path';
import { WRITABLE_NAMES, writableFormatNamed } from '../formats/registry';
import type { Document } from '../model/document';
import { cachesWritten } from '../io/cache';
import {
  checkDestination,
  formatDocuments,
  writeCorpus,
  type Destination,
} from '../workspace/corpus/exportCorpus';
import { isSameFile, statIfExists } from '../io/files';
import type { JobContext } from '../util/jobContext';
import { FilesExistError } from '../io/stagedFolder';
import { flag, single, UsageError, type Flags } from './command';
import { printData } from './stdout';

export const OUTPUT_OPTIONS = {
  to: single('--to <FORMAT>', WRITABLE_NAMES.join(', ')),
  out: single(
    '-o, --out <OUT>',
    'a file instead of stdout, or "FOLDER/" for a file for each document',
  ),
  overwrite: flag('--overwrite', 'replace files in that folder, except texts with sidecars'),
};

const STDOUT = '-';

/** Checks where the output is to go, before any work is done. */
export async function chooseDestination(
  { to = 'referent', out: path = STDOUT, overwrite }: Flags<typeof OUTPUT_OPTIONS>,
  inputs: string[],
  { isSplit = false } = {},
): Promise<Destination> {
  const format = writableFormatNamed(to);
  if (!format) {
    throw new UsageError(`--to must be one of ${WRITABLE_NAMES.join(', ')}, not "${to}"`);
  }
  if (path === STDOUT) {
    if (isSplit) {
      throw new UsageError('--split writes several files; name a folder with -o');
    }
    if (format.hasTextApart) {
      throw new UsageError(`${to} has two files for each document; name a folder with -o`);
    }
    return { format, path, isFolder: false };
  }
  if ((await Promise.all(inputs.map((input) => isSameFile(input, path)))).includes(true)) {
    throw new UsageError(`${path} is an input; write the output somewhere else`);
  }
  const isFolder =
    isSplit ||
    (format.copiesText && extname(path) === '') ||
    (format.hasTextApart ?? (/[/\\]$/.test(path) || (await statIfExists(path))?.isDirectory()));
  const destination = { format, path, isFolder: isFolder === true, overwrite, spared: inputs };
  await checkDestination(destination);
  return destination;
}

/** Writes documents as they come, and then reports what the format could not hold. */
export async function writeDocuments(
  documents: AsyncIterable<Document>,
  destination: Destination,
  { report }: JobContext,
): Promise<void> {
  if (destination.path === STDOUT) {
    // A reader such as `head` ends the process, which would leave the cache unwritten.
    await cachesWritten();
    return printData(formatDocuments(documents, destination.format, 'stdout', report));
  }
  await withOverwriteAdvice(writeCorpus(documents, destination, report));
}

export function withOverwriteAdvice<Result>(writing: Promise<Result>): Promise<Result> {
  return writing.catch((error: unknown) => {
    throw error instanceof FilesExistError
      ? new UsageError(`${error.message}. Choose another folder, or add --overwrite`)
      : error;
  });
}
