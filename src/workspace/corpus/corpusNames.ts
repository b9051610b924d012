// A text's id is its file name. Different texts of one name get their folders' names as a prefix.
import { dirname, resolve, sep } from 'node:path';
import { documentKey, type Document } from '../../model/document';
import { groupBy } from '../../util/collections';
import { ignoreInputError } from '../../util/problems';
import { isSameText } from '../../util/strings';
import { isFile } from '../../io/files';

interface NamedFile {
  file: string;
  /** The file's path within the corpus, with forward slashes. */
  name: string;
}

/**
 * Puts folders before the names that would give different texts one id. Copies of one text, such as
 * two annotators have, keep theirs.
 */
export async function disambiguateNames<File extends NamedFile>(
  files: File[],
  read: (file: File) => AsyncIterable<Document>,
): Promise<void> {
  const stemOf = ({ name }: File) => name.normalize().replace(/\.\w+(\.gz)?$/, '');
  for (const sameName of groupBy(files, stemOf).values()) {
    if (foldersIn(sameName) > 1 && (await giveOneIdToTwoTexts(sameName, read))) {
      addFolders(sameName);
    }
  }
}

function foldersIn(files: NamedFile[]): number {
  return new Set(files.map(({ file }) => dirname(resolve(file)))).size;
}

async function giveOneIdToTwoTexts<File extends NamedFile>(
  files: File[],
  read: (file: File) => AsyncIterable<Document>,
): Promise<boolean> {
  const texts = new Map<string, string>();
  for (const each of files) {
    // A pipe cannot be read twice. An `InputError` is reported when the file is read in full.
    const first = (await isFile(each.file))
      ? await firstOf(read(each)).catch(ignoreInputError)
      : undefined;
    if (first?.text !== undefined) {
      const key = documentKey(first.id);
      if (!isSameText(first.text, texts.get(key) ?? first.text)) {
        return true;
      }
      texts.set(key, first.text);
    }
  }
  return false;
}

async function firstOf(documents: AsyncIterable<Document>): Promise<Document | undefined> {
  for await (const document of documents) {
    return document;
  }
  return undefined;
}

/** Prefixes the names with as many folders as make them distinct, and at least one. */
function addFolders(files: NamedFile[]): void {
  const parts = files.map(({ file }) => resolve(file).split(sep));
  const foldersDiffer = (length: number) =>
    new Set(parts.map((each) => each.slice(-length, -1).join('/'))).size === foldersIn(files);
  let length = files[0].name.split('/').length + 1;
  while (!foldersDiffer(length)) {
    length++;
  }
  files.forEach((each, index) => (each.name = parts[index].slice(-length).join('/')));
}
