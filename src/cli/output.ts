import { once } from 'node:events';
import { resolve } from 'node:path';
import type { Format } from '../formats/format';
import { FORMAT_NAMES, formatNamed } from '../formats/registry';
import type { Document } from '../model/document';
import { formatDocuments } from '../project/exportCorpus';
import { statIfExists, writeAtomically } from '../project/files';
import type { JobContext } from '../project/jobContext';
import { writeTextDocument } from '../project/textDocument';
import { UsageError } from './command';

export const OUTPUT_OPTIONS = {
  to: { type: 'string' },
  out: { type: 'string', short: 'o' },
} as const;

export const OUTPUT_HELP = [
  `--to FORMAT      ${FORMAT_NAMES.join(', ')}`,
  '-o, --out OUT    a file instead of stdout; with --to referent, "FOLDER/" gets texts and sidecars',
];

export interface Destination {
  format: Format;
  out?: string;
  isFolder: boolean;
}

/** Checks where the output is to go, before any work is done. */
export async function chooseDestination(
  { to = 'referent', out }: { to?: string; out?: string },
  inputs: string[],
): Promise<Destination> {
  const format = formatNamed(to);
  if (!format) {
    throw new UsageError(`--to must be one of ${FORMAT_NAMES.join(', ')}, not "${to}"`);
  }
  if (out === undefined || out === '-') {
    return { format, isFolder: false };
  }
  const isFolder = /[/\\]$/.test(out) || (await statIfExists(out))?.isDirectory() === true;
  if (isFolder && format.name !== 'referent') {
    throw new UsageError(`${format.name} is written as one file, and ${out} is a folder`);
  }
  if (inputs.some((input) => resolve(input) === resolve(out))) {
    throw new UsageError(`${out} is an input; write the output somewhere else`);
  }
  return { format, out, isFolder };
}

/** Writes documents as they come, and then says what the format could not hold. */
export async function writeDocuments(
  documents: AsyncIterable<Document>,
  { format, out, isFolder }: Destination,
  { report }: JobContext,
): Promise<void> {
  if (isFolder && out !== undefined) {
    for await (const document of documents) {
      await writeTextDocument(out, document);
    }
    return;
  }
  const parts = formatDocuments(documents, format, out ?? 'stdout', report);
  await (out === undefined ? print(parts) : writeAtomically(out, parts));
}

async function print(parts: AsyncIterable<string>): Promise<void> {
  for await (const part of parts) {
    if (!process.stdout.write(part)) {
      await once(process.stdout, 'drain');
    }
  }
}
