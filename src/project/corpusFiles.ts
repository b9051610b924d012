// Which files of a corpus are read, and as what.
import { basename, extname } from 'node:path';
import type { Format } from '../formats/format';
import { detectFormat, FORMATS, WRITABLE_FORMATS } from '../formats/registry';
import { SIDECAR_SUFFIX, textFileOf } from '../formats/sidecar';
import { Input } from '../text/input';
import type { Problem, ReportProblem } from '../text/problems';
import { filesBelow, isFile } from './files';

/** The name for `--from` that takes a file as plain text, whatever it looks like. */
export const PLAIN_TEXT = 'text';

const TEXT_FILE = /\.(txt|md|markdown|x?html?)(\.gz)?$/i;

/** Whether a file in a folder may be plain text. A table or a file of curations among texts is not. */
export function isTextFile(file: string): boolean {
  return TEXT_FILE.test(file);
}

/** Annotations that lie beside their text may be none at all, so the ending must tell the format. */
export function formatOfInput({ name, head }: Input): Format | undefined {
  const isOwnEnding = ({ hasTextApart, extension }: (typeof WRITABLE_FORMATS)[number]) =>
    hasTextApart && name.toLowerCase().endsWith(extension);
  const hasEnding = ({ endings }: Format) =>
    endings?.some((end) => name.toLowerCase().endsWith(end));
  return WRITABLE_FORMATS.find(isOwnEnding) ?? FORMATS.find(hasEnding) ?? detectFormat(head);
}

/** Judged by the start of the file. What is empty or cannot be read has none. */
export async function formatOfFile(file: string): Promise<Format | undefined> {
  try {
    const input = await Input.fromFile(file, { report: () => {} });
    await input.close();
    const format = formatOfInput(input);
    return input.head.trim() === '' && !format?.mainFileOf ? undefined : format;
  } catch {
    return undefined;
  }
}

/**
 * The file that is read in place of this one, as brat's a.ann is for a.txt. If the user has named a
 * format, only that one may claim it.
 */
export async function mainFileOf(
  file: string,
  exists: (path: string) => boolean | Promise<boolean> = isFile,
  formatName?: string,
): Promise<string | undefined> {
  for (const format of FORMATS.filter(({ name }) => name === (formatName ?? name))) {
    const main = format.mainFileOf?.(file);
    if (main !== undefined && (await exists(main))) {
      const own = (await formatOfFile(file)) ?? format;
      if (own === format && (await formatOfFile(main)) === format) {
        return main;
      }
    }
  }
  return undefined;
}

export interface FolderOptions {
  report: ReportProblem;
  /** Set where the user has named the format, which may then be one that is not detected. */
  format?: string;
  /** Passes over every file that has no sidecar. */
  sidecarsOnly?: boolean;
}

/** The texts and the files of annotations below a folder, whatever their endings. */
export async function corpusFilesIn(folder: string, options: FolderOptions): Promise<string[]> {
  const all = new Set<string>();
  for await (const file of filesBelow(folder)) {
    all.add(file);
  }
  const chosen: string[] = [];
  const unknown: string[] = [];
  for (const file of all) {
    const hasSidecar = all.has(file + SIDECAR_SUFFIX);
    if (file.endsWith(SIDECAR_SUFFIX)) {
      reportIfOrphan(file, all, options.report);
    } else if (options.sidecarsOnly) {
      if (hasSidecar) {
        chosen.push(file);
      }
    } else {
      const main = await mainFileOf(file, (path) => all.has(path), options.format);
      if (main === undefined) {
        const isRead = hasSidecar || (await isWanted(file, options));
        (isRead ? chosen : unknown).push(file);
      } else if (hasSidecar) {
        options.report(unreadSidecar(file, main));
      }
    }
  }
  return [...chosen, ...straysToRead(unknown, chosen, options)];
}

/** Whoever asks for a folder's plain texts does not mean the annotations that lie among them. */
async function isWanted(file: string, { format }: FolderOptions): Promise<boolean> {
  return isTextFile(file) || (format !== PLAIN_TEXT && (await formatOfFile(file)) !== undefined);
}

function reportIfOrphan(sidecar: string, all: Set<string>, report: ReportProblem): void {
  if (!all.has(textFileOf(sidecar))) {
    const message = `its text, ${basename(textFileOf(sidecar))}, is missing`;
    report({ severity: 'error', file: sidecar, message });
  }
}

/** For a text that has a sidecar, and is read as a part of another file's annotations. */
export function unreadSidecar(text: string, main: string): Problem {
  const message = `read with ${basename(main)}; its sidecar is read only if you name it`;
  return { severity: 'warning', file: text, message };
}

/**
 * A file that ends like those that are read, but is in no known format, is likely a damaged one. It
 * is read if the user named the format, and reported if not.
 */
function straysToRead(unknown: string[], chosen: string[], options: FolderOptions): string[] {
  const endings = new Set(chosen.filter((file) => !isTextFile(file)).map((file) => extname(file)));
  const strays = unknown.filter((file) => endings.has(extname(file)));
  if (options.format !== undefined) {
    return chosen.length === 0 ? unknown : strays;
  }
  for (const file of strays) {
    const message = 'passed over, as it is in no known annotation format';
    options.report({ severity: 'warning', file, message });
  }
  return [];
}
