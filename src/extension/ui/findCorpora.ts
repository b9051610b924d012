import { basename, dirname, extname } from 'node:path';
import * as vscode from 'vscode';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { CONFIG_FILE, TEAM_FILE } from '../../workspace/config/names';
import { formatOfFile, likelyFormatOfFile, mainFileOf } from '../../workspace/corpus/corpusFiles';
import { AGREEMENT_SUFFIX } from '../../workspace/corpus/goldAgreement';
import { packedFilesBelow, ZIP_FILE } from '../../io/archive';
import { ignoreInputError } from '../../util/problems';
import { withSheetsApart } from './sheets';
import { groupBy } from '../../util/collections';
import { compareText } from '../../util/strings';

export interface FoundCorpus {
  path: string;
  /** The name of its format, or another reason why it is listed. */
  kind: string;
}

export const ANNOTATED_TEXTS = 'folder of annotated texts';

const LIKELY_FILES =
  '**/*.{pubtator,PubTator,tsv,tab,csv,txt,json,jsonl,jsonld,xml,xmi,ttl,nt,nif,ann,conll,iob,bio,gz,zip,xlsx,xlsm}';
const IGNORED_FILES = '**/{node_modules,.git,.venv}/**';
/** These limits keep the list quick to open in a large workspace. Browse reaches the other files. */
const SEARCH_LIMIT = 20_000;
const READ_LIMIT = 300;
const READ_IN_ARCHIVE = 5;
const LISTED_IN_FOLDER = 20;

/** Finds the workspace's annotation files and its folders of annotated texts. */
export async function findCorpora(): Promise<FoundCorpus[]> {
  const uris = await vscode.workspace.findFiles(LIKELY_FILES, IGNORED_FILES, SEARCH_LIMIT);
  const files = new Set(uris.map(({ fsPath }) => fsPath).sort(compareText));
  const sidecars = [...files].filter((file) => file.endsWith(SIDECAR_SUFFIX));
  // A list of suggesters, with names and addresses, looks like a model's answer.
  const unknown = [...files].filter(
    (file) =>
      ![CONFIG_FILE, TEAM_FILE].includes(basename(file)) &&
      !file.endsWith(AGREEMENT_SUFFIX) &&
      !file.endsWith(SIDECAR_SUFFIX) &&
      !files.has(file + SIDECAR_SUFFIX),
  );

  const found: FoundCorpus[] = [];
  const likeliest = likeliestFirst(unknown).slice(0, READ_LIMIT).sort(compareText);
  const packed: FoundCorpus[] = [];
  for (const path of await withSheetsApart(likeliest)) {
    const format = await (ZIP_FILE.test(path) ? formatInArchive(path) : likelyFormatOfFile(path));
    if (format && (ZIP_FILE.test(path) || !files.has(path))) {
      packed.push({ path, kind: format.title });
    } else if (format && (await mainFileOf(path, (main) => files.has(main))) === undefined) {
      found.push({ path, kind: format.title });
    }
  }
  const folders = [...new Set(sidecars.map((file) => dirname(file)))];
  return [
    ...withFolders(found),
    ...packed,
    ...folders.map((path) => ({ path, kind: ANNOTATED_TEXTS })),
  ];
}

/** Judges by a few files, so that a large archive is not read. */
async function formatInArchive(path: string): Promise<{ title: string } | undefined> {
  const files = (await packedFilesBelow(path).catch(ignoreInputError)) ?? [];
  if (files.some((file) => file.endsWith(SIDECAR_SUFFIX))) {
    return { title: 'zipped annotated texts' };
  }
  for (const file of likeliestFirst(files).slice(0, READ_IN_ARCHIVE)) {
    const format = await formatOfFile(file);
    if (format) {
      return { title: `zipped ${format.title}` };
    }
  }
  return undefined;
}

/** Returns the file name without any extension: "a" for "a.PubTator.txt". */
export function corpusNameOf(path: string): string {
  return basename(path).replace(/(?<=.)\..*/, '');
}

/** Plain texts come in thousands per folder and corpora do not, so rare extensions go first. */
function likeliestFirst(files: string[]): string[] {
  const kinds = groupBy(files, (file) => dirname(file) + extname(file)).values();
  const ranked = [...kinds].flatMap((kind) => kind.map((file, rank) => ({ file, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ file }) => file);
}

/** Adds each folder whose files share a format, as it may be one corpus with a file per document. */
function withFolders(files: FoundCorpus[]): FoundCorpus[] {
  return [...groupBy(files, ({ path }) => dirname(path))].flatMap(([path, inFolder]) => {
    const [{ kind }] = inFolder;
    const isUniform = inFolder.length > 1 && inFolder.every((file) => file.kind === kind);
    const folder = isUniform ? [{ path, kind: `folder of ${kind} files` }] : [];
    return inFolder.length > LISTED_IN_FOLDER && isUniform ? folder : [...inFolder, ...folder];
  });
}
