// Lists and streams the entries of a ZIP archive. Nothing is ever unpacked to disk.
import { isUtf8 } from 'node:buffer';
import * as zlib from 'node:zlib';
import { fromBufferPromise, getFileNameLowLevel, openPromise, type Entry } from 'yauzl';
import { MAX_ARCHIVE_ENTRIES, mayUnpackTo, unpacksTooFarMessage } from '../util/limits';
import { errorCode, fileError, InputError, messageOf } from '../util/problems';
import type { StoredFile } from './storedFile';

/** Names are decoded here, and yauzl stops an entry that is longer than it says. */
const OPTIONS = { autoClose: false, decodeStrings: false, validateEntrySizes: true };
const UNIX_FILE_TYPE = 0o170000;
const UNIX_LINK = 0o120000;
/** Node has it from 20.15 on. */
const { crc32 } = zlib as Partial<typeof zlib>;

export function startsAsZip(start: Buffer): boolean {
  return ['504b0304', '504b0506'].includes(start.toString('hex', 0, 4));
}

/**
 * The files of an archive, by their paths with forward slashes. `content` is given for an archive
 * that is no file on disk. No file stays open, so that the user can replace it.
 */
export async function listZip(
  path: string,
  packedSize: number,
  content?: Buffer,
): Promise<Map<string, StoredFile>> {
  const open = () => (content ? fromBufferPromise(content, OPTIONS) : openPromise(path, OPTIONS));
  const files = new Map<string, StoredFile>();
  const zip = await open().catch((error: unknown) => Promise.reject(zipError(path, error)));
  try {
    if (zip.entryCount > MAX_ARCHIVE_ENTRIES) {
      const limit = MAX_ARCHIVE_ENTRIES.toLocaleString('en');
      throw new InputError(path, undefined, `this archive has over ${limit} files; unpack it`);
    }
    let unpacked = 0;
    for await (const entry of zip.eachEntry()) {
      const { uncompressedSize: size, compressedSize } = entry;
      unpacked += size;
      if (unpacked > mayUnpackTo(packedSize) || size > mayUnpackTo(compressedSize)) {
        throw new InputError(path, undefined, unpacksTooFarMessage('archive', unpacked));
      }
      const name = fileNameOf(entry, path);
      if (name !== undefined) {
        const bytes = () => bytesOf(entry, open, `${path}/${name}`);
        files.set(name, { size, packedSize: Math.min(compressedSize, packedSize), bytes });
      }
    }
  } catch (error) {
    throw zipError(path, error);
  } finally {
    zip.close();
  }
  return files;
}

/** Undefined for a folder or a symbolic link. */
function fileNameOf(entry: Entry, archive: string): string | undefined {
  const { fileNameRaw: raw, generalPurposeBitFlag: flags, extraFields } = entry;
  // macOS and Linux write UTF-8 without setting the flag for it.
  const name = isUtf8(raw) ? raw.toString() : getFileNameLowLevel(flags, raw, extraFields, false);
  const parts = name.normalize().split(/[\\/]/);
  if (parts.includes('..')) {
    throw new InputError(archive, undefined, `"${name}" in this archive leads out of it`);
  }
  const isLink = ((entry.externalFileAttributes >>> 16) & UNIX_FILE_TYPE) === UNIX_LINK;
  return isLink || parts.at(-1) === ''
    ? undefined
    : parts.filter((part) => part !== '' && part !== '.').join('/');
}

async function* bytesOf(entry: Entry, open: () => ReturnType<typeof openPromise>, name: string) {
  if (!entry.canDecodeFileData()) {
    const cause = entry.isEncrypted() ? 'has a password' : 'is not packed with Deflate';
    throw new InputError(name, undefined, `this file ${cause}; unpack the archive`);
  }
  const zip = await open().catch((error: unknown) => Promise.reject(zipError(name, error)));
  try {
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32?.(chunk, checksum) ?? entry.crc32;
      yield chunk;
    }
    if (checksum !== entry.crc32) {
      throw new Error('wrong checksum');
    }
  } catch (error) {
    throw zipError(name, error);
  } finally {
    zip.close();
  }
}

function zipError(name: string, error: unknown): InputError {
  if (error instanceof InputError || errorCode(error)?.startsWith('E')) {
    return fileError(name, error);
  }
  const detail = messageOf(error);
  const cause = detail.startsWith('too many bytes')
    ? 'this unpacks to more than the archive states, so it is not read'
    : `the archive is damaged or incomplete (${detail.split('. ')[0]})`;
  return new InputError(name, undefined, cause);
}
