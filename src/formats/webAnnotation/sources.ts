// Loads the texts that annotations refer to. Only plain text files in the same folder are opened.
import { realpath } from 'node:fs/promises';
import { basename, dirname, join, posix } from 'node:path';
import { asWholeFile, idOfFile, markupOfFile, type Document } from '../../model/document';
import { pathOnDisk } from '../../io/archive';
import { isFile } from '../../io/files';
import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { fromIri, percentDecode } from '../common/iris';
import { idOfInput } from '../format';
import type { Source } from './targets';

/** Excludes HTML and PDF, whose offsets count the rendered text rather than the file's content. */
const TEXT_FILE = /^(?:\.\/)?([^./\\:\p{Cc}][^/\\:\p{Cc}]*\.(?:txt|text|md|markdown))$/iu;

/** Returns a source as a document without mentions, and without text if none is available. */
export async function openSource(source: Source, line: number, input: Input): Promise<Document> {
  const document: Document = {
    id: idOfSource(source.name, input),
    text: source.text,
    sections: [],
    mentions: [],
    source: { annotationPath: input.path },
  };
  if (source.text !== undefined) {
    return document;
  }
  try {
    const file = await findFile(source, input);
    if (!file) {
      return document;
    }
    const text = await file.text();
    const stretches = asWholeFile(text);
    const origin = { annotationPath: input.path, textPath: file.path, stretches };
    return { ...document, text, markup: markupOfFile(file.name), source: origin };
  } catch (error) {
    if (!(error instanceof InputError)) {
      throw error;
    }
    input.warn(line, `the text is not read from ${error.message}`);
    return document;
  }
}

/** A text file gets the same id as if it were read directly. */
function idOfSource(name: string, input: Input): string {
  const fileName = TEXT_FILE.exec(percentDecode(name))?.[1];
  if (fileName !== undefined) {
    return posix.join(posix.dirname(input.nameInCorpus), idOfFile(fileName));
  }
  return fromIri(name) || idOfInput(input);
}

async function findFile({ name, label = '' }: Source, input: Input): Promise<Input | undefined> {
  // Recogito's source is a URL on its server, and its label is the uploaded file's name.
  const names = name === '' ? [`${basename(idOfInput(input))}.txt`] : [percentDecode(name), label];
  for (const fileName of names.filter((each) => TEXT_FILE.test(each))) {
    if (await isBeside(fileName, input)) {
      return input.beside(fileName);
    }
  }
  return undefined;
}

/** Checks the real path, because a symbolic link may lead out of the folder. */
async function isBeside(fileName: string, { path }: Input): Promise<boolean> {
  if (path === undefined) {
    return false;
  }
  // The links in an archive are never followed.
  if (pathOnDisk(path) !== path) {
    return isFile(join(dirname(path), fileName));
  }
  const folder = dirname(path);
  const file = await realpath(join(folder, fileName)).catch(() => undefined);
  return file !== undefined && dirname(file) === (await realpath(folder));
}
