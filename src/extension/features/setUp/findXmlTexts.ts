import { extname, relative } from 'node:path';
import * as vscode from 'vscode';
import { withForwardSlashes } from '../../../io/files';
import { groupBy } from '../../../util/collections';
import { isXmlTextFile } from '../../../workspace/corpus/corpusFiles';

/** So many files of a folder are opened to see whether it holds TEI or JATS. */
const SAMPLED_FILES = 5;

/** Patterns for `include` that cover a folder's TEI and JATS files. Other XML is no text. */
export async function findXmlTexts(folder: vscode.WorkspaceFolder): Promise<string[]> {
  const uris = await vscode.workspace.findFiles(
    new vscode.RelativePattern(folder, '**/*.{xml,nxml,tei,jats}'),
    '**/node_modules/**',
  );
  const byPattern = groupBy(uris, ({ fsPath }) => patternFor(relative(folder.uri.fsPath, fsPath)));
  const patterns: string[] = [];
  for (const [pattern, files] of byPattern) {
    const areTexts = await Promise.all(
      files.slice(0, SAMPLED_FILES).map(({ fsPath }) => isXmlTextFile(fsPath)),
    );
    if (areTexts.includes(true)) {
      patterns.push(pattern);
    }
  }
  return patterns.sort();
}

function patternFor(path: string): string {
  const [top, ...rest] = withForwardSlashes(path).split('/');
  const folder = rest.length > 0 ? `${top.replace(/[()[\]{}*?!+@]/g, '\\$&')}/**/` : '';
  return `${folder}*${extname(path)}`;
}
