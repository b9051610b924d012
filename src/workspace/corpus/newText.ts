import { join } from 'node:path';
import { percentDecode } from '../../formats/common/iris';
import { layoutForSidecar } from '../../formats/layout';
import { emptySidecar, formatSidecar, SIDECAR_SUFFIX } from '../../formats/sidecar';
import { isDeviceName, stemOfId } from '../../io/fileNames';
import { statIfExists } from '../../io/files';
import { createIfAbsent, writeAtomically } from '../../io/writer';
import { idOfFile, type Document } from '../../model/document';
import { Anchors } from '../../text/anchor';
import { InputError } from '../../util/problems';
import { contentOfNewText } from './textEncoding';
import { isXmlFile } from '../../text/xml/prolog';

const MAX_NAME_LENGTH = 50;

/** Writes a text unless a file has that name. Returns whether it was written. */
export async function writeIfAbsent(file: string, text: string): Promise<boolean> {
  return createIfAbsent(file, await contentOfNewText(file, text));
}

/** Saves a text as NAME.txt, or else NAME-2.txt and so on, and returns the path. */
export async function saveNewText(folder: string, source: URL, text: string): Promise<string> {
  const name = nameOf(source);
  for (let count = 1; ; count++) {
    const file = join(folder, count === 1 ? `${name}.txt` : `${name}-${count}.txt`);
    // A sidecar that was left behind holds decisions about another text.
    if (!(await statIfExists(file + SIDECAR_SUFFIX)) && (await writeIfAbsent(file, text))) {
      return file;
    }
  }
}

/** The last part of an address, as a name that is safe on every system. */
function nameOf({ pathname, hostname }: URL): string {
  const last = pathname.split('/').findLast((part) => part !== '') ?? hostname;
  const stem = percentDecode(last).replace(/\.(x?html?|txt|md|php|aspx?)(\.gz)?$/i, '');
  const words = stem.match(/[\p{L}\p{N}\p{M}_]+/gu) ?? ['page'];
  const name = Array.from(words.join('-')).slice(0, MAX_NAME_LENGTH).join('');
  return isDeviceName(name) ? `_${name}` : name;
}

/** The reverse of `idOfFile`. */
export function textFileName(stem: string): string {
  return stem.endsWith('.md') || isXmlFile(stem) ? stem : `${stem}.txt`;
}

/** A document as a text file and a sidecar, by their names in `folder`. */
export async function textDocumentFiles(
  document: Document,
  stem: string,
  folder: string,
): Promise<Record<string, string>> {
  const { id, text = '', metadata } = document;
  const name = textFileName(stem);
  const anchors = new Anchors(text);
  const sidecar = emptySidecar();
  sidecar.header = {
    ...sidecar.header,
    id: idOfFile(name) === id ? undefined : id,
    metadata,
    layout: layoutForSidecar(document, text),
  };
  sidecar.records = document.mentions.map((mention) => {
    return { anchor: anchors.create(mention.spans), mention };
  });
  return {
    [name]: await contentOfNewText(join(folder, name), text),
    [name + SIDECAR_SUFFIX]: formatSidecar(sidecar),
  };
}

/**
 * Writes a document as a text file and a sidecar. Neither may exist yet. The text file gets `bytes`,
 * if they are given.
 */
export async function writeTextDocument(
  folder: string,
  document: Document,
  bytes?: Buffer,
): Promise<void> {
  const stem = stemOfId(document.id);
  const contents = await textDocumentFiles(document, stem, folder);
  const files = Object.entries<string | Buffer>({
    ...contents,
    ...(bytes && { [textFileName(stem)]: bytes }),
  });
  for (const [name] of files) {
    if (await statIfExists(join(folder, name))) {
      const message = 'this file exists already, and is left as it is';
      throw new InputError(join(folder, name), undefined, message);
    }
  }
  for (const [name, content] of files) {
    await writeAtomically(join(folder, name), content);
  }
}
