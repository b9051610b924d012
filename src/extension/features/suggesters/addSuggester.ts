import { isAbsolute, relative } from 'node:path';
import * as jsonc from 'jsonc-parser';
import * as vscode from 'vscode';
import { withForwardSlashes } from '../../../io/files';
import { addressFault } from '../../../io/http';
import { parseConfig } from '../../../workspace/config/config';
import type { WrittenSuggester } from '../../../workspace/config/suggesterSettings';
import { addConsent, permissionOfSuggester } from '../../../workspace/trust/trust';
import type { Project } from '../../state/project';
import { ANNOTATED_TEXTS, findCorpora } from '../../ui/findCorpora';
import { inform } from '../../ui/messages';
import { choicesOf, pickPaths } from '../../ui/pickPaths';

const TITLE = 'Add Suggester';

interface Kind extends vscode.QuickPickItem {
  ask(folder: string): Promise<WrittenSuggester | undefined>;
}

const KINDS: Kind[] = [
  {
    label: 'File of Predictions',
    detail:
      "A model's output, in any format that Referent reads. It is read again when it changes.",
    ask: askForFile,
  },
  {
    label: 'Command',
    detail: 'A program that stays running, and answers each line of JSON with a line of JSON.',
    async ask() {
      const prompt =
        "Referent will run this in the project's folder, and pass it each text that you open.";
      const command = await askFor(prompt, 'python spacy_model.py en_core_web_sm');
      return command ? { command } : undefined;
    },
  },
  {
    label: 'HTTP Address',
    detail: 'A server that answers a text with its mentions.',
    async ask() {
      const prompt = 'Referent will post each text that you open to this address.';
      const url = await askFor(prompt, 'http://localhost:8000/annotate', addressFault);
      return url ? { url } : undefined;
    },
  },
  {
    label: 'Chat Model',
    detail: 'An OpenAI-compatible endpoint that chooses among the candidates of open terms.',
    async ask() {
      const prompt = 'Referent will send the passage around each open term to this endpoint.';
      const chat = await askFor(prompt, 'http://localhost:8080/v1', addressFault);
      const model = chat && (await askFor('The name of the model at that endpoint.', 'llama3.2'));
      return model ? { chat, model } : undefined;
    },
  },
];

/** Asks what to add, and writes it into referent.json. Typing a command or an address is consent to it. */
export async function addSuggester(project: Project): Promise<void> {
  const folder = project.folder.uri.fsPath;
  const placeHolder = "Where do the model's mentions come from?";
  const kind = await vscode.window.showQuickPick(KINDS, { title: TITLE, placeHolder });
  const written = await kind?.ask(folder);
  if (!written) {
    return;
  }
  const document = await vscode.workspace.openTextDocument(project.configPath);
  const suggestersIn = (text: string) =>
    parseConfig(project.configPath, text).vocabulary.suggesters ?? [];
  const text = document.getText();
  const present = suggestersIn(text);
  const edits = editsToAdd(text, written, present.length);
  const [added] = suggestersIn(jsonc.applyEdits(text, edits)).slice(-1);
  const contentOf = ({ name, line, ...rest }: typeof added) => JSON.stringify(rest);
  const same = present.find((one) => contentOf(one) === contentOf(added));
  const permission = permissionOfSuggester(added);
  await (permission && vscode.workspace.isTrusted && addConsent(folder, permission));
  await (same ? undefined : save(document, edits));
  await project.reload();
  inform(
    same
      ? `The project already has this suggester, as "${same.name}".`
      : `Added the suggester "${added.name}".`,
  );
}

/** Keeps the file's comments and layout. */
function editsToAdd(text: string, written: WrittenSuggester, count: number): jsonc.Edit[] {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  return jsonc.modify(text, ['suggesters', count], written, {
    formattingOptions,
    isArrayInsertion: true,
  });
}

async function save(document: vscode.TextDocument, edits: jsonc.Edit[]): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  for (const { offset, length, content } of edits) {
    const range = new vscode.Range(
      document.positionAt(offset),
      document.positionAt(offset + length),
    );
    edit.replace(document.uri, range, content);
  }
  if (!(await vscode.workspace.applyEdit(edit)) || !(await document.save())) {
    throw new Error(`${vscode.workspace.asRelativePath(document.uri)} could not be changed.`);
  }
}

async function askForFile(folder: string): Promise<WrittenSuggester | undefined> {
  const choices = findCorpora().then((all) =>
    choicesOf(all.filter(({ kind }) => kind !== ANNOTATED_TEXTS)),
  );
  const path = (
    await pickPaths(choices, false, { title: TITLE, placeholder: "Choose the model's output" })
  ).at(0);
  const fromProject = path && relative(folder, path);
  return path === undefined
    ? undefined
    : { path: withForwardSlashes(fromProject && !isAbsolute(fromProject) ? fromProject : path) };
}

async function askFor(
  prompt: string,
  example: string,
  faultOf?: (value: string) => string | undefined,
) {
  const value = await vscode.window.showInputBox({
    title: TITLE,
    prompt,
    placeHolder: example,
    ignoreFocusOut: true,
    validateInput: (typed) => (typed.trim() === '' ? undefined : faultOf?.(typed.trim())),
  });
  return value?.trim();
}
