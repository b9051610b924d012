// The files that no output may replace. The command line, the editor and the library share these
// checks.
import { constants, fstatSync } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { filesOfSources, isCompanion } from '../../kb/releases';
import type { Document } from '../../model/document';
import { InputError } from '../../util/problems';
import { CONCEPTS_FILE, CONFIG_FILE, CURATIONS_FILE, TEAM_FILE } from '../config/names';
import { mainFileOf, peek } from './corpusFiles';
import { AGREEMENT_SUFFIX } from './goldAgreement';
import { isPacked, pathOnDisk, WORKBOOK_FILE, ZIP_FILE } from '../../io/archive';
import { followLinks, isFile, isSameFile, isWithin, statIfExists } from '../../io/files';
import type { LinkerSettings } from '../config/linkerSettings';
import { nearestConfig } from '../config/nearestConfig';
import { predictionFiles } from '../config/suggesterSettings';

export interface ProtectedInputs {
  /** The files and folders that the run reads. `-` is stdin. */
  inputs: readonly (string | undefined)[];
  /** Whether a file that starts like this is of the kind being written. An input folder may hold an earlier output. */
  isOutput?: (head: string) => boolean;
}

const IS_INPUT = 'this is an input';

/** The suffixes of files that hold people's work, each stored beside the file that it is about. */
const KEPT_BESIDE = new Map([
  [SIDECAR_SUFFIX, 'decisions'],
  ['.corrections.jsonl', 'corrections'],
  ['.reviews.jsonl', 'reviews'],
  [AGREEMENT_SUFFIX, 'agreement figures'],
]);

