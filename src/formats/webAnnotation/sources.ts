// The texts that annotations point at. Only plain text in the file's own folder is ever opened.
import { realpath } from 'node:fs/promises';
import { basename, dirname, join, posix } from 'node:path';
import { asWholeFile, idOfFile, markupOfFile, type Document } from '../../model/document';
import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { fromIri, percentDecode } from '../common/iris';
import { idOfInput } from '../format';
import type { Source } from './targets';

/** Offsets into HTML or PDF count the rendered text, which such a file does not give us. */
const TEXT_FILE = /^(?:\.\/)?([^./\\:\p{Cc}][^/\\:\p{Cc}]*\.(?:txt|text|md|markdown))$/iu;

/** A source as a document without mentions. It has no text if none is at hand. */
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

/** A text file has the id that it would have if it were read by itself. */
function idOfSource(name: string, input: Input): string {
  const fileName = TEXT_FILE.exec(percentDecode(name))?.[1];
  if (fileName !== undefined) {
    return posix.join(posix.dirname(input.nameInCorpus), idOfFile(fileName));
  }
  return fromIri(name) || idOfInput(input);
}

async function findFile({ name, label = '' }: Source, input: Input): Promise<Input | undefined> {
  // Recogito's source is an address on its server, and its label is the uploaded file's name.
  const names = name === '' ? [`${basename(idOfInput(input))}.txt`] : [percentDecode(name), label];
  for (const fileName of names.filter((each) => TEXT_FILE.test(each))) {
    if (await isBeside(fileName, input)) {
      return input.beside(fileName);
    }
  }
  return undefined;
}

/** A symbolic link may lead out of the folder. */
async function isBeside(fileName: string, { path }: Input): Promise<boolean> {
  if (path === undefined) {
    return false;
  }
  const folder = dirname(path);
  const file = await realpath(join(folder, fileName)).catch(() => undefined);
  return file !== undefined && dirname(file) === (await realpath(folder));
}
