import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../support/workspace';
import { run, useExampleProject, whenIdle } from './project';

async function hoverAt(document, words) {
  const position = document.positionAt(document.getText().indexOf(words) + 1);
  const hovers = await run('vscode.executeHoverProvider', document.uri, position);
  return hovers
    .flatMap(({ contents }) => contents.map(({ value }) => value.replaceAll('\\', '')))
    .join('\n');
}

function open(file) {
  return vscode.workspace.openTextDocument(
    vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, file),
  );
}

describe('the extension', () => {
  useExampleProject({ isShared: true });

  it('starts by itself in a folder with a referent.json, and has every command it declares', async () => {
    const extension = vscode.extensions.getExtension('referent.referent');
    await eventually(() => assert.ok(extension.isActive));
    const registered = await vscode.commands.getCommands();
    const declared = extension.packageJSON.contributes.commands.map(({ command }) => command);
    assert.deepEqual(
      declared.filter((command) => !registered.includes(command)),
      [],
    );
  });

  it('matches the longest term, and tells homonyms apart by their context', async () => {
    const document = await open('texts/hat-makers.txt');
    await eventually(async () =>
      assert.match(await hoverAt(document, 'mercury poisoning'), /EX:0034/),
    );
    assert.match(await hoverAt(document, 'Paris'), /EX:0025[^]*EX(:|%3A)0023[^]*Suggested/);
  });

  it('follows several edits that come as one change', async () => {
    const document = await open('texts/gold-rush.txt');
    const edit = new vscode.WorkspaceEdit();
    edit.insert(document.uri, new vscode.Position(0, 0), '😀 Troy. ');
    edit.insert(document.uri, new vscode.Position(2, 0), 'Rome. ');
    await vscode.workspace.applyEdit(edit);
    await eventually(async () => assert.match(await hoverAt(document, 'Rome'), /capital of Italy/));
    assert.match(await hoverAt(document, 'Troy'), /Anatolia/);
  });

  it('leaves files outside "include" alone', async () => {
    const document = await open('README.md');
    await whenIdle();
    assert.equal(await hoverAt(document, 'Venus'), '');
  });
});
