import { dirname, join, resolve } from 'node:path';
import * as vscode from 'vscode';
import { hasFileForEach, type WritableFormat } from '../../../formats/format';
import { WRITABLE_FORMATS } from '../../../formats/registry';
import { SIDECAR_SUFFIX } from '../../../formats/sidecar';
import type { ConvertRequest } from '../../../workspace/tasks/convert';
import { pathOnDisk } from '../../../io/archive';
import { isWithin, statIfExists } from '../../../io/files';
import { DEFAULT_SEED, parseShares, type Split } from '../../../workspace/release/split';
import { inertMessage, inform, showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { ANNOTATED_TEXTS, corpusNameOf, findCorpora, type FoundCorpus } from '../../ui/findCorpora';
import { withSheetsChosen } from '../../ui/sheets';
import { convert } from './conversion';
import { showOutcome, type Outcome } from './outcome';
import { choicesOf, pickPaths } from '../../ui/pickPaths';

const DECIDED_ONLY = 'Export Only What Is Decided';
const SPLIT_ROW = { label: 'Split into Train, Dev and Test…', description: 'with a manifest' };

type Source = Pick<ConvertRequest, 'inputs' | 'corrected' | 'sidecarsOnly' | 'spared'>;

/** Exports what is stored: decisions and imported mentions, not the suggestions on screen. */
export async function chooseAndExport(services: Services, clicked?: string): Promise<void> {
  await services.saver.flush();
  const found = findSources(services.projects.active?.config?.team?.gold);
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

/** Lists a team's gold first, and then the user's own annotations. */
async function findSources(gold: string | undefined): Promise<FoundCorpus[]> {
  const all = await findCorpora();
  const found = all.filter(({ path }) => path !== gold);
  const active = vscode.window.activeTextEditor?.document.uri.fsPath;
  const isAnnotated = active !== undefined && (await statIfExists(active + SIDECAR_SUFFIX));
  return [
    ...all.filter(({ path }) => path === gold),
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
  const { format, split } = (await askForFormat(title)) ?? {};
  const path = format && (await askForPlace(format, source, split !== undefined));
  if (!format || path === undefined) {
    return;
  }
  if (path.endsWith(SIDECAR_SUFFIX)) {
    inform(`A file that ends in ${SIDECAR_SUFFIX} is taken for a sidecar. Choose another name.`);
    return;
  }
  const isFolder = split !== undefined || hasFileForEach(format);
  await runExport(services, { ...source, to: format.name, path, isFolder, split });
}

/** The list's first row asks how to split, and then shows the formats again. */
async function askForFormat(
  title: string,
  split?: Split,
): Promise<{ format: WritableFormat; split?: Split } | undefined> {
  const formats = WRITABLE_FORMATS.map((format) => {
    return { label: format.title, description: format.name, format };
  }).sort((a, b) => a.label.localeCompare(b.label, 'en'));
  const rows: (vscode.QuickPickItem & { format?: WritableFormat })[] = [
    ...(split
      ? []
      : [SPLIT_ROW, { label: 'All in one', kind: vscode.QuickPickItemKind.Separator }]),
    ...formats,
  ];
  const options = { title: `${title}: Format`, matchOnDescription: true };
  const row = await vscode.window.showQuickPick(rows, options);
  if (row !== SPLIT_ROW) {
    return row?.format && { format: row.format, split };
  }
  const chosen = await askForSplit(title);
  return chosen && askForFormat(title, chosen);
}

async function askForSplit(title: string): Promise<Split | undefined> {
  const written = await vscode.window.showInputBox({
    title: `${title}: Split`,
    prompt: 'The shares of train, dev and test, in percent of the texts.',
    value: '80/10/10',
    validateInput: (value) => {
      const shares = parseShares(value);
      return typeof shares === 'string' ? inertMessage(shares) : undefined;
    },
  });
  const shares = written === undefined ? undefined : parseShares(written);
  if (typeof shares !== 'object') {
    return undefined;
  }
  const seed = await vscode.window.showInputBox({
    title: `${title}: Seed`,
    prompt: 'The same seed gives the same split of the same texts.',
    value: String(DEFAULT_SEED),
    validateInput: (value) => (/^\s*\d{1,9}\s*$/.test(value) ? undefined : 'Type a whole number.'),
  });
  return seed === undefined ? undefined : { shares, seed: Number(seed) };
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

async function askForPlace(
  format: WritableFormat,
  { inputs: [input], corrected }: Source,
  isSplit: boolean,
) {
  const isRoot = vscode.workspace.workspaceFolders?.some(({ uri }) => uri.fsPath === input);
  const stem = corpusNameOf(input) + (corrected ? '.corrected' : '');
  const isFolder = isSplit || hasFileForEach(format);
  const ending = isFolder ? `-${isSplit ? 'release' : format.name}` : format.extension;
  const defaultUri = vscode.Uri.file(
    join(isRoot ? input : dirname(pathOnDisk(input)), stem + ending),
  );
  if (!isFolder) {
    return (await vscode.window.showSaveDialog({ defaultUri, title: 'Export' }))?.fsPath;
  }
  // The file dialogs cannot choose a folder that does not exist yet.
  const typed = await vscode.window.showInputBox({
    title: 'Export: Folder',
    prompt: isSplit
      ? 'The folder for train, dev, test and the manifest.'
      : `${format.title} has ${format.hasTextApart ? 'two files' : 'a file'} for each document.`,
    value: defaultUri.fsPath,
    valueSelection: [dirname(defaultUri.fsPath).length + 1, defaultUri.fsPath.length],
    ignoreFocusOut: true,
  });
  return typed?.trim() ? resolve(dirname(defaultUri.fsPath), typed.trim()) : undefined;
}
