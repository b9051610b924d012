// Quick fixes for a mention that breaks the scheme.
import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import type { MentionData } from '../../../model/mention';
import {
  isFlag,
  nearestName,
  renamed,
  withAttribute,
  type Scheme,
  type SchemeName,
} from '../../../model/scheme';
import { LineIndex } from '../../../text/offsets';
import { extent } from '../../../text/span';
import { shorten } from '../../../util/strings';
import { declareInConfig } from '../../../workspace/config/schemeEdits';
import type { SchemeFinding } from '../../../workspace/tasks/schemeChecks';
import { editingConfig } from '../../state/configEdits';
import type { Services } from '../../state/services';
import { inertLabel } from '../../ui/messages';

const REPLACE = '_referent.replaceInMention';
const DECLARE = '_referent.addToScheme';

export function registerSchemeFixes(services: Services): void {
  const { commands } = services;
  commands.register(REPLACE, (finding: SchemeFinding, name?: string) =>
    replace(services, finding, name),
  );
  commands.register(DECLARE, (finding: SchemeFinding) => declare(services, finding));
}

export function fixesFor(
  finding: SchemeFinding,
  diagnostic: vscode.Diagnostic,
  scheme: Scheme,
): vscode.CodeAction[] {
  const { used: old, place } = finding;
  const fix = (title: string, command: string, ...args: unknown[]) => {
    const action = new vscode.CodeAction(inertLabel(title), vscode.CodeActionKind.QuickFix);
    action.command = { title, command, arguments: args };
    action.diagnostics = [diagnostic];
    return action;
  };
  const quoted = `“${shorten(old.name)}”`;
  const name = nearestName(old, scheme);
  const renameTo = (ending: string) =>
    fix(`Rename ${quoted} in the whole project${ending}`, 'referent.renameInScheme', {
      path: place.path,
      old,
      name,
    });
  const attribute = attributeOf(old);
  const isOfFlag =
    old.kind === 'value' && scheme.attributes.some((one) => one.name === attribute && isFlag(one));
  return [
    ...(name === undefined
      ? [renameTo('…')]
      : [fix(`Change to “${name}”`, REPLACE, finding, name), renameTo(` to “${name}”`)]),
    ...(isOfFlag ? [] : [fix(`Add ${quoted} to the scheme`, DECLARE, finding)]),
    ...(attribute === undefined ? [] : [fix(`Remove “${attribute}” here`, REPLACE, finding)]),
  ];
}

function attributeOf(used: SchemeName): string | undefined {
  return used.kind === 'class' ? undefined : used.kind === 'value' ? used.attribute : used.name;
}

/** Without a name, removes the attribute. */
async function replace({ store, texts }: Services, finding: SchemeFinding, name?: string) {
  const { place, used } = finding;
  const file = await texts.fileAt(place.path);
  const lines = new LineIndex(file.currentText);
  const meant = file.placed.filter(({ spans = [] }) => {
    const { start, end } = extent(spans);
    return isDeepStrictEqual(
      [lines.positionAt(start), lines.positionAt(end)],
      [place.start, place.end],
    );
  });
  const edit = (mention: MentionData) =>
    name === undefined
      ? withAttribute(mention, { name: attributeOf(used) ?? '' }, undefined)
      : renamed(mention, used, name);
  const change = file.revising((one) => (meant.some(({ data }) => data === one) ? edit(one) : one));
  await store.apply({ label: `the change of “${shorten(used.name)}”`, files: [change] });
}

async function declare({ projects, store }: Services, { place, used }: SchemeFinding) {
  const project = projects.at(place.path);
  if (project) {
    const effect = editingConfig(project, (text) => declareInConfig(text, used));
    await store.apply({ label: `adding “${shorten(used.name)}” to the scheme`, effect });
  }
}
