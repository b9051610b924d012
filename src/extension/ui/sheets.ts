// Lets the user pick one sheet of a workbook, which no file dialog can.
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { packedFilesBelow, WORKBOOK_FILE } from '../../io/archive';
import { ignoreInputError } from '../../util/problems';
import { inertLabel } from './messages';

/** For each workbook with several sheets, asks which is meant. Empty if the user cancels. */
export async function withSheetsChosen(paths: string[]): Promise<string[]> {
  const chosen: string[] = [];
  for (const path of paths) {
    const rows = (await sheetsOf(path)).map((sheet) => ({
      label: inertLabel(basename(sheet)),
      sheet,
    }));
    const texts = { title: basename(path), placeHolder: 'Choose the sheet to read' };
    const meant = rows.length > 1 ? (await vscode.window.showQuickPick(rows, texts))?.sheet : path;
    if (meant === undefined) {
      return [];
    }
    chosen.push(meant);
  }
  return chosen;
}

/** Lists a workbook with several sheets as those sheets, so that one can be picked. */
export async function withSheetsApart(paths: string[]): Promise<string[]> {
  const listed: string[] = [];
  for (const path of paths) {
    const sheets = await sheetsOf(path);
    listed.push(...(sheets.length > 1 ? sheets : [path]));
  }
  return listed;
}

async function sheetsOf(path: string): Promise<string[]> {
  const isWorkbook = WORKBOOK_FILE.test(path);
  return (isWorkbook ? await packedFilesBelow(path).catch(ignoreInputError) : undefined) ?? [];
}
