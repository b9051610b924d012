// A job must read a text as the editor does, or their offsets differ.
import { dirname, resolve } from 'node:path';
import { detectFormat } from '../../formats/registry';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { isUtf8Name } from '../../io/decode';
import { Input, type InputOptions } from '../../io/input';
import { isFile, isWithin } from '../../io/files';
import { nearestConfig } from '../config/nearestConfig';

/** VS Code's `files.encoding` in each workspace folder. */
export type EditorEncodings = readonly { folder: string; encoding: string }[];

let editorEncodings: EditorEncodings = [];

/** Sets the editor's encodings for this thread. The command line and the library have none. */
export function useEditorEncodings(encodings: EditorEncodings): void {
  editorEncodings = encodings.toSorted((a, b) => b.folder.length - a.folder.length);
}

/** Opens a file that may be a text, in its project's encoding unless the options name one. */
export async function openText(file: string, options: InputOptions): Promise<Input> {
  const encoding = options.encoding === undefined ? await legacyEncodingOf(file) : undefined;
  if (encoding !== undefined) {
    const input = await Input.fromFile(file, { ...options, encoding });
    // A corpus in PubTator format is often a .txt, but is none of the project's texts.
    if (
      input.head.trim() === '' ||
      !detectFormat(input.head) ||
      (await isFile(file + SIDECAR_SUFFIX))
    ) {
      return input;
    }
    await input.close();
  }
  return Input.fromFile(file, options);
}

/**
 * New texts are UTF-8. In a project with another encoding, they need a byte-order mark to be read
 * so.
 */
export async function contentOfNewText(file: string, text: string): Promise<string> {
  const needsMark = /[^\0-\x7f]/.test(text) && (await legacyEncodingOf(file)) !== undefined;
  return needsMark ? `\ufeff${text}` : text;
}

async function legacyEncodingOf(file: string): Promise<string | undefined> {
  const encoding = await encodingOfText(resolve(file));
  return encoding === undefined || isUtf8Name(encoding) ? undefined : encoding;
}

async function encodingOfText(file: string): Promise<string | undefined> {
  const config = await nearestConfig(dirname(file));
  if (!config?.covers(file)) {
    return undefined;
  }
  const inEditor = editorEncodings.find(({ folder }) => isWithin(file, new Set([folder])));
  return config.encoding ?? inEditor?.encoding;
}
