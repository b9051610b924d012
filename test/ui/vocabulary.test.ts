import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expectDecorations, expectNotification } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

describe('importing a semix configuration, and curating', () => {
  let folder;
  let workbench;
  before(async () => {
    folder = makeFolder({
      'a.txt': 'A greyhound and a grayhound.\n',
      'b.txt': 'Podagra or gout.',
      'kb.dict': 'D1||gout\nD2||flu|cold\nD3||coryza|cold\n',
      'kb.ttl': '@prefix : <http://e/> .\n:dog :word "gr{a,e}yhound" .\n',
      'semix.toml':
        '[file]\npath = "kb.ttl"\ntype = "turtle"\nambigs = "split"\n' +
        '[predicates]\ndistinct = ["http://e/word"]\nrules = []\n',
    });
    workbench = await openWorkbench({ folder, file: 'a.txt' });
  });
  after(() => workbench?.close());

  async function runImport() {
    await workbench.runCommand('Referent: Import semix Configuration');
    await workbench.pick('semix.toml');
  }

  it('writes a config that works, and warns of an unknown key', async () => {
    await runImport();
    await expectNotification(workbench, /semix\.toml:7: "predicates\.rules"/);
    await workbench.screenshot('import-semix');
    await workbench.openFile('a.txt');
    await expectDecorations(workbench, ['greyhound:dashed', 'grayhound:dashed']);
  });

  it('asks before it replaces a config', async () => {
    const file = path.join(folder, 'referent.json');
    const mine = '{"knowledgeBases": [{"path": "kb.ttl", "predicates": {"distinct": ["word"]}}]}';
    writeFileSync(file, mine);
    await runImport();
    await workbench.page
      .locator('.monaco-dialog-box')
      .getByRole('button', { name: 'Cancel' })
      .click();
    assert.equal(readFileSync(file, 'utf8'), mine);
  });

  it('applies an override once it is saved', async () => {
    writeFileSync(path.join(folder, 'referent.json'), '{"knowledgeBases": [{"path": "kb.dict"}]}');
    await workbench.openFile('b.txt');
    await expectDecorations(workbench, ['gout:dashed']);
    await workbench.runCommand('Referent: Open Curations');
    await workbench.page
      .getByRole('tab', { name: 'referent.curations.jsonl', selected: true })
      .waitFor();
    await workbench.goTo(2, 1);
    await workbench.page.keyboard.type('{"action":"add","text":"podagra","ids":["D1"]}');
    await workbench.runCommand('File: Save');
    await workbench.openFile('b.txt');
    await expectDecorations(workbench, ['Podagra:dashed', 'gout:dashed']);
  });

  it('shows what was read and which labels conflict', async () => {
    await workbench.runCommand('Referent: Show Knowledge Base Report');
    await eventually(async () => {
      const shown = await workbench.page.locator('.editor-instance .view-lines').innerText();
      assert.match(
        shown.replaceAll('\u00a0', ' '),
        /kb\.dict \(dictionary\): 3 concepts, 5 labels[^]*"cold" \(D2, D3\)/,
      );
    });
    await workbench.screenshot('report');
  });
});
