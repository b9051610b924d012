import * as jsonc from 'jsonc-parser';
import { Input } from '../../io/input';
import { update } from '../../io/writer';
import { InputError } from '../../util/problems';
import { parseConfig } from './config';

/**
 * Rewrites the `except` list of the knowledge base with this path. Comments and the layout of the
 * other settings stay as they are.
 */
export function editExcepted(
  configFile: string,
  sourcePath: string,
  edit: (ids: readonly string[]) => string[],
): Promise<void> {
  return update(configFile, async (bytes) => {
    const text = await Input.textOfBytes(configFile, bytes);
    const { knowledgeBases } = parseConfig(configFile, text).vocabulary;
    const index = knowledgeBases.findIndex(({ path }) => path === sourcePath);
    if (index < 0) {
      throw new InputError(configFile, undefined, `it no longer lists ${sourcePath}`);
    }
    const ids = edit(knowledgeBases[index].except ?? []);
    const path = ['knowledgeBases', index, 'except'];
    const edits = jsonc.modify(text, path, ids.length > 0 ? ids : undefined, {});
    return jsonc.applyEdits(text, edits.map(withBlanks));
  });
}

/** The library's own formatting would spread a one-line entry over many lines. */
function withBlanks(edit: jsonc.Edit): jsonc.Edit {
  return { ...edit, content: edit.content.replace(/(^|"),"/g, '$1, "') };
}
