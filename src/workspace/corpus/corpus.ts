import { basename, relative, resolve } from 'node:path';
import { SIDECAR_SUFFIX, textFileOf } from '../../formats/sidecar';
import { textCorpusReader } from '../../formats/textCorpus';
import type { Input } from '../../io/input';
import type { Document } from '../../model/document';
import { isPlaced } from '../../model/mention';
import { InputError, type Problem } from '../../util/problems';
import {
  corpusFilesAmong,
  corpusFolderAt,
  holdsAnnotations,
  isTextFile,
  mainFileOf,
  PLAIN_TEXT,
  unreadSidecar,
  type CorpusOptions,
} from './corpusFiles';
import { readInput } from './corpusInput';
import { disambiguateNames } from './corpusNames';
import { DistinctIds } from './distinctIds';
import { archiveAt, packedFilesBelow, storedFile, withoutDocumentation } from '../../io/archive';
import { isFile, openInput, withForwardSlashes } from '../../io/files';
import { openText } from './textEncoding';

export { PLAIN_TEXT, type CorpusOptions } from './corpusFiles';

const STDIN = '-';

interface CorpusFile {
  file: string;
  /** The file's path within the corpus, which gives a text its id. */
  name: string;
  format?: string;
  inFolder: boolean;
}

/** A file or folder that was asked for, and the files that are read for it. */
interface Source {
  path: string;
  isFolder: boolean;
  files: CorpusFile[];
}

/**
 * The documents in files, in folders and, for `-`, on stdin. An id may come more than once, but not
 * with different texts. Throws at a file or folder in which every record had to be skipped.
 */
export async function* readCorpus(
  paths: readonly string[],
  options: CorpusOptions,
): AsyncGenerator<Document> {
  for await (const { document } of readCorpusItems(paths, options)) {
    yield document;
  }
}

/** As `readCorpus`, each document with the one of `paths` that it came from. */
export async function* readCorpusItems(
  paths: readonly string[],
  options: CorpusOptions,
): AsyncGenerator<{ document: Document; file: string }> {
  const ids = new DistinctIds();
  for (const source of await listSources(paths, options)) {
    const file = source.path === STDIN ? 'stdin' : source.path;
    const tally = { skipped: 0, documents: 0, hasMentions: false };
    const report = (problem: Problem) => {
      tally.skipped += problem.severity === 'error' ? 1 : 0;
      options.report(problem);
    };
    const warn = (message: string) => report({ severity: 'warning', file, message });
    for await (const document of readSource(source, { ...options, report })) {
      tally.documents++;
      tally.hasMentions ||= document.mentions.some(isPlaced) || Boolean(document.pending?.length);
      // Several answers of a model may be about parts of one document.
      yield { document: document.pending ? document : ids.claim(document, warn), file };
    }
    // Texts that have lost all their mentions are of no use to an evaluation either.
    if (tally.skipped > 0 && (tally.documents === 0 || (options.side && !tally.hasMentions))) {
      throw new InputError(file, undefined, 'nothing could be read: every record was skipped');
    }
    if (source.isFolder && tally.documents === 0) {
      const message = options.acceptPlainText
        ? 'there are no text files in this folder'
        : 'there are no annotation files in this folder; plain texts must first be annotated';
      throw new InputError(file, undefined, message);
    }
  }
}

async function listSources(paths: readonly string[], options: CorpusOptions): Promise<Source[]> {
  const named = new Set(paths.map((path) => resolve(path)));
  const sources: Source[] = [];
  for (const path of paths) {
    const folder = path === STDIN ? undefined : await corpusFolderAt(path);
    const files =
      path === STDIN
        ? []
        : folder
          ? await listFolder(folder, options)
          : await listFile(await unzipped(path), named, options);
    sources.push({ path, isFolder: folder !== undefined, files });
  }
  if (sources.length > 1) {
    const quiet = { ...options, report: () => undefined };
    await disambiguateNames(
      sources.flatMap(({ files }) => files),
      (each) => readFile(each, quiet),
    );
  }
  return sources;
}

/** An archive with one file stands for it. A workbook's sheet is chosen when it is opened. */
async function unzipped(path: string): Promise<string> {
  const isZip = (await archiveAt(path))?.isWorkbook === false;
  return withoutDocumentation((isZip && (await packedFilesBelow(path))) || []).at(0) ?? path;
}

/** `named` has all the paths that were asked for: a shell's `*` names both files of a pair. */
async function listFile(
  path: string,
  named: ReadonlySet<string>,
  options: CorpusOptions,
): Promise<CorpusFile[]> {
  await storedFile(path);
  const isSidecarNamed = textFileOf(path) !== path;
  const format = isSidecarNamed ? PLAIN_TEXT : options.format;
  const standsAlone = isSidecarNamed || (await isFile(path + SIDECAR_SUFFIX));
  const main = standsAlone ? undefined : await mainFileOf(path, isFile, { ...options, format });
  const file = main ?? textFileOf(path);
  const inItsPlace = file === path ? path + SIDECAR_SUFFIX : file;
  const isRead = isSidecarNamed || !named.has(resolve(inItsPlace));
  return isRead ? [{ file, name: basename(file), format, inFolder: false }] : [];
}

async function listFolder(
  folder: { root: string; files: string[] },
  options: CorpusOptions,
): Promise<CorpusFile[]> {
  const files = await corpusFilesAmong(folder.files, options);
  // Texts come last, since only reading a Web Annotation file shows which of them it is about.
  files.sort((a, b) => Number(isTextFile(a)) - Number(isTextFile(b)));
  const format = options.sidecarsOnly ? PLAIN_TEXT : options.format;
  return files.map((file) => {
    return { file, name: withForwardSlashes(relative(folder.root, file)), format, inFolder: true };
  });
}

async function* readSource({ path, files }: Source, options: CorpusOptions) {
  if (path === STDIN) {
    yield* readInput(await openInput(path, options), 'stdin', options);
  }
  const readWith = new Map<string | undefined, string>();
  for (const each of files) {
    const main = readWith.get(resolve(each.file));
    if (main === undefined) {
      for await (const document of readFile(each, options)) {
        readWith.set(document.source?.textPath, each.file);
        yield document;
      }
    } else if (await isFile(each.file + SIDECAR_SUFFIX)) {
      options.report(unreadSidecar(each.file, main));
    }
  }
}

async function* readFile({ file, name, format, inFolder }: CorpusFile, options: CorpusOptions) {
  const fits = (sheet: Input) =>
    holdsAnnotations(sheet) || (options.acceptPlainText === true && !!textCorpusReader(sheet));
  const input = await openText(file, { ...options, nameInCorpus: name, fits });
  yield* readInput(input, name, { ...options, format }, { inFolder });
}