const KEPT_HEADER =
  /^\s*\{.*"format":\s*"referent-(annotations|corrections|reviews|runs|answers|curations|concepts|id-register)"/m;

/**
 * Throws if writing this file would replace an input or a person's work. No option overrides this.
 */
export async function checkOutput(file: string, run: ProtectedInputs): Promise<void> {
  await checkNotPacked(file);
  // Checks both a link and its target, since either may have a sidecar or a reserved name.
  const names = [...new Set([file, await followLinks(file)])];
  let cause = await firstCause(names, causeByName);
  if (cause === undefined && (await isFile(file))) {
    cause = await causeAsInput(file, run);
    cause ??= await firstCause(names, causeByNeighbours);
    cause ??= await causeByContent(file, run);
  }
  if (cause !== undefined) {
    throw refusal(file, cause);
  }
}

/** Throws if a folder cannot be written, as a file or an archive is in its way. */
export async function checkOutputFolder(folder: string): Promise<void> {
  await checkNotPacked(folder);
  const onDisk = pathOnDisk(resolve(folder));
  if (await isFile(onDisk)) {
    throw refusal(folder, `${basename(onDisk)} is a file, and not a folder`);
  }
}

/** Throws if a file or folder to be written is an archive or workbook, is named so, or lies in one. */
async function checkNotPacked(path: string): Promise<void> {
  const withoutSlash = resolve(path);
  if (
    WORKBOOK_FILE.test(withoutSlash) ||
    ZIP_FILE.test(withoutSlash) ||
    (await isPacked(withoutSlash))
  ) {
    throw refusal(path, 'Referent reads archives and workbooks, but never writes them');
  }
}

/** As `checkOutput`, for a new referent.json, which may replace an old one. */
export async function checkConfigOutput(file: string, inputs: string[]): Promise<void> {
  if (basename(await followLinks(file)) !== CONFIG_FILE) {
    await checkOutput(file, { inputs });
  }
}

/** The files that a linker with these settings reads. */
export async function filesOfLinker(settings: LinkerSettings | undefined): Promise<string[]> {
  const { knowledgeBases = [], curations = [], learning } = settings ?? {};
  const sources = knowledgeBases.flatMap((source) => [source.path, ...(source.curations ?? [])]);
  const parts = await filesOfSources(knowledgeBases);
  return [
    ...sources,
    ...parts,
    ...curations,
    ...(learning?.gold ?? []),
    ...predictionFiles(settings?.suggesters),
  ];
}

function refusal(file: string, cause: string): InputError {
  return new InputError(file, undefined, `${cause}; write the output somewhere else`);
}

async function firstCause(paths: string[], causeOf: (path: string) => Promise<string | undefined>) {
  return (await Promise.all(paths.map(causeOf))).find((cause) => cause !== undefined);
}

/**
 * These names are reserved even if the file does not exist, since Referent would then misread it.
 */
async function causeByName(file: string): Promise<string | undefined> {
  const name = basename(file).toLowerCase();
  if (name === CONFIG_FILE || name === CURATIONS_FILE) {
    return `this name is for a project's ${name === CONFIG_FILE ? 'settings' : 'curations'}`;
  }
  if (name === TEAM_FILE) {
    return "this name is for a project's team";
  }
  if (name === CONCEPTS_FILE) {
    return "this name is for a project's saved concepts";
  }
  for (const [suffix, content] of KEPT_BESIDE) {
    const subject = file.slice(0, -suffix.length);
    if (name.endsWith(suffix) && name !== suffix && (await statIfExists(subject))) {
      return `this name is for the ${content} on ${basename(subject)}, which are never replaced`;
    }
  }
  return undefined;
}

async function causeAsInput(
  file: string,
  { inputs }: ProtectedInputs,
): Promise<string | undefined> {
  const main = await mainFileOf(await followLinks(file));
  for (const input of inputs.filter((path) => path !== undefined)) {
    if (input === '-' ? await isStdin(file) : await isSameFile(input, file)) {
      return IS_INPUT;
    }
    const pair = [await mainFileOf(input), input].filter((path) => path !== undefined);
    for (const path of pair) {
      if (
        (await isSameFile(path, file)) ||
        (main !== undefined && (await isSameFile(path, main)))
      ) {
        return `${IS_INPUT}, read with ${basename(input)}`;
      }
    }
  }
  return undefined;
}

async function isStdin(file: string): Promise<boolean> {
  const [stdin, other] = [fstatSync(0, { bigint: true }), await stat(file, { bigint: true })];
  return stdin.isFile() && stdin.dev === other.dev && stdin.ino === other.ino;
}

async function causeByNeighbours(file: string): Promise<string | undefined> {
  if (await statIfExists(file + SIDECAR_SUFFIX)) {
    return 'this file exists already, and annotated texts are never replaced';
  }
  for (const config of await Promise.all([dirname(file), '.'].map(nearestConfig))) {
    const sources = config && isCompanion(file) ? config.vocabulary.knowledgeBases : [];
    const parts = await filesOfSources(sources);
    for (const path of [...(config?.files ?? []), ...parts]) {
      if ((await isSameFile(path, file)) || (await liesIn(file, path))) {
        return `this is a knowledge base or a file of curations in ${CONFIG_FILE}`;
      }
    }
  }
  return undefined;
}

async function causeByContent(file: string, { inputs, isOutput }: ProtectedInputs) {
  const head = await headOf(file);
  const kind = KEPT_HEADER.exec(head)?.[1];
  if (kind !== undefined) {
    return `this is a file of ${kind === 'id-register' ? 'registered ids' : kind}, which is never replaced`;
  }
  for (const input of head === '' || isOutput?.(head) ? [] : inputs) {
    if (input !== undefined && (await liesIn(file, input))) {
      return `this is a part of the input ${input}`;
    }
  }
  // A rename would replace even a read-only file.
  return access(file, constants.W_OK).then(
    () => undefined,
    () => 'this file is read-only',
  );
}

/** Whether a file is in a folder, by its own path or by the target of a link. */
async function liesIn(file: string, folder: string): Promise<boolean> {
  if (!(await statIfExists(folder).catch(() => undefined))?.isDirectory()) {
    return false;
  }
  const place = new Set([await followLinks(folder)]);
  const paths = await Promise.all([file, dirname(file)].map(followLinks));
  return paths.some((path) => isWithin(path, place));
}

/** The start of a file. For a file that is not text, returns a character that no format matches. */
async function headOf(file: string): Promise<string> {
  const input = await peek(file, { encoding: 'UTF-8' });
  return input instanceof InputError ? '\0' : input.head;
}

/**
 * Passes documents through, and calls `onSource` once for each file that they were read from. Only
 * reading shows that an earlier output in an input folder has become an input.
 */
export async function* notingSources(
  documents: AsyncIterable<Document> | Iterable<Document>,
  onSource: (path: string) => unknown,
): AsyncGenerator<Document> {
  const seen = new Set<string>();
  for await (const document of documents) {
    for (const path of [document.source?.annotationPath, document.source?.textPath]) {
      if (path !== undefined && !seen.has(path)) {
        seen.add(path);
        await onSource(path);
      }
    }
    yield document;
  }
}

/** Throws if the output `file` is `source`, which documents were read from. */
export async function checkAgainstSource(file: string, source: string): Promise<void> {
  if (await isSameFile(source, file)) {
    throw refusal(file, IS_INPUT);
  }
}

/** As `checkAgainstSource`, for many files at once. */
export async function checkAgainstSources(files: string[], sources: string[]): Promise<void> {
  const read = new Set(files.length > 0 ? await Promise.all(sources.map(followLinks)) : []);
  for (const file of files) {
    if (read.has(await followLinks(file))) {
      throw refusal(file, IS_INPUT);
    }
  }
}
