import * as v from 'valibot';
import * as vscode from 'vscode';
import type { Scheme, SchemeEntry } from '../../../model/scheme';
import { keyTitle } from '../../../workspace/config/schemeKeys';
import { rowOfEntry } from './labelling';

const manifestSchema = v.object({
  contributes: v.object({
    commands: v.array(v.object({ command: v.string(), title: v.string() })),
    keybindings: v.array(v.object({ command: v.string(), key: v.string(), when: v.string() })),
  }),
});

interface KeyRow extends vscode.QuickPickItem {
  command?: string;
  argument?: string;
}

/** Lists the scheme's keys, and then those of annotation mode from package.json. */
export function pickKey(
  { extension }: vscode.ExtensionContext,
  scheme: Scheme | undefined,
): Thenable<KeyRow | undefined> {
  const { commands, keybindings } = v.parse(manifestSchema, extension.packageJSON).contributes;
  // With classes only, the digits belong to the scheme, and there is no NIL.
  const unlisted = scheme?.classesOnly ? /ctrl|\d/ : /ctrl|numpad/;
  const inMode = keybindings.filter(
    ({ key, when }) => when.includes('referent.annotating') && !unlisted.test(key),
  );
  const rows = commands.flatMap(({ command, title }) => {
    const keys = inMode
      .filter((binding) => binding.command === command)
      .map(({ key }) => keyTitle(key));
    const description = keys.join(', ').replace(/1, 2.*9/, '1–9 for that candidate');
    return keys.length > 0 ? [{ label: title, description, command }] : [];
  });
  const own = [...rowsOf('Classes', scheme?.classes), ...rowsOf('Attributes', scheme?.attributes)];
  return vscode.window.showQuickPick<KeyRow>(
    own.length > 0 ? [...own, separator('Commands'), ...rows] : rows,
    {
      title: 'Keys in Annotation Mode',
      matchOnDescription: true,
    },
  );
}

function rowsOf(heading: string, entries: SchemeEntry[] = []): KeyRow[] {
  const rows = entries
    .filter(({ key }) => key !== undefined)
    .map((entry) => ({ ...rowOfEntry(entry), command: 'referent.schemeKey', argument: entry.key }));
  return rows.length > 0 ? [separator(heading), ...rows] : [];
}

function separator(label: string): KeyRow {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}
