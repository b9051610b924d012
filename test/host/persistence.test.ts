import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { storedRecords } from '../support/editor';
import { eventually } from '../support/workspace';

const { executeCommand } = vscode.commands;
const TEXT = 'We saw Venus low in the west.\nThe second line is plain.\n';
const folder = () => path.join(vscode.workspace.workspaceFolders[0].uri.fsPath, 'texts', 'keeping');
const pathOf = (name) => path.join(folder(), name);
const uriOf = (name) => vscode.Uri.file(pathOf(name));
const hasSidecar = (name) => existsSync(pathOf(`${name}.referent.jsonl`));
const soon = (assertion) => eventually(assertion, 20_000);

function expectStored(name, expected) {
  return soon(() => {
    const stored = storedRecords(folder(), name);
    assert.deepEqual(
      stored.map(({ text, spans, lost }) => `${text}@${lost ? 'lost' : spans[0][0]}`),
      expected,
    );
  });
}

function expectDoubts({ uri }, expected) {
  return soon(() => {
    const all = vscode.languages.getDiagnostics(uri);
    const doubts = all.filter(({ code }) => ['lost', 'moved', 'conflict'].includes(code));
    assert.deepEqual(
      doubts.map(({ code }) => code),
      expected,
    );
    return doubts;
  });
}

/** An editor on a new text, in which "Venus" has been accepted. */
async function annotated(name) {
  mkdirSync(path.dirname(pathOf(name)), { recursive: true });
  writeFileSync(pathOf(name), TEXT);
  const editor = await vscode.window.showTextDocument(uriOf(name));
  const position = new vscode.Position(0, 8);
  await eventually(async () => {
    assert.ok((await executeCommand('vscode.executeHoverProvider', uriOf(name), position)).length);
  });
  editor.selection = new vscode.Selection(position, position);
  await executeCommand('referent.accept');
  await expectStored(name, ['Venus@7']);
  return editor;
}

async function rename(from, to) {
  const edit = new vscode.WorkspaceEdit();
  edit.renameFile(uriOf(from), uriOf(to));
  assert.ok(await vscode.workspace.applyEdit(edit));
}

async function fix(document, title) {
  const [{ range }] = vscode.languages.getDiagnostics(document.uri);
  const actions = await executeCommand('vscode.executeCodeActionProvider', document.uri, range);
  const { command } = actions.find((action) => title.test(action.title));
  await executeCommand(command.command, ...command.arguments);
}

describe('keeping decisions', () => {
  afterEach(() => executeCommand('workbench.action.revertAndCloseActiveEditor'));
  after(() => rmSync(folder(), { recursive: true }));

  it('follows a moved line, new line endings, and a deletion that is undone', async () => {
    const editor = await annotated('edits.txt');
    await executeCommand('editor.action.moveLinesDownAction');
    await editor.edit((edit) => edit.setEndOfLine(vscode.EndOfLine.CRLF));
    await editor.edit((edit) => edit.delete(new vscode.Range(1, 3, 1, 10)));
    await editor.document.save();
    await expectStored('edits.txt', ['Venus@lost']);
    await executeCommand('undo');
    await expectDoubts(editor.document, []);
    await editor.document.save();
    await expectStored('edits.txt', ['Venus@33']);
  });

  it('follows an edit outside, and a new encoding', async () => {
    const { document } = await annotated('outside.txt');
    writeFileSync(pathOf('outside.txt'), `\ufeffTitle\n${TEXT}`, 'utf16le');
    await soon(() => assert.match(document.getText(), /^Title/));
    await executeCommand('workbench.action.files.save');
    await expectStored('outside.txt', ['Venus@13']);
  });

  it('changes no byte when a text is closed without saving', async () => {
    const editor = await annotated('closed.txt');
    const before = readFileSync(pathOf('closed.txt.referent.jsonl'));
    await editor.edit((edit) => edit.delete(new vscode.Range(0, 0, 1, 0)));
    await expectDoubts(editor.document, ['lost']);
    await executeCommand('workbench.action.revertAndCloseActiveEditor');
    await expectDoubts((await vscode.window.showTextDocument(uriOf('closed.txt'))).document, []);
    assert.deepEqual(readFileSync(pathOf('closed.txt.referent.jsonl')), before);
  });

  it('attaches a decision to its changed words by a quick fix, which can be undone', async () => {
    const editor = await annotated('typo.txt');
    await editor.edit((edit) => edit.replace(new vscode.Range(0, 8, 0, 9), 'é'));
    const [{ range }] = await expectDoubts(editor.document, ['lost']);
    assert.equal(editor.document.getText(range), 'Vénus');
    await fix(editor.document, /Attach to “Vénus”/);
    await expectStored('typo.txt', ['Vénus@7']);
    await executeCommand('referent.undo');
    await expectStored('typo.txt', ['Venus@7']);
  });

  it('settles a merge conflict by a quick fix', async () => {
    const { document } = await annotated('merged.txt');
    const sidecar = pathOf('merged.txt.referent.jsonl');
    const [header, ours] = readFileSync(sidecar, 'utf8').split('\n');
    const theirs = JSON.stringify({ ...JSON.parse(ours), ids: ['X:1'] });
    writeFileSync(sidecar, [header, '<<<<<<< a', ours, '=======', theirs, '>>>>>>> b'].join('\n'));
    await expectDoubts(document, ['conflict']);
    await fix(document, /Keep X:1/);
    await soon(() => assert.equal(readFileSync(sidecar, 'utf8'), `${header}\n${theirs}\n`));
  });

  it('takes the sidecar and undo along when a file and its folder are renamed', async () => {
    await annotated('old/a.txt');
    await rename('old/a.txt', 'old/b.txt');
    await soon(() => assert.deepEqual(['old/a.txt', 'old/b.txt'].map(hasSidecar), [false, true]));
    await rename('old', 'new');
    await expectStored('new/b.txt', ['Venus@7']);
    await vscode.window.showTextDocument(uriOf('new/b.txt'));
    await executeCommand('referent.undo');
    await expectStored('new/b.txt', []);
    assert.equal(existsSync(pathOf('old')), false);
  });

  it('reattaches the sidecar after a rename outside, and leaves it after a deletion', async () => {
    await annotated('before.txt');
    renameSync(pathOf('before.txt'), pathOf('after.txt'));
    await expectStored('after.txt', ['Venus@7']);
    rmSync(pathOf('after.txt'));
    await soon(() => {
      const [problem] = vscode.languages.getDiagnostics(uriOf('after.txt.referent.jsonl'));
      assert.match(problem.message, /text is missing/);
    });
    assert.deepEqual(['before.txt', 'after.txt'].map(hasSidecar), [false, true]);
  });
});
