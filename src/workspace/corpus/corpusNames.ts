// A text's id is its name. Two texts of one name, from different folders, are told apart by those.
import { dirname, resolve, sep } from 'node:path';
import { documentKey, type Document } from '../../model/document';
import { groupBy } from '../../util/collections';
import { InputError } from '../../util/problems';
import { isSameText } from '../../util/strings';
import { isFile } from '../../io/files';

interface NamedFile {
  file: string;
  /** Its path within the corpus, with forward slashes. */
  name: string;
}

/**
 * Puts folders before the names that would give different texts one id. Copies of one text, such as
 * two annotators have, keep theirs.
 */
export async function tellNamesakesApart<File extends NamedFile>(
  files: File[],
  read: (file: File) => AsyncIterable<Document>,
): Promise<void> {
  const stemOf = ({ name }: File) => name.normalize().replace(/\.\w+(\.gz)?$/, '');
  for (const namesakes of groupBy(files, stemOf).values()) {
    if (foldersIn(namesakes) > 1 && (await giveOneIdToTwoTexts(namesakes, read))) {
      addFolders(namesakes);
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
    // A pipe cannot be read twice.
    const first = (await isFile(each.file)) ? await firstOf(read(each)) : undefined;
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

/** A fault is left to the reader, which reports it in its turn. */
async function firstOf(documents: AsyncIterable<Document>): Promise<Document | undefined> {
  try {
    for await (const document of documents) {
      return document;
    }
  } catch (error) {
    if (!(error instanceof InputError)) {
      throw error;
    }
  }
  return undefined;
}

/** As many folders as it takes, and at least one. */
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
