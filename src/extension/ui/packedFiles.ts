// Shows files inside archives and sheets of workbooks, which VS Code cannot open itself.
import * as vscode from 'vscode';
import { pathOnDisk } from '../../io/archive';
import { restoreBreaks } from '../../io/cellBreaks';
import { Input } from '../../io/input';

const SCHEME = 'referent-packed';

/** The address under which a file that was read can be opened. A packed one is read-only. */
export function uriOfFile(path: string): vscode.Uri {
  const uri = vscode.Uri.file(path);
  return pathOnDisk(path) === path ? uri : uri.with({ scheme: SCHEME });
}

export function providePackedFiles(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    async provideTextDocumentContent(uri) {
      const input = await Input.fromFile(uri.with({ scheme: 'file' }).fsPath, { report: () => {} });
      return restoreBreaks(await input.text(), '→↵↵');
    },
  });
}
