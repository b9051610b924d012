// Reads a team's texts: the originals that are shared out, and the annotators' copies of them.
import { basename, join, relative, resolve } from 'node:path';
import { readTextDocument } from '../../annotations/textDocument';
import { detectFormat } from '../../formats/registry';
import { SIDECAR_SUFFIX, textFileOf } from '../../formats/sidecar';
import { isPacked } from '../../io/archive';
import { DistinctStems } from '../../io/fileNames';
import { isWithin, statIfExists, withForwardSlashes } from '../../io/files';
import { filesBelow } from '../../io/folders';
import type { InputOptions } from '../../io/input';
import type { Document } from '../../model/document';
import { collect } from '../../util/collections';
import { counted } from '../../util/strings';
import { ANNOTATORS_FOLDER } from '../config/names';
import { nearestConfig } from '../config/nearestConfig';
import type { Team } from '../config/team';
import { isPlainTextFile } from '../config/teamConfig';
import { readCorpus } from './corpus';
import { isFromSidecar, isXmlTextFile } from './corpusFiles';
import { withSchemeClasses } from './markupClasses';
import { textFileName } from './newText';
import { openText } from './textEncoding';

export interface TeamText {
  /** The file's path within an annotator's folder, with forward slashes. */
  name: string;
  document: Document;
  /** Absent for a text that is part of a corpus file. */
  path?: string;
}

/** Every text in a folder, whether it is started or not. Git does not keep a folder that is empty. */
export async function readFolderTexts(folder: string, options: InputOptions): Promise<TeamText[]> {
  const files = new Set(
    (await statIfExists(folder)) && (await collect(filesBelow(resolve(folder)))),
  );
  for (const file of [...files].filter((one) => !files.has(textFileOf(one)))) {
    const message = `its text, ${basename(textFileOf(file))}, is missing`;
    options.report({ severity: 'error', file, message });
  }
  const texts = new Set(await textsAmong([...files], folder));
  const paths = [...files].filter((path) => texts.has(path) || files.has(path + SIDECAR_SUFFIX));
  return readTexts(folder, paths, options);
}

/** The texts in a file or folder that is shared out. The team's own folders are left out. */
export async function readOriginals(
  source: string,
  team: Team,
  options: InputOptions,
): Promise<TeamText[]> {
  const isFolder = (await statIfExists(source))?.isDirectory();
  const paths = isFolder ? await originalsIn(source, team, options) : [];
  if (paths.length > 0 || isWithin(team.root, new Set([source]))) {
    return readTexts(source, paths, options);
  }
  const stems = new DistinctStems();
  const texts: TeamText[] = [];
  for await (const document of readCorpus([source], { ...options, acceptPlainText: true })) {
    const path = isFromSidecar(document) ? document.source?.textPath : undefined;
    if (path !== undefined && !(await isPacked(path))) {
      const name = isFolder ? withForwardSlashes(relative(source, path)) : basename(path);
      texts.push({ name, document, path });
    } else if (document.text === undefined) {
      options.report({ severity: 'error', file: source, message: `${document.id} has no text` });
    } else {
      texts.push({ name: textFileName(stems.next(document.id)), document });
    }
  }
  return texts;
}

/** Warns of the files that are no texts, except in the project's own folder, which has many. */
async function originalsIn(folder: string, { root, gold }: Team, { report }: InputOptions) {
  const own = new Set([join(root, ANNOTATORS_FOLDER), ...(gold ? [gold] : [])]);
  const files = (await collect(filesBelow(folder))).filter((path) => !isWithin(path, own));
  const texts = new Set(await textsAmong(files, folder));
  const others = files.filter((path) => !texts.has(textFileOf(path)));
  if (texts.size > 0 && others.length > 0 && folder !== root) {
    const what = `${counted(others.length, 'file')}, such as ${relative(folder, others[0])}`;
    const message = `passed over ${what}: only the texts that the project includes are assigned`;
    report({ severity: 'warning', file: folder, message });
  }
  return [...texts];
}

/** Those that the project covers, or if it covers none of them, those that look like texts. */
async function textsAmong(files: string[], folder: string): Promise<string[]> {
  const config = await nearestConfig(folder);
  const texts = files.filter((path) => config?.covers(path));
  for (const path of texts.length > 0 ? [] : files) {
    if (isPlainTextFile(path) || (await isXmlTextFile(path))) {
      texts.push(path);
    }
  }
  return texts;
}

async function readTexts(folder: string, paths: string[], options: InputOptions) {
  const texts: TeamText[] = [];
  for (const path of paths) {
    const input = await openText(path, options);
    const format = input.head.trim() === '' ? undefined : detectFormat(input.head);
    if (format && !(await statIfExists(path + SIDECAR_SUFFIX))) {
      await input.close();
      const message = `passed over, as it is a corpus in ${format.title} format, and not one text`;
      options.report({ severity: 'warning', file: path, message });
    } else {
      const name = withForwardSlashes(relative(folder, path));
      const document = await withSchemeClasses(await readTextDocument(input, name, options));
      texts.push({ name, path, document });
    }
  }
  return texts;
}
