import assert from 'node:assert/strict';
import path from 'node:path';
import * as vscode from 'vscode';
import { annotatedText } from '../support/sidecars';
import { eventually, writeFiles } from '../support/workspace';
import { run, textsFolder, useExampleProject, whenIdle } from './project';

describe('hovers, references, warnings and labels', () => {
  useExampleProject({ isShared: true });

  const NIL = { kind: 'nil', cluster: 'comet' };
  const files = {
    ...annotatedText('a.txt', 'Zork saw Quux and Saturn.', [
      { words: 'Zork', id: 'EX:9999' },
      { words: 'Quux', link: NIL, note: '[x](command:quit)', provenance: { author: 'a*b*' } },
    ]),
    ...annotatedText('b.txt', 'And Frob.', [{ words: 'Frob', link: NIL }]),
  };
  let document;
  before(() => writeFiles(textsFolder(), files));
  beforeEach(async () => {
    document = await vscode.workspace.openTextDocument(path.join(textsFolder(), 'a.txt'));
    await eventually(async () =>
      assert.ok((await run('vscode.executeHoverProvider', document.uri, at('Saturn'))).length),
    );
    await whenIdle();
  });
  const at = (words) => document.positionAt(document.getText().indexOf(words) + 1);

  it('shows the cluster, the author and the note as text', () =>
    eventually(async () => {
      const [hover] = await run('vscode.executeHoverProvider', document.uri, at('Quux'));
      const { value } = hover.contents[0];
      assert.match(value, /cluster comet[^]*decided by a\\\*b\\\*/);
      assert.ok(value.includes(String.raw`\[x\]\(command\:quit\)`));
    }));

  it("lists a NIL cluster's mentions in all texts", async () => {
    const found = await run('vscode.executeReferenceProvider', document.uri, at('Quux'));
    assert.deepEqual(
      found.map(({ uri, range }) => [path.basename(uri.fsPath), range.start.character]),
      [
        ['a.txt', 9],
        ['b.txt', 4],
      ],
    );
  });

  it('warns of an unknown id on its very words', () =>
    eventually(() => {
      const found = vscode.languages.getDiagnostics(document.uri);
      assert.deepEqual(
        found.map(({ code, range }) => [code, document.getText(range)]),
        [['unknown-id', 'Zork']],
      );
    }));

  it('switches inline labels on and off', async () => {
    const range = document.lineAt(0).range;
    const labels = async () =>
      (await run('vscode.executeInlayHintProvider', document.uri, range)).map(({ label }) => label);
    await run('referent.toggleLabels');
    assert.deepEqual((await labels()).slice(0, 2), ['EX:9999', 'NIL: comet']);
    await run('referent.toggleLabels');
    assert.deepEqual(await labels(), []);
  });
});
