import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { expectDecorations, expectNotification } from '../support/editor';
import {
  execute,
  openFile,
  openProject,
  page,
  pathOf,
  save,
  screenshot,
  start,
  type,
  useWorkbench,
  workbench,
  write,
} from '../support/ui';
import { eventually } from '../support/workspace';

describe('importing a semix configuration, and curating', () => {
  useWorkbench();
  beforeEach(async () => {
    await openProject({
      'a.txt': 'A greyhound and a grayhound.\n',
      'b.txt': 'Podagra or gout.',
      'kb.dict': 'D1||gout\nD2||flu|cold\nD3||coryza|cold\n',
      'kb.ttl': '@prefix : <http://e/> .\n:dog :word "gr{a,e}yhound" .\n',
      'semix.toml':
        '[file]\npath = "kb.ttl"\ntype = "turtle"\nambigs = "split"\n' +
        '[predicates]\ndistinct = ["http://e/word"]\nrules = []\n',
    });
    await openFile('a.txt');
  });

  async function useDictionary() {
    write({ 'referent.json': '{"knowledgeBases": [{"path": "kb.dict"}]}' });
    await openFile('b.txt');
    await expectDecorations(workbench, ['gout:dashed']);
  }

  async function runImport() {
    await start('referent.importSemix');
    await workbench.pick('semix.toml');
  }

  it('writes a config that works, and warns of an unknown key', async () => {
    await runImport();
    await expectNotification(workbench, /semix\.toml:7: "predicates\.rules"/);
    await screenshot('import-semix');
    await openFile('a.txt');
    await expectDecorations(workbench, ['greyhound:dashed', 'grayhound:dashed']);
  });

  it('asks before it replaces a config', async () => {
    const file = pathOf('referent.json');
    const mine = '{"knowledgeBases": [{"path": "kb.ttl", "predicates": {"distinct": ["word"]}}]}';
    writeFileSync(file, mine);
    await runImport();
    await page.locator('.monaco-dialog-box').getByRole('button', { name: 'Cancel' }).click();
    assert.equal(readFileSync(file, 'utf8'), mine);
  });

  it('applies an override once it is saved, and reports what was read and which labels conflict', async () => {
    await useDictionary();
    await execute('referent.openCurations');
    await page.getByRole('tab', { name: 'referent.curations.jsonl', selected: true }).waitFor();
    await workbench.goTo(2, 1);
    await type('{"action":"add","text":"podagra","ids":["D1"]}');
    await save();
    await openFile('b.txt');
    await expectDecorations(workbench, ['Podagra:dashed', 'gout:dashed']);

    await start('referent.showReport');
    await eventually(async () => {
      const shown = await page.locator('.editor-instance .view-lines').innerText();
      assert.match(
        shown.replaceAll('\u00a0', ' '),
        /kb\.dict \(dictionary\): 3 concepts, 5 labels[^]*"cold" \(D2, D3\)/,
      );
    });
    await screenshot('report');
  });
});
