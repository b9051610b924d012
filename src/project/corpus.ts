import { stat } from 'node:fs/promises';
import { basename, relative, resolve } from 'node:path';
import { FORMAT_NAMES, formatNamed } from '../formats/registry';
import { isSidecar, SIDECAR_SUFFIX, textFileOf } from '../formats/sidecar';
import type { Document } from '../model/document';
import { htmlToText, isHtmlFile } from '../text/html';
import type { Input } from '../text/input';
import { fileError, InputError } from '../text/problems';
import {
  corpusFilesIn,
  formatOfInput,
  isTextFile,
  mainFileOf,
  PLAIN_TEXT,
  unreadSidecar,
} from './corpusFiles';
import { isFile, openInput, statIfExists, withForwardSlashes } from './files';
import { readTextDocument, type TextOptions } from './textDocument';
import { openText } from './textEncoding';

export { PLAIN_TEXT } from './corpusFiles';

export interface CorpusOptions extends TextOptions {
  /** Overrides detection. */
  format?: string;
  /** Whether a text without annotations will do. It will not as gold or as a system's output. */
  acceptPlainText?: boolean;
  /** The caller ignores mentions, so what is unclear about them costs no text. */
  textsOnly?: boolean;
  /** In a folder, reads only the texts that have a sidecar. */
  sidecarsOnly?: boolean;
}

/** The documents in files, in folders and, for `-`, on stdin. An id may come more than once. */
export async function* readCorpus(
  paths: readonly string[],
  options: CorpusOptions,
): AsyncGenerator<Document> {
  const named = new Set(paths.map((path) => resolve(path)));
  for (const path of paths) {
    if (path === '-') {
      yield* readInput(await openInput(path, options), 'stdin', options);
    } else if ((await statIfExists(path))?.isDirectory()) {
      yield* readFolder(path, options);
    } else {
      yield* readFile(path, named, options);
    }
  }
}

/** `named` has all the paths that were asked for: a shell's `*` names both files of a pair. */
async function* readFile(
  path: string,
  named: ReadonlySet<string>,
  options: CorpusOptions,
): AsyncGenerator<Document> {
  await stat(path).catch((error: unknown) => Promise.reject(fileError(path, error)));
  const isSidecarNamed = textFileOf(path) !== path;
  const format = isSidecarNamed ? PLAIN_TEXT : options.format;
  const standsAlone = isSidecarNamed || (await statIfExists(path + SIDECAR_SUFFIX));
  const file = standsAlone ? textFileOf(path) : ((await mainFileOf(path, isFile, format)) ?? path);
  const inItsPlace = file === path ? path + SIDECAR_SUFFIX : file;
  if (isSidecarNamed || !named.has(resolve(inItsPlace))) {
    yield* readInput(await openText(file, options), basename(file), { ...options, format });
  }
}

async function* readFolder(folder: string, options: CorpusOptions): AsyncGenerator<Document> {
  const files = await corpusFilesIn(folder, options);
  // Texts come last, since only reading a Web Annotation file shows which of them it is about.
  files.sort((a, b) => Number(isTextFile(a)) - Number(isTextFile(b)));
  const readWith = new Map<string | undefined, string>();
  for (const file of files) {
    const main = readWith.get(resolve(file));
    if (main === undefined) {
      for await (const document of readInFolder(file, folder, options)) {
        readWith.set(document.source?.textPath, file);
        yield document;
      }
    } else if (await statIfExists(file + SIDECAR_SUFFIX)) {
      options.report(unreadSidecar(file, main));
    }
  }
  if (readWith.size === 0) {
    const message = options.acceptPlainText
      ? 'there are no text files in this folder'
      : 'there are no annotation files in this folder; plain texts must first be annotated';
    throw new InputError(folder, undefined, message);
  }
}

async function* readInFolder(file: string, folder: string, options: CorpusOptions) {
  const nameInCorpus = withForwardSlashes(relative(folder, file));
  const input = await openText(file, { ...options, nameInCorpus });
  const format = options.sidecarsOnly ? PLAIN_TEXT : options.format;
  const acceptPlainText = options.acceptPlainText && isTextFile(file);
  yield* readInput(
    input,
    nameInCorpus,
    { ...options, format, acceptPlainText },
    { inFolder: true },
  );
}

async function* readInput(
  input: Input,
  name: string,
  options: CorpusOptions,
  { inFolder = false } = {},
): AsyncGenerator<Document> {
  const hasSidecar = input.path !== undefined && (await statIfExists(input.path + SIDECAR_SUFFIX));
  // A sidecar's decisions were made in the file as it is, markup and all.
  if (options.acceptPlainText && !options.format && !hasSidecar && isHtmlFile(name)) {
    yield { id: name, text: htmlToText(await input.text()), sections: [], mentions: [] };
    return;
  }
  const isText = options.format === PLAIN_TEXT || (hasSidecar && input.head.trim() === '');
  const format = isText ? undefined : (formatNamed(options.format ?? '') ?? formatOfInput(input));
  if (format) {
    if (hasSidecar) {
      // A corpus file is often a .txt, so someone may have made a decision in it in the editor.
      input.warn(undefined, `read as ${format.name}; its sidecar is read only if you name it`);
    }
    yield* format.read(input);
  } else if (isText || hasSidecar || (options.acceptPlainText && !isSidecar(input.head))) {
    yield await readTextDocument(input, name, options);
  } else {
    await input.close();
    // In a folder of gold data, a text without a sidecar has not been annotated yet.
    if (!inFolder) {
      throw unknownFormat(input);
    }
  }
}

function unknownFormat({ name, head }: Input): InputError {
  const message = isSidecar(head)
    ? `these decisions need their text: name the file TEXT${SIDECAR_SUFFIX}, beside TEXT`
    : `this is not in a known annotation format (${FORMAT_NAMES.join(', ')}), ` +
      `and it has no ${SIDECAR_SUFFIX} file beside it`;
  return new InputError(name, 1, message);
}
