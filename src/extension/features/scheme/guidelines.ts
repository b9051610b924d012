import * as vscode from 'vscode';
import { statIfExists } from '../../../io/files';
import { markupOfFile } from '../../../model/document';
import { InputError } from '../../../util/problems';
import { activeProject } from '../../state/activeProject';
import type { Services } from '../../state/services';
import { inform } from '../../ui/messages';

const MARKDOWN = 'vscode.markdown-language-features';

/** Opens the guidelines beside the text. The text keeps the focus, so that its keys still work. */
export async function openGuidelines(services: Services): Promise<void> {
  const project = await activeProject(services);
  const path = project?.config?.scheme?.guidelines;
  if (!project) {
    return;
  }
  if (path === undefined) {
    inform('This project has no guidelines. Name their file under "scheme" in referent.json.');
    return;
  }
  if (!(await statIfExists(path))) {
    throw project.withConfigLine(new InputError(path, undefined, 'there is no such file'));
  }
  const uri = vscode.Uri.file(path);
  const options = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false };
  await (markupOfFile(path) === 'markdown' && vscode.extensions.getExtension(MARKDOWN)
    ? vscode.commands.executeCommand(
        'vscode.openWith',
        uri,
        'vscode.markdown.preview.editor',
        options,
      )
    : vscode.commands.executeCommand('vscode.open', uri, options));
}
