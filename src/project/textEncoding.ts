// A job must read a text as the editor does, or their offsets differ.
import { dirname, resolve } from 'node:path';
import { Input, type InputOptions } from '../text/input';
import { isWithin } from './files';
import { nearestConfig } from './nearestConfig';

/** VS Code's `files.encoding` in each workspace folder. */
export type EditorEncodings = readonly { folder: string; encoding: string }[];

let editorEncodings: EditorEncodings = [];

/** Holds for this thread. The command line and the library have none. */
export function useEditorEncodings(encodings: EditorEncodings): void {
  editorEncodings = encodings.toSorted((a, b) => b.folder.length - a.folder.length);
}

/** Opens a file that may be a text. Unless the options name an encoding, its project does. */
export async function openText(file: string, options: InputOptions): Promise<Input> {
  const encoding = options.encoding ?? (await encodingOfText(resolve(file)));
  return Input.fromFile(file, { ...options, encoding });
}

async function encodingOfText(file: string): Promise<string | undefined> {
  const config = await nearestConfig(dirname(file));
  if (!config?.covers(file)) {
    return undefined;
  }
  const inEditor = editorEncodings.find(({ folder }) => isWithin(file, new Set([folder])));
  return config.encoding ?? inEditor?.encoding;
}
