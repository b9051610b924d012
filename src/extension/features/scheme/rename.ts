// Renames a class, an attribute or a value in the scheme and in every sidecar, as one undo step.
import * as v from 'valibot';
import * as vscode from 'vscode';
import { keepingMerged } from '../../../agreement/adjudicationRecords';
import type { AnnotatedFile } from '../../../annotations/annotatedFile';
import { decodeSidecarInSteps } from '../../../annotations/sidecarFile';
import { SIDECAR_SUFFIX } from '../../../formats/sidecar';
import { readIfExists } from '../../../io/files';
import {
  allowedNames,
  isFlag,
  renamed,
  usesName,
  type Scheme,
  type SchemeName,
} from '../../../model/scheme';
import { sum } from '../../../util/collections';
import { inSlices } from '../../../util/slices';
import { counted } from '../../../util/strings';
import { renameInConfig } from '../../../workspace/config/schemeEdits';
import { activeProject } from '../../state/activeProject';
import { editingConfig } from '../../state/configEdits';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { confirm, inertLabel, inform } from '../../ui/messages';

/** What a quick fix passes to the command. Without `name`, the user is asked for one. */
const requestSchema = v.object({
  path: v.string(),
  old: v.variant('kind', [
    v.object({ kind: v.picklist(['class', 'attribute']), name: v.string() }),
    v.object({ kind: v.literal('value'), name: v.string(), attribute: v.string() }),
  ]),
  name: v.optional(v.string()),
});

export async function renameInProject(services: Services, argument: unknown): Promise<void> {
  const request = v.is(requestSchema, argument) ? argument : undefined;
  const project = request ? services.projects.at(request.path) : await activeProject(services);
  if (!project) {
    return;
  }
  const { scheme } = project.config ?? {};
  if (!scheme || scheme.classes.length + scheme.attributes.length === 0) {
    inform(
      'This project has no classes or attributes. Declare them under "scheme" in referent.json.',
    );
    return;
  }
  // An annotator sees only their own texts, so the others' would keep the old name.
  if (project.config?.annotator !== undefined) {
    inform('Only the lead of a team can rename across the project.');
    return;
  }
  const old = request?.old ?? (await pickDeclared(scheme));
  const name = old && (request?.name ?? (await askForName(old, scheme)));
  if (old && name !== undefined) {
    await rename(services, project, { old, name, declared: allowedNames(old, scheme) });
  }
}

async function pickDeclared({ classes, attributes }: Scheme): Promise<SchemeName | undefined> {
  const names: SchemeName[] = [
    ...classes.map(({ name }): SchemeName => ({ kind: 'class', name })),
    ...attributes.flatMap((attribute): SchemeName[] => [
      { kind: 'attribute', name: attribute.name },
      ...(isFlag(attribute) ? [] : attribute.values).map((name): SchemeName => ({
        kind: 'value',
        name,
        attribute: attribute.name,
      })),
    ]),
  ];
  const rows = names.map((old) => ({
    label: inertLabel(old.name),
    description: old.kind === 'value' ? inertLabel(`value of ${old.attribute}`) : old.kind,
    old,
  }));
  return (await vscode.window.showQuickPick(rows, { title: 'Rename in the Whole Project' }))?.old;
}

async function askForName(old: SchemeName, scheme: Scheme): Promise<string | undefined> {
  const declared = allowedNames(old, scheme);
  const title = inertLabel(`Rename the ${old.kind} “${old.name}”`);
  if (!declared.includes(old.name)) {
    const rows = declared.map((name) => ({ label: inertLabel(name), name }));
    return (await vscode.window.showQuickPick(rows, { title }))?.name;
  }
  const typed = await vscode.window.showInputBox({
    title,
    value: old.name,
    prompt: 'It changes in referent.json and in all annotations.',
    validateInput: (value) => (value.trim() === '' ? 'A name must not be empty.' : undefined),
  });
  const name = typed?.trim();
  if (name === undefined || name === old.name) {
    return undefined;
  }
  const question = `“${name}” exists already. Merge “${old.name}” into it?`;
  return !declared.includes(name) || (await confirm(question, 'Merge')) ? name : undefined;
}

interface Renaming {
  old: SchemeName;
  name: string;
  /** The names of that kind in the scheme. */
  declared: string[];
}

async function rename(services: Services, project: Project, renaming: Renaming): Promise<void> {
  const { old, name, declared } = renaming;
  const progress = { title: 'Reading annotations', location: vscode.ProgressLocation.Window };
  const using = await vscode.window.withProgress(progress, () =>
    filesUsing(services, project, old),
  );
  const files = using
    .map((file) =>
      file.revising((one, words) => keepingMerged(one, renamed(one, old, name), words)),
    )
    .filter(({ added }) => added.length > 0);
  const isMerge = declared.includes(name);
  const effect = editingConfig(
    project,
    (text) => renameInConfig(text, old, name),
    isMerge ? undefined : (text) => renameInConfig(text, { ...old, name }, old.name),
  );
  await services.store.apply({ label: `renaming “${old.name}” to “${name}”`, files, effect });
  const count = sum(files.map(({ added }) => added.length));
  const left = sum(
    using.map((file) => file.stored.filter(({ data }) => usesName(data, old)).length),
  );
  inform(
    [
      `Renamed “${old.name}” to “${name}” in ${counted(count, 'mention')} of ${counted(files.length, 'text')}.`,
      left > 0 ? `Left as it was in ${counted(left, 'mention')} with two different values.` : '',
      isMerge && declared.includes(old.name)
        ? `You can now delete “${old.name}” from the scheme.`
        : '',
      'One undo takes all back.',
    ]
      .filter(Boolean)
      .join(' '),
  );
}

/** Throws if a sidecar cannot be read, so that no project is left half renamed. */
async function filesUsing({ store, texts }: Services, project: Project, old: SchemeName) {
  const files: AnnotatedFile[] = [];
  for (const path of await project.textPaths()) {
    const sidecar = path + SIDECAR_SUFFIX;
    const { records } = await inSlices(decodeSidecarInSteps(sidecar, await readIfExists(sidecar)));
    const unsaved = store.fileAt(path)?.stored.map(({ record }) => record) ?? [];
    if (records.concat(unsaved).some(({ mention }) => usesName(mention, old))) {
      files.push(await texts.fileAt(path));
    }
  }
  return files;
}
