import { basename, dirname, extname } from 'node:path';
import * as vscode from 'vscode';
import { detectFormat } from '../../../formats/registry';
import { isWithin } from '../../../io/files';
import { READERS } from '../../../kb/readers/registry';
import { peekSource } from '../../../kb/releases';
import { compareText } from '../../../util/strings';
import { withSheetsApart } from '../../ui/sheets';

const EXTENSIONS =
  'obo,owl,ofn,ttl,nt,rdf,xml,json,jsonl,ndjson,tsv,csv,txt,xlsx,xlsm,RRF,rrf,dmp,gene_info,gz,zip';
const LIKELY_FILES = `**/{${EXTENSIONS.replace(/\w+/g, '*.$&')},gene_info}`;
/** Corpora have thousands of files with these extensions. */
const USUAL_FOR_TEXTS = new Set(['.txt', '.json', '.xml']);
/** Releases have dozens of files that are not read, and that would pass for tables. */
const PART_OF_RELEASE = /\.(RRF|dmp)\b|^(sct2|der2)_/i;
/** Detecting a format opens the file, so this limit keeps the list quick in a large corpus. */
const MAX_FILES_OPENED = 300;

/** The formats of the knowledge bases in a folder, by their paths. A release is listed once. */
export async function findKnowledgeBases(
  folder: vscode.WorkspaceFolder,
): Promise<Map<string, string>> {
  const uris = await vscode.workspace.findFiles(
    new vscode.RelativePattern(folder, LIKELY_FILES),
    '**/node_modules/**',
  );
  const paths = uris
    .map(({ fsPath: path }) => ({ path, rank: Number(mayBeText(path)) }))
    .sort((a, b) => a.rank - b.rank || a.path.length - b.path.length || compareText(a.path, b.path))
    .map(({ path }) => path);
  const found = new Map<string, string>();
  for (const path of await withSheetsApart(paths.slice(0, MAX_FILES_OPENED))) {
    const reader = await readerOf(path);
    if (reader) {
      const release = reader.release?.folderOf?.(path) ?? path;
      // A project may be the release's own folder, and then holds more than the release.
      found.set(release.length > folder.uri.fsPath.length ? release : path, reader.name);
    }
  }
  // The other tables in a release's folder are no choices.
  const listed = new Set(found.keys());
  return new Map([...found].filter(([path]) => !isWithin(dirname(path), listed)));
}

function mayBeText(path: string): boolean {
  const isNamedByPublisher = () => READERS.some((reader) => reader.mainFile?.([path]));
  return USUAL_FOR_TEXTS.has(extname(path).toLowerCase()) && !isNamedByPublisher();
}

/** Undefined for a corpus, and for a file that only adds to a knowledge base. */
async function readerOf(path: string) {
  const { input, reader } = (await peekSource({ path }).catch(() => undefined)) ?? {};
  if (!input || !reader) {
    return undefined;
  }
  // A release's fixed columns say more than headings that a table of mentions may have too.
  if (reader.release) {
    return reader.release.isCompanion(input.head) ? undefined : reader;
  }
  // Prose has enough commas to be detected as a table.
  const isProse =
    reader.name === 'table' && /\.txt$/i.test(input.name) && !input.head.includes('\t');
  const isOther = isProse || PART_OF_RELEASE.test(basename(path)) || detectFormat(input.head);
  return isOther ? undefined : reader;
}
