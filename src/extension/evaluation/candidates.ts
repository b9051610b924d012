import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { detectFormat } from '../../formats/registry';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { Input } from '../../text/input';
import { compareText } from '../../text/strings';

export interface FoundCorpus {
  path: string;
  /** The name of its format, or what else tells the user why it is listed. */
  kind: string;
}

const LIKELY_FILES = '**/*.{pubtator,PubTator,tsv,tab,txt,jsonl,gz}';
const IGNORED_FILES = '**/{node_modules,.git,.venv}/**';
/** So that the list opens at once in a large workspace. Browse reaches the rest. */
const SEARCH_LIMIT = 20_000;
const READ_LIMIT = 300;

/** The workspace's files of annotations, and its folders of annotated texts. */
export async function findCorpora(): Promise<FoundCorpus[]> {
  const uris = await vscode.workspace.findFiles(LIKELY_FILES, IGNORED_FILES, SEARCH_LIMIT);
  const files = new Set(uris.map(({ fsPath }) => fsPath).sort(compareText));
  const sidecars = [...files].filter((file) => file.endsWith(SIDECAR_SUFFIX));
  const unknown = [...files].filter(
    (file) => !file.endsWith(SIDECAR_SUFFIX) && !files.has(file + SIDECAR_SUFFIX),
  );

  const found: FoundCorpus[] = [];
  for (const path of loneFilesFirst(unknown).slice(0, READ_LIMIT).sort(compareText)) {
    const kind = await formatOf(path);
    if (kind !== undefined) {
      found.push({ path, kind });
    }
  }
  const folders = [...new Set(sidecars.map((file) => dirname(file)))];
  return [...found, ...folders.map((path) => ({ path, kind: 'folder of annotated texts' }))];
}

/** A corpus file has few neighbours, while plain texts come by the thousand. */
function loneFilesFirst(files: string[]): string[] {
  const counts = new Map<string, number>();
  const neighbours = (file: string) => counts.get(dirname(file)) ?? 0;
  files.forEach((file) => counts.set(dirname(file), neighbours(file) + 1));
  return files.toSorted((a, b) => neighbours(a) - neighbours(b));
}

/** Judged by the start of the file. What cannot be read is not offered. */
async function formatOf(file: string): Promise<string | undefined> {
  try {
    const input = await Input.fromFile(file, { report: () => {} });
    await input.close();
    return input.head.trim() === '' ? undefined : detectFormat(input.head)?.name;
  } catch {
    return undefined;
  }
}
