import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { storedRecords } from '../support/editor';
import { eventually } from '../support/workspace';
import { run, textsFolder, useExampleProject } from './project';

const NAME = 'long.txt';
const PLAIN = 'Nothing in this line is a term, and so it goes on.\n'.repeat(500);
const TEXT = `They feared mercury poisoning (MP).\n${PLAIN}Few had MP, or a zork.\n${PLAIN}One more zork.\n`;

describe('a long text', () => {
  useExampleProject();

  let editor;
  beforeEach(async () => {
    writeFileSync(path.join(textsFolder(), NAME), TEXT);
    editor = await vscode.window.showTextDocument(vscode.Uri.file(path.join(textsFolder(), NAME)));
  });

  const at = (words) => editor.document.positionAt(editor.document.getText().indexOf(words));
  async function hoverAt(words) {
    const hovers = await run('vscode.executeHoverProvider', editor.document.uri, at(words));
    return hovers.map(({ contents }) => contents[0].value.replaceAll('\\', '')).join('\n');
  }
  async function runAt(words, command) {
    editor.selection = new vscode.Selection(at(words), at(words));
    await run(command);
  }
  const stores = (expected) =>
    eventually(() => {
      const stored = storedRecords(textsFolder(), NAME);
      assert.deepEqual(
        stored.map(({ text, ids }) => `${text} ${ids ?? 'NIL'}`),
        expected,
      );
    });

  /** "MP" has a meaning only through its definition, 25 KB earlier. */
  async function acceptAbbreviation() {
    await runAt('MP,', 'referent.accept');
    await stores(['MP EX:0034']);
  }

  it('keeps a command waiting for the suggestions of the whole text', acceptAbbreviation);

  it('has a term that has just been typed, and moves the others', async () => {
    await acceptAbbreviation();
    await editor.edit((edit) => edit.insert(new vscode.Position(1, 0), 'Saturn rose. '));
    await runAt('Saturn', 'referent.markNil');
    await eventually(() => assert.equal(storedRecords(textsFolder(), NAME).length, 2));
    assert.match(await hoverAt('MP,'), /EX:0034/);
  });

  it('learns from a decision once the keys pause', async () => {
    editor.selection = new vscode.Selection(at('zork'), at('zork').translate(0, 4));
    await run('referent.markNil');
    const last = editor.document.positionAt(editor.document.getText().lastIndexOf('zork'));
    await eventually(async () => {
      const [hover] = await run('vscode.executeHoverProvider', editor.document.uri, last);
      assert.match(hover.contents[0].value, /People have chosen/);
    });
  });

  it('keeps its decisions through a thousand edits at once, and their undo', async () => {
    await acceptAbbreviation();
    const matches = [...editor.document.getText().matchAll(/Nothing/g)];
    await editor.edit((edit) => {
      for (const { index } of matches) {
        const start = editor.document.positionAt(index);
        edit.replace(new vscode.Range(start, start.translate(0, 7)), 'None');
      }
    });
    assert.match(await hoverAt('MP,'), /decided by/);
    await run('undo');
    await eventually(() => assert.ok(editor.document.getText().includes('Nothing')));
    assert.match(await hoverAt('MP,'), /decided by/);
  });
});
