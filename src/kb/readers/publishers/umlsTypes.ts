import { detached } from '../../../util/collections';
import { InputError } from '../../../util/problems';
import { IdTable } from './idTable';
import type { Release } from './release';
import { MRSTY } from './umlsFiles';

export interface SemanticTypes {
  /** The concept's first semantic type, of those that the `types` filter lists. */
  nameOf(cui: string): string | undefined;
  isWanted(cui: string): boolean;
}

export async function readSemanticTypes(release: Release): Promise<SemanticTypes> {
  const types = release.filter('types');
  if (types.isSet && release.filesOf(MRSTY).length === 0) {
    const message = 'the filter "types" needs MRSTY.RRF beside this file';
    throw new InputError(release.input.name, undefined, message);
  }
  const typeOf = new IdTable('C');
  // By the number of the TUI plus one, as 0 means no type.
  const names: (string | undefined)[] = [];
  for await (const rows of release.rowsOf(MRSTY)) {
    for (const [cui, tui, , name] of rows) {
      if (types.keeps(tui, name) && !typeOf.has(cui)) {
        const type = Number(tui.slice(1)) + 1;
        names[type] ??= detached(name);
        typeOf.set(cui, type);
      }
    }
  }
  return {
    nameOf: (cui) => names[typeOf.get(cui)],
    isWanted: (cui) => !types.isSet || typeOf.has(cui),
  };
}
