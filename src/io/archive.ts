// Paths that lead through archives, as release.zip/terms/a.tsv does. They can only be read.
import { createReadStream, type BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { MAX_INNER_ARCHIVE_BYTES } from '../util/limits';
import { fileError, InputError } from '../util/problems';
import { compareText } from '../util/strings';
import { listZip, startsAsZip, type StoredFile } from './zip';

export interface Archive {
  /** By their paths within the archive, with forward slashes. */
  files: ReadonlyMap<string, StoredFile>;
}

/** A corpus opens its archive once for each file, and an evaluation alternates between a few. */
const KEPT_LISTINGS = 4;
const listings = new Map<string, Promise<Archive | undefined>>();

/** Files that archivers, editors and package managers add. */
const INCIDENTAL_NAME = /^(\.|~\$|(__MACOSX|node_modules|Thumbs\.db|desktop\.ini)$)/;
const DOCUMENTATION =
  /^(read[ _-]?me|licen[cs]e|copying|copyright|notice|change(s|log)|citation)\b|\.(pdf|md5|sha\d*)$/i;

export function isIncidental(name: string): boolean {
  return INCIDENTAL_NAME.test(name);
}

/** Whether a file describes the data that it is shipped with. */
export function isDocumentation(path: string): boolean {
  return DOCUMENTATION.test(basename(path));
}

/** Finds a file on disk or in an archive. Throws if there is none. */
export async function storedFile(path: string): Promise<StoredFile> {
  try {
    const { size } = await stat(path);
    return { size, packedSize: size, bytes: () => createReadStream(path) };
  } catch (error) {
    const place = await placeInArchive(path);
    const file = place?.archive.files.get(place.name);
    if (place && !file) {
      const cause = `there is no such file; the archive has ${listed([...place.archive.files.keys()])}`;
      throw new InputError(path, undefined, cause);
    }
    return file ?? Promise.reject(fileError(path, error));
  }
}

/** Whether a path names a file inside an archive. */
export async function isPackedFile(path: string): Promise<boolean> {
  const place = await placeInArchive(path);
  return place?.archive.files.has(place.name) === true;
}

/** The archive on disk that a path leads through. Any other path is returned as it is. */
export async function pathOnDisk(path: string): Promise<string> {
  const { place, stats } = await nearestExisting(path);
  return stats?.isFile() ? place : path;
}

/**
 * The paths of the files in an archive, or in one of its folders, in a fixed order. Undefined if the
 * path is neither.
 */
export async function packedFilesBelow(path: string): Promise<string[] | undefined> {
  const whole = await archiveAt(path);
  const place = whole ? { archive: whole, name: '' } : await placeInArchive(path);
  const prefix = place?.name ? `${place.name}/` : '';
  const names = [...(place?.archive.files.keys() ?? [])]
    .filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length).split('/'))
    .filter((parts) => !parts.some(isIncidental))
    .map((parts) => parts.join('\0'))
    .sort(compareText);
  return whole || names.length > 0
    ? names.map((name) => join(path, ...name.split('\0')))
    : undefined;
}

/** The one file that an archive stands for. Throws if it has several. */
export async function onlyFileIn(path: string): Promise<string> {
  const all = (await packedFilesBelow(path)) ?? [];
  const files = all.length > 1 ? all.filter((file) => !isDocumentation(file)) : all;
  if (files.length !== 1) {
    throw files.length === 0
      ? new InputError(path, undefined, 'there is no data in this archive')
      : choiceNeeded(path, files);
  }
  return files[0];
}

/** The error for a folder or archive in which several files may be the one that is meant. */
export function choiceNeeded(path: string, files: string[]): InputError {
  const names = files.map((file) => relative(path, file));
  const message = `this holds ${listed(names)}; name the one to read, as in ${join(basename(path), names[0])}`;
  return new InputError(path, undefined, message);
}

function listed(names: string[]): string {
  const shown = names.slice(0, 5).map((name) => `"${name}"`);
  const more = names.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

async function nearestExisting(path: string): Promise<{ place: string; stats?: BigIntStats }> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats || dirname(path) === path ? { place: path, stats } : nearestExisting(dirname(path));
}

/** The innermost archive that a path leads through, and the rest of the path. */
async function placeInArchive(path: string) {
  const { place, stats } = await nearestExisting(path);
  const archive = place !== path && stats?.isFile() ? await archiveAt(place) : undefined;
  if (!archive) {
    return undefined;
  }
  const parts = relative(place, path).normalize().split(sep);
  const end = parts.findIndex((_, index) => archive.files.has(parts.slice(0, index).join('/')));
  const inner = end > 0 ? await archiveAt(join(place, ...parts.slice(0, end))) : undefined;
  return inner
    ? { archive: inner, name: parts.slice(end).join('/') }
    : { archive, name: parts.join('/') };
}

/** Tells an archive by its content. It may lie in one other archive. */
export async function archiveAt(path: string): Promise<Archive | undefined> {
  const { place, stats } = await nearestExisting(path);
  if (!stats?.isFile()) {
    return undefined;
  }
  const key = [path, resolve(path), stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join('\0');
  const known = listings.get(key);
  const archive = await (known ?? readArchive(path, place));
  if (archive) {
    listings.delete(key);
    listings.set(key, Promise.resolve(archive));
    [...listings.keys()].slice(0, -KEPT_LISTINGS).forEach((old) => listings.delete(old));
  }
  return archive;
}

async function readArchive(path: string, onDisk: string): Promise<Archive | undefined> {
  const name = relative(onDisk, path).normalize().split(sep).join('/');
  const file = name === '' ? await storedFile(path) : (await archiveAt(onDisk))?.files.get(name);
  if (!file || !(await isZip(file))) {
    return undefined;
  }
  if (name !== '' && file.size > MAX_INNER_ARCHIVE_BYTES) {
    const cause = `this is over ${MAX_INNER_ARCHIVE_BYTES / 1e6} MB and lies in another archive; unpack that`;
    throw new InputError(path, undefined, cause);
  }
  const content = name === '' ? undefined : await buffer(file.bytes());
  return { files: await listZip(path, file.packedSize, content) };
}

/** A file that cannot be read is reported by whoever opens it. */
async function isZip(file: StoredFile): Promise<boolean> {
  const chunks = file.bytes()[Symbol.asyncIterator]();
  const first = await chunks.next().catch(() => undefined);
  await chunks.return?.();
  return first?.done === false && startsAsZip(first.value);
}
