import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expectDecorations, expectNotification } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { makeFolder } from '../support/workspace';

describe('importing a semix configuration', () => {
  let folder;
  let workbench;
  before(async () => {
    folder = makeFolder({
      'a.txt': 'A greyhound and a grayhound.\n',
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
});
