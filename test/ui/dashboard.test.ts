import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const MARKUP = '<img src=x>';

const GOLD = [
  `1|t|Gout ${MARKUP} and asthma.`,
  '1|a|Aspirin did not ease the cold.',
  '1\t0\t4\tGout\tDisease\tD1',
  '1\t21\t27\tasthma\tDisease\tD2',
  '1\t29\t36\tAspirin\tDrug\tC1',
  '1\t54\t58\tcold\tDisease\tD3',
];

const SYSTEM = [
  '1\t0\t3\tX:D1\t1\tDisease',
  '1\t21\t26\tX:D2\t1\tDisease',
  '1\t54\t57\tX:D4\t1\tDisease',
  '1\tnine\t57',
];

const LONG_LIST = 20_000;

describe('the dashboard', () => {
  const folder = makeFolder({
    'referent.json': '{ "knowledgeBases": [{ "path": "kb.dict" }] }',
    'kb.dict': 'D3||Common cold\nD4||Chronic obstructive lung disease\n',
    'gold.pubtator': GOLD.join('\n'),
    'run.tsv': SYSTEM.join('\n'),
    'many.tsv': Array.from({ length: LONG_LIST }, (_, n) => `2\t${n}\t${n}\tE${n}`).join('\n'),
    'notes.txt': 'Not annotations.',
  });
  let workbench;

  before(async () => {
    workbench = await openWorkbench({ folder });
  });
  after(() => workbench?.close());

  const page = () => workbench.webview();
  const button = (name) => page().getByRole('button', { name });
  const rows = () => page().locator('.case');
  const shows = (text) => page().getByText(text).first().waitFor();
  const linkScores = (expected) =>
    eventually(async () => {
      const cells = page().getByRole('table', { name: 'Links' }).locator('td');
      assert.deepEqual(await cells.allTextContents(), expected);
    });
  const selects = (text) =>
    workbench.page.locator('[id="status.editor.selection"]', { hasText: text }).waitFor();

  async function chooseFiles(gold, system) {
    await workbench.pick(gold);
    await workbench.page.getByText('Evaluate (2/2)').waitFor();
    await workbench.quickPickRows();
    await workbench.page.keyboard.type(system);
    await workbench.page.keyboard.press('Enter');
  }

  it('starts empty, and offers the files that hold annotations', async () => {
    await workbench.runCommand('Referent: Open Dashboard');
    await shows('No evaluation yet');
    await button('Evaluate…').click();
    assert.deepEqual((await workbench.quickPickRows()).slice(0, -2), [
      'gold.pubtator pubtator',
      'many.tsv neleval',
      'run.tsv neleval',
    ]);
    await chooseFiles('gold.pubtator', 'run.tsv');
    await linkScores(['0.000', '0.000', '0.000']);
    await shows('1 problem in the files');
  });

  it('scores again with the options that its warnings offer', async () => {
    await button('Ignore Prefixes').click();
    await linkScores(['0.667', '0.500', '0.571']);
    await button('Score Only Disease').click();
    await linkScores(['0.667', '0.667', '0.667']);
  });

  it('shows an error with the names of both concepts, and markup as text', async () => {
    const [error, ...others] = await rows().allTextContents();
    assert.deepEqual(others, []);
    assert.match(error, /Gold Common cold D3.*System Chronic obstructive lung disease X:D4/);
    assert.ok(error.includes(MARKUP));
    assert.equal(await page().locator('img').count(), 0);
  });

  it('filters by outcome, and keeps the filter while hidden and over a reload', async () => {
    await button('correct link').click();
    await shows(/^2 mentions$/);
    await workbench.openFile('notes.txt');
    await workbench.runCommand('Referent: Open Dashboard');
    await shows(/^2 mentions$/);
    await workbench.runCommand('Developer: Reload Window');
    await workbench.page.waitForEvent('load');
    await shows(/^2 mentions$/);
    await linkScores(['0.667', '0.667', '0.667']);
  });

  it('selects a mention inside a corpus file, on Enter and on a click', async () => {
    await page().getByRole('listbox').press('ArrowDown');
    await page().getByRole('listbox').press('Enter');
    await selects('Ln 1, Col 32 (6 selected)');
    await button('Show all errors').click();
    await rows().filter({ hasText: 'wrong-link' }).click();
    await selects('Ln 2, Col 34 (4 selected)');
  });

  it('draws only the visible part of a long list, and opens lines of annotation', async () => {
    await button('Evaluate…').click();
    await chooseFiles('gold.pubtator', 'many.tsv');
    await shows('20,004 errors');
    await page().getByRole('listbox').press('End');
    await shows(`E${LONG_LIST - 1}`);
    assert.ok((await rows().count()) < 50);
    await page().getByRole('listbox').press('Enter');
    await selects(`Ln ${LONG_LIST},`);
  });

  it('says why an evaluation failed', async () => {
    rmSync(path.join(folder, 'gold.pubtator'));
    await button('Run Again').click();
    await shows(/gold\.pubtator: no such file/);
    await button('Try Again').waitFor();
  });
});
