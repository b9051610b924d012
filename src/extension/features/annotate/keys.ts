import * as v from 'valibot';
import * as vscode from 'vscode';

const manifestSchema = v.object({
  contributes: v.object({
    commands: v.array(v.object({ command: v.string(), title: v.string() })),
    keybindings: v.array(v.object({ command: v.string(), key: v.string(), when: v.string() })),
  }),
});

/** Lists the keys of annotation mode from package.json, and returns the chosen command. */
export async function pickKey({ extension }: vscode.ExtensionContext): Promise<string | undefined> {
  const { commands, keybindings } = v.parse(manifestSchema, extension.packageJSON).contributes;
  const inMode = keybindings.filter(
    ({ key, when }) => when.includes('referent.annotating') && !/ctrl|numpad/.test(key),
  );
  const rows = commands.flatMap(({ command, title }) => {
    const keys = inMode
      .filter((binding) => binding.command === command)
      .map(({ key }) => key.replace(/\b\w/g, (letter) => letter.toUpperCase()));
    const description = keys.join(', ').replace(/1, 2.*9/, '1–9 for that candidate');
    return keys.length > 0 ? [{ label: title, description, command }] : [];
  });
  const row = await vscode.window.showQuickPick(rows, {
    title: 'Keys in Annotation Mode',
    matchOnDescription: true,
  });
  return row?.command;
}
