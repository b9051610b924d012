import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { storedRecords } from '../support/editor';
import { eventually } from '../support/workspace';
import { run, textsFolder, useExampleProject } from './project';

const TEXT = 'We saw Venus low in the west, and Mars above it.\n';

function sidecarOf(name) {
  const file = path.join(textsFolder(), `${name}.referent.jsonl`);
  return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
}

/** Opens a new text, and returns the place of "Venus". */
async function opened(name) {
  const uri = vscode.Uri.file(path.join(textsFolder(), name));
  writeFileSync(uri.fsPath, TEXT);
  await vscode.window.showTextDocument(uri);
  return { uri: uri.toString(), spans: [{ start: 7, end: 12 }] };
}

describe('a command that is undone', () => {
  useExampleProject({ isShared: true });

  for (const command of [
    'accept',
    'reject',
    'notSure',
    'markNil',
    'remove',
    'growLeft',
    'storeSuggestions',
  ]) {
    it(`counts once and leaves nothing behind: ${command}, clicked twice`, async () => {
      const name = `${command}.txt`;
      const place = await opened(name);
      await Promise.all([1, 2].map(() => run(`referent.${command}`, place)));
      const written = await eventually(() => sidecarOf(name) ?? assert.fail('No sidecar'));
      await run('referent.undo');
      await eventually(() => assert.equal(sidecarOf(name), undefined));
      await run('referent.redo');
      await eventually(() => assert.equal(sidecarOf(name), written));
    });
  }

  it('is one step when it stores the same suggestions again', async () => {
    await opened('again.txt');
    await run('referent.storeSuggestions');
    await eventually(() => assert.ok(sidecarOf('again.txt')));
    await run('referent.storeSuggestions');
    await run('referent.undo');
    await eventually(() => assert.equal(sidecarOf('again.txt'), undefined));
  });

  it('takes back only its own decision after a pull has changed the text and the sidecar', async () => {
    const place = await opened('pulled.txt');
    await run('referent.accept', place);
    const [ours] = await eventually(() => {
      assert.ok(sidecarOf('pulled.txt'));
      return storedRecords(textsFolder(), 'pulled.txt');
    });
    const title = 'A new title\n';
    const at = (start, length) => {
      const text = title + TEXT;
      const [before, after] = [
        text.slice(0, start).slice(-40),
        text.slice(start + length).slice(0, 40),
      ];
      return {
        spans: [[start, start + length]],
        text: text.slice(start, start + length),
        before,
        after,
      };
    };
    const records = [
      { ...ours, ...at(19, 5) },
      { status: 'REJECTED', ...at(46, 4) },
    ];
    const lines = [
      sidecarOf('pulled.txt').split('\n')[0],
      ...records.map((one) => JSON.stringify(one)),
    ];
    writeFileSync(path.join(textsFolder(), 'pulled.txt.referent.jsonl'), `${lines.join('\n')}\n`);
    writeFileSync(path.join(textsFolder(), 'pulled.txt'), title + TEXT);
    await eventually(() =>
      assert.match(vscode.window.activeTextEditor.document.getText(), /^A new/),
    );
    await run('referent.undo');
    await eventually(() =>
      assert.deepEqual(storedRecords(textsFolder(), 'pulled.txt'), [records[1]]),
    );
  });
});
