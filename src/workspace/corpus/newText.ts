import { open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { percentDecode } from '../../formats/common/iris';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { errorCode, fileError } from '../../util/problems';
import { isDeviceName } from '../../io/fileNames';
import { statIfExists } from '../../io/files';
import { contentOfNewText } from './textEncoding';
import { makeFolder, writeAtomically } from '../../io/writer';

const MAX_NAME_LENGTH = 50;

/** Writes a file unless there is one of that name, and says whether it did. */
export async function writeIfAbsent(file: string, text: string): Promise<boolean> {
  try {
    await makeFolder(dirname(file));
    // Taking the name first leaves no moment in which another file could be replaced.
    await (await open(file, 'wx')).close();
  } catch (error) {
    if (errorCode(error) === 'EEXIST' && (await statIfExists(dirname(file)))?.isDirectory()) {
      return false;
    }
    throw fileError(file, error);
  }
  await writeAtomically(file, await contentOfNewText(file, text)).catch(async (error: unknown) => {
    await rm(file, { force: true });
    throw error;
  });
  return true;
}

/** Saves a text as NAME.txt, or else NAME-2.txt and so on, and gives the path. */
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
