import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { storedRecords } from '../support/editor';
import { eventually } from '../support/workspace';
import { run, textsFolder, useExampleProject } from './project';

const TEXT = 'We saw Venus low in the west.\nThe second line is plain.\n';
const pathOf = (name) => path.join(textsFolder(), name);
const uriOf = (name) => vscode.Uri.file(pathOf(name));
const hasSidecar = (name) => existsSync(pathOf(`${name}.referent.jsonl`));

function expectStored(name, expected) {
  return eventually(() => {
    const stored = storedRecords(textsFolder(), name);
    assert.deepEqual(
      stored.map(({ text, spans, lost }) => `${text}@${lost ? 'lost' : spans[0][0]}`),
      expected,
    );
  });
}

function expectProblems({ uri }, expected) {
  return eventually(() => {
    const all = vscode.languages.getDiagnostics(uri);
    const problems = all.filter(({ code }) => ['lost', 'moved', 'conflict'].includes(code));
    assert.deepEqual(
      problems.map(({ code }) => code),
      expected,
    );
    return problems;
  });
}

/** An editor on a new text, in which "Venus" has been accepted. */
async function annotated(name) {
  mkdirSync(path.dirname(pathOf(name)), { recursive: true });
  writeFileSync(pathOf(name), TEXT);
  const editor = await vscode.window.showTextDocument(uriOf(name));
  const position = new vscode.Position(0, 8);
  await eventually(async () => {
    assert.ok((await run('vscode.executeHoverProvider', uriOf(name), position)).length);
  });
  editor.selection = new vscode.Selection(position, position);
  await run('referent.accept');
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
  const actions = await run('vscode.executeCodeActionProvider', document.uri, range);
  const { command } = actions.find((action) => title.test(action.title));
  await run(command.command, ...command.arguments);
}

describe('stored decisions', () => {
  useExampleProject({ isShared: true });

  it('follow a moved line, new line endings, and a deletion that is undone', async () => {
    const editor = await annotated('edits.txt');
    await run('editor.action.moveLinesDownAction');
    await editor.edit((edit) => edit.setEndOfLine(vscode.EndOfLine.CRLF));
    await editor.edit((edit) => edit.delete(new vscode.Range(1, 3, 1, 10)));
    await editor.document.save();
    await expectStored('edits.txt', ['Venus@lost']);
    await run('undo');
    await expectProblems(editor.document, []);
    await editor.document.save();
    await expectStored('edits.txt', ['Venus@33']);
  });

  it('follow an edit outside, and a new encoding', async () => {
    const { document } = await annotated('outside.txt');
    writeFileSync(pathOf('outside.txt'), `\ufeffTitle\n${TEXT}`, 'utf16le');
    await eventually(() => assert.match(document.getText(), /^Title/));
    await run('workbench.action.files.save');
    await expectStored('outside.txt', ['Venus@13']);
  });

  it('change by no byte when a text is closed without saving', async () => {
    const editor = await annotated('closed.txt');
    const before = readFileSync(pathOf('closed.txt.referent.jsonl'));
    await editor.edit((edit) => edit.delete(new vscode.Range(0, 0, 1, 0)));
    await expectProblems(editor.document, ['lost']);
    await run('workbench.action.revertAndCloseActiveEditor');
    await expectProblems((await vscode.window.showTextDocument(uriOf('closed.txt'))).document, []);
    assert.deepEqual(readFileSync(pathOf('closed.txt.referent.jsonl')), before);
  });

  it('are attached to their changed words by a quick fix, which can be undone', async () => {
    const editor = await annotated('typo.txt');
    await editor.edit((edit) => edit.replace(new vscode.Range(0, 8, 0, 9), 'é'));
    const [{ range }] = await expectProblems(editor.document, ['lost']);
    assert.equal(editor.document.getText(range), 'Vénus');
    await fix(editor.document, /Attach to “Vénus”/);
    await expectStored('typo.txt', ['Vénus@7']);
    await run('referent.undo');
    await expectStored('typo.txt', ['Venus@7']);
  });

  it('have a merge conflict resolved by a quick fix', async () => {
    const { document } = await annotated('merged.txt');
    const sidecar = pathOf('merged.txt.referent.jsonl');
    const [header, ours] = readFileSync(sidecar, 'utf8').split('\n');
    const theirs = JSON.stringify({ ...JSON.parse(ours), ids: ['X:1'] });
    writeFileSync(sidecar, [header, '<<<<<<< a', ours, '=======', theirs, '>>>>>>> b'].join('\n'));
    await expectProblems(document, ['conflict']);
    await fix(document, /Keep X:1/);
    await eventually(() => assert.equal(readFileSync(sidecar, 'utf8'), `${header}\n${theirs}\n`));
  });

  it('take their sidecar and undo along when a file and its folder are renamed', async () => {
    await annotated('old/a.txt');
    await rename('old/a.txt', 'old/b.txt');
    await eventually(() =>
      assert.deepEqual(['old/a.txt', 'old/b.txt'].map(hasSidecar), [false, true]),
    );
    await rename('old', 'new');
    await expectStored('new/b.txt', ['Venus@7']);
    await vscode.window.showTextDocument(uriOf('new/b.txt'));
    await run('referent.undo');
    await expectStored('new/b.txt', []);
    assert.equal(existsSync(pathOf('old')), false);
  });

  it('are reattached after a rename outside, and stay after a deletion', async () => {
    await annotated('before.txt');
    renameSync(pathOf('before.txt'), pathOf('after.txt'));
    await expectStored('after.txt', ['Venus@7']);
    rmSync(pathOf('after.txt'));
    await eventually(() => {
      const [problem] = vscode.languages.getDiagnostics(uriOf('after.txt.referent.jsonl'));
      assert.match(problem.message, /text is missing/);
    });
    assert.deepEqual(['before.txt', 'after.txt'].map(hasSidecar), [false, true]);
  });
});
