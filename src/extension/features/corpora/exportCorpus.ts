import { dirname, join, resolve } from 'node:path';
import * as vscode from 'vscode';
import type { WritableFormat } from '../../../formats/format';
import { WRITABLE_FORMATS } from '../../../formats/registry';
import { SIDECAR_SUFFIX } from '../../../formats/sidecar';
import type { ConvertRequest } from '../../../workspace/tasks/convert';
import { pathOnDisk } from '../../../io/archive';
import { isWithin, statIfExists } from '../../../io/files';
import { inform, showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { ANNOTATED_TEXTS, corpusNameOf, findCorpora, type FoundCorpus } from '../../ui/findCorpora';
import { withSheetsChosen } from '../../ui/sheets';
import { convert } from './conversion';
import { showOutcome, type Outcome } from './outcome';
import { choicesOf, pickPaths } from '../../ui/pickPaths';

const DECIDED_ONLY = 'Export Only What Is Decided';

type Source = Pick<ConvertRequest, 'inputs' | 'corrected' | 'sidecarsOnly' | 'spared'>;

/** Exports what is stored: decisions and imported mentions, not the suggestions on screen. */
export async function chooseAndExport(services: Services, clicked?: string): Promise<void> {
  await services.saver.flush();
  const found = findSources();
  const texts = { title: 'Export', placeholder: 'Choose the annotations to export' };
  const chosen = clicked
    ? withSheetsChosen([clicked])
    : pickPaths(found.then(choicesOf), false, texts);
  const input = (await chosen).at(0);
  if (input !== undefined) {
    // A project's folder also holds gold and outputs, which must not be mixed into its decisions.
    const sidecarsOnly = (await found).some(
      ({ path, kind }) => kind === ANNOTATED_TEXTS && isWithin(path, new Set([input])),
    );
    await exportCorpus(services, { inputs: [input], sidecarsOnly }, 'Export');
  }
}

/** Lists the user's own annotations first. */
async function findSources(): Promise<FoundCorpus[]> {
  const found = await findCorpora();
  const active = vscode.window.activeTextEditor?.document.uri.fsPath;
  const isAnnotated = active !== undefined && (await statIfExists(active + SIDECAR_SUFFIX));
  return [
    ...found.filter(({ kind }) => kind === ANNOTATED_TEXTS),
    ...(isAnnotated ? [{ path: active, kind: 'this text' }] : []),
    ...found.filter(({ kind }) => kind !== ANNOTATED_TEXTS),
  ];
}

/** Asks for a format and a place, and writes there. The input and `spared` are never replaced. */
export async function exportCorpus(
  services: Services,
  source: Source,
  title: string,
): Promise<void> {
  const rows = WRITABLE_FORMATS.map((format) => {
    return { label: format.title, description: format.name, format };
  }).sort((a, b) => a.label.localeCompare(b.label, 'en'));
  const options = { title: `${title}: Format`, matchOnDescription: true };
  const format = (await vscode.window.showQuickPick(rows, options))?.format;
  const path = format && (await askForPlace(format, source));
  if (!format || path === undefined) {
    return;
  }
  if (path.endsWith(SIDECAR_SUFFIX)) {
    inform(`A file that ends in ${SIDECAR_SUFFIX} is taken for a sidecar. Choose another name.`);
    return;
  }
  const isFolder = format.hasTextApart === true;
  const request = { ...source, to: format.name, path, isFolder };
  await runExport(services, request);
}

async function runExport(services: Services, request: ConvertRequest): Promise<void> {
  const outcome = await convert(services, request, 'Exporting');
  if (outcome) {
    // Not awaited, so that the command ends while the notification is still open.
    offerDecidedOnly(services, outcome, outcome.request).catch(showFailure);
  }
}

async function offerDecidedOnly(services: Services, outcome: Outcome, request: ConvertRequest) {
  const kept = outcome.remarks.flatMap((remark) => remark.kept ?? []);
  const actions = kept.length > 0 ? [DECIDED_ONLY] : [];
  const report = { verb: 'Export' as const, path: request.path, actions };
  if ((await showOutcome(outcome, report)) === DECIDED_ONLY) {
    await runExport(services, { ...request, leaveOut: [...(request.leaveOut ?? []), ...kept] });
  }
}

async function askForPlace(format: WritableFormat, { inputs: [input], corrected }: Source) {
  const isRoot = vscode.workspace.workspaceFolders?.some(({ uri }) => uri.fsPath === input);
  const stem = corpusNameOf(input) + (corrected ? '.corrected' : '');
  const ending = format.hasTextApart ? `-${format.name}` : format.extension;
  const defaultUri = vscode.Uri.file(
    join(isRoot ? input : dirname(pathOnDisk(input)), stem + ending),
  );
  if (!format.hasTextApart) {
    return (await vscode.window.showSaveDialog({ defaultUri, title: 'Export' }))?.fsPath;
  }
  // The file dialogs cannot choose a folder that does not exist yet.
  const typed = await vscode.window.showInputBox({
    title: 'Export: Folder',
    prompt: `${format.title} has two files for each document.`,
    value: defaultUri.fsPath,
    valueSelection: [dirname(defaultUri.fsPath).length + 1, defaultUri.fsPath.length],
    ignoreFocusOut: true,
  });
  return typed?.trim() ? resolve(dirname(defaultUri.fsPath), typed.trim()) : undefined;
}
