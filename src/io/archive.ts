// Paths that lead through archives, as release.zip/terms/a.tsv does. They can only be read. A
// workbook counts as an archive of sheets: terms.xlsx/Diseases.
import { createReadStream, statSync, type BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { MAX_INNER_ARCHIVE_BYTES } from '../util/limits';
import { fileError, InputError, problemOf, type Problem } from '../util/problems';
import { compareText } from '../util/strings';
import type { StoredFile } from './storedFile';
import { isWorkbook, listSheets } from './workbook';
import { listZip, startsAsZip } from './zip';

export const WORKBOOK_FILE = /\.xls[xm]$/i;
export const ZIP_FILE = /\.zip$/i;

interface Archive {
  isWorkbook: boolean;
  /** By their paths within the archive, with forward slashes. */
  files: ReadonlyMap<string, StoredFile>;
}

/** A corpus opens its archive once for each file, and an evaluation alternates between a few. */
const KEPT_LISTINGS = 4;
const listings = new Map<string, Archive>();
/** A listing holds the texts of a workbook, which the editor must not keep. */
const KEEP_MS = 10_000;
let forgetting: NodeJS.Timeout | undefined;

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
      const names = listed(visibleNames(place.archive));
      const cause = place.archive.isWorkbook
        ? `there is no such sheet; the workbook has ${names}`
        : `there is no such file; the archive has ${names}`;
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

/** Whether a path is an archive or a workbook, or leads through one. */
export async function isPacked(path: string): Promise<boolean> {
  const archive = await archiveAt(pathOnDisk(path)).catch((error: unknown) => problemOf(error));
  return archive !== undefined;
}

/** The archive on disk that a path leads through. Any other path is returned as it is. */
export function pathOnDisk(path: string): string {
  const { place, stats } = nearestExisting(path);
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
  const names = (place ? visibleNames(place.archive) : []).filter((name) =>
    name.startsWith(prefix),
  );
  return whole || names.length > 0
    ? names.map((name) => join(path, name.slice(prefix.length)))
    : undefined;
}

/** Files are sorted as in a folder on disk. Sheets keep the order of their tabs. */
function visibleNames({ files, isWorkbook }: Archive): string[] {
  const names = [...files.keys()].filter(
    (name) => !files.get(name)?.isHidden && !name.split('/').some(isIncidental),
  );
  const keys = names.map((name) => name.replaceAll('/', '\0'));
  return isWorkbook ? names : keys.sort(compareText).map((key) => key.replaceAll('\0', '/'));
}

/** Leaves out a readme or a licence, unless there is nothing else. */
export function withoutDocumentation(files: string[]): string[] {
  const data = files.filter((file) => !isDocumentation(file));
  return data.length > 0 ? data : files;
}

/** The error for a folder or archive in which several files may be the one that is meant. */
export function choiceNeeded(path: string, files: string[]): InputError {
  const example = join(basename(path), relative(path, files[0]));
  const message = `this holds ${listedIn(path, files)}; name the one to read, as in "${example}"`;
  return new InputError(path, undefined, message);
}

/** The warning that one of several files or sheets was chosen. */
export function choiceMade(path: string, chosen: string, all: string[]): Problem {
  const others = all.filter((file) => file !== chosen);
  const message = `read ${listedIn(path, [chosen])}, and passed over ${listedIn(path, others)}`;
  return { severity: 'warning', file: path, message };
}

function listedIn(path: string, files: string[]): string {
  return listed(files.map((file) => relative(path, file)));
}

function listed(names: string[]): string {
  const shown = names.slice(0, 5).map((name) => `"${name}"`);
  const more = names.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function nearestExisting(path: string): { place: string; stats?: BigIntStats } {
  try {
    return { place: path, stats: statSync(path, { bigint: true }) };
  } catch {
    return dirname(path) === path ? { place: path } : nearestExisting(dirname(path));
  }
}

/** The innermost archive that a path leads through, and the rest of the path. */
async function placeInArchive(path: string) {
  const { place, stats } = nearestExisting(path);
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
  const { place, stats } = nearestExisting(path);
  if (!stats?.isFile()) {
    return undefined;
  }
  const key = [path, resolve(path), stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join('\0');
  const archive = listings.get(key) ?? (await readArchive(path, place));
  if (archive) {
    listings.delete(key);
    listings.set(key, archive);
    [...listings.keys()].slice(0, -KEPT_LISTINGS).forEach((old) => listings.delete(old));
    clearTimeout(forgetting);
    forgetting = setTimeout(() => listings.clear(), KEEP_MS).unref();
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
  const files = await listZip(path, file.packedSize, content);
  if (isWorkbook(files)) {
    return { isWorkbook: true, files: await listSheets(path, files, file.packedSize) };
  }
  // The marks of Office's and of OpenDocument's other formats.
  if (files.has('[Content_Types].xml') || (files.has('mimetype') && files.has('content.xml'))) {
    const cause = 'this office format is not read; save a spreadsheet as .xlsx, and a text as .txt';
    throw new InputError(path, undefined, cause);
  }
  return { isWorkbook: false, files };
}

/** A file that cannot be read is reported by whoever opens it. */
async function isZip(file: StoredFile): Promise<boolean> {
  const chunks = file.bytes()[Symbol.asyncIterator]();
  const first = await chunks.next().catch(() => undefined);
  await chunks.return?.();
  return first?.done === false && startsAsZip(first.value);
}
