import { dirname, relative, resolve } from 'node:path';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import type { Linker } from '../../link/linker';
import { asWholeFile, idOfFile, markupOfFile, type Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { withSuggestions } from '../../model/withSuggestions';
import { fileError } from '../../util/problems';
import { compareText } from '../../util/strings';
import type { Config } from '../config/config';
import { withForwardSlashes } from '../../io/files';
import { filesBelow } from '../../io/folders';
import type { JobContext } from '../../util/jobContext';
import { suggestFully } from '../learning/learning';
import { readTextDocument } from '../../annotations/textDocument';
import { openText } from '../corpus/textEncoding';
import { withMentionsInMarkup } from '../../model/xmlMentions';

/** A text as an editor holds it, which may differ from its file. Plain data, for a worker. */
export interface EditedText {
  path: string;
  text: string;
  /** The stored mentions, at their places in this text. */
  stored: Mention[];
}

export interface Workspace {
  /** The referent.json. The texts lie below its folder. */
  configPath: string;
  config: Config;
  linker: Linker;
  /** Texts that are used instead of their files. */
  edited?: readonly EditedText[];
  /** For the files without a byte-order mark. */
  encoding?: string;
}

/**
 * Yields a project's texts in the order of their paths, with the mentions that the editor would
 * show: the stored ones, including rejections, and the suggestions that do not conflict with them.
 * `source.textPath` is the file. A text that cannot be read is reported and skipped.
 */
export async function* workspaceTexts(
  workspace: Workspace,
  context: JobContext,
): AsyncGenerator<Document> {
  const { configPath, config, linker, encoding } = workspace;
  const root = dirname(configPath);
  const edited = new Map(workspace.edited?.map((text) => [resolve(text.path), text]));
  const options = { report: context.report, encoding };
  const paths = await textPaths(root, config, [...edited.keys()]);
  for (const [index, path] of paths.entries()) {
    context.progress('Reading texts', index / paths.length);
    const name = withForwardSlashes(relative(root, path));
    const inEditor = edited.get(path);
    let document: Document;
    try {
      document = inEditor
        ? editedDocument(inEditor, name)
        : await readTextDocument(await openText(path, options), name, options);
    } catch (error) {
      context.report(fileError(path, error).problem);
      continue;
    }
    yield await addSuggestions(document, linker, context);
  }
}

export async function addSuggestions(
  document: Document,
  linker: Linker,
  { report }: JobContext,
): Promise<Document> {
  const file = document.source?.textPath ?? document.id;
  const suggestions = await suggestFully(linker, document, { report, file });
  return {
    ...document,
    mentions: withSuggestions(document.mentions, suggestions, linker.resources),
  };
}

/** The project's texts, including those in `inEditors`, whose files need not exist. */
export async function textPaths(
  root: string,
  config: Config,
  inEditors: string[] = [],
): Promise<string[]> {
  const paths = new Set(inEditors.filter((path) => config.covers(path)));
  for await (const path of filesBelow(root)) {
    if (config.covers(path) && !path.endsWith(SIDECAR_SUFFIX)) {
      paths.add(resolve(path));
    }
  }
  return [...paths].sort(compareText);
}

function editedDocument({ path, text, stored }: EditedText, name: string): Document {
  const stretches = asWholeFile(text);
  const source = { textPath: path, annotationPath: path + SIDECAR_SUFFIX, stretches };
  return {
    id: idOfFile(name),
    text,
    markup: markupOfFile(name),
    sections: [],
    mentions: withMentionsInMarkup(text, stored),
    source,
  };
}
