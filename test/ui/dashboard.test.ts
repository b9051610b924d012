import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';
import axe from 'axe-core';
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
  '1\t0\t3\tX:D1\t0.9\tDisease',
  '1\t21\t26\tX:D2\t0.8\tDisease',
  '1\t54\t57\tX:D4\t0.3\tDisease',
  '1\tnine\t57',
];

/** Right about the cold, wrong about the gout, and with "the cold" around its right answer. */
const RIVAL = [
  '1\t21\t26\tD2\t1\tDisease',
  '1\t50\t57\tD3\t1\tDisease',
  '1\t54\t57\tD3\t1\tDisease',
];

const LONG_LIST = 20_000;
const TABS = [
  'Overview',
  'Errors',
  'Suspects',
  'Document',
  'Compare',
  'Clusters',
  'Tree',
  'Disparities',
];

describe('the dashboard', function () {
  this.bail(true);
  const evaluations = {
    both: { gold: 'gold.pubtator', systems: ['run.tsv', 'rival.tsv'], ignorePrefixes: true },
  };
  const folder = makeFolder({
    'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'kb.dict' }], evaluations }),
    'kb.dict': `D3||Common cold\nD4||Lung disease ${MARKUP}\n`,
    'gold.pubtator': GOLD.join('\n'),
    'run.tsv': SYSTEM.join('\n'),
    'rival.tsv': RIVAL.join('\n'),
    'many.tsv': Array.from({ length: LONG_LIST }, (_, n) => `2\t${n}\t${n}\tE${n}`).join('\n'),
    'one.tsv': '2\t0\t0\tE0\n',
    'notes.txt': 'Not annotations.',
  });
  let workbench;

  before(async () => {
    workbench = await openWorkbench({ folder });
  });
  after(() => workbench?.close());

  const page = () => workbench.webview();
  const button = (name) => page().getByRole('button', { name });
  const tab = (name) => page().getByRole('tab', { name }).click();
  const list = () => page().locator('#errors');
  const rows = () => page().locator('.case');
  const shows = (text) => page().getByText(text).first().waitFor();
  const holds = (locator, expected) =>
    eventually(async () => assert.deepEqual(await locator.allTextContents(), expected));
  const scores = () => page().getByRole('table', { name: 'Links' }).locator('.score');
  const lists = (mentions) => holds(rows().locator('mark'), mentions);
  const selects = (text) =>
    workbench.page.locator('[id="status.editor.selection"]', { hasText: text }).waitFor();

  async function chooseFiles(gold, system) {
    await workbench.pick(gold);
    await workbench.page.getByText('Evaluate (2/2)').waitFor();
    await workbench.quickPickRows();
    await workbench.page.keyboard.type(system);
    await workbench.page.keyboard.press('Enter');
  }

  async function assertAccessible(what) {
    const frame = await (await page().locator('body').elementHandle()).ownerFrame();
    await frame.evaluate(axe.source);
    const { violations, passes } = await frame.evaluate('axe.run(document.body)');
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${what}, ${id}: ${html}`));
    assert.ok(passes.length > 0);
    assert.deepEqual(serious, []);
  }

  it('starts empty, and offers the files that hold annotations', async () => {
    await workbench.runCommand('Referent: Open Dashboard');
    await shows('No evaluation yet');
    await assertAccessible('empty');
    await button('Evaluate…').click();
    assert.deepEqual((await workbench.quickPickRows()).slice(0, -2), [
      'gold.pubtator PubTator',
      'many.tsv neleval TSV',
      'one.tsv neleval TSV',
      'rival.tsv neleval TSV',
      'run.tsv neleval TSV',
    ]);
    await chooseFiles('gold.pubtator', 'run.tsv');
    await holds(scores(), ['0.667', '0.500', '0.571']);
    await shows('1 problem in the files');
    await assertAccessible('warnings');
  });

  it('scores again with the options of its menus and its warnings', async () => {
    await page().getByLabel('How ids are compared').selectOption('exactIds');
    await holds(scores(), ['0.000', '0.000', '0.000']);
    await page().getByLabel('How ids are compared').selectOption('ignorePrefixes');
    await holds(scores(), ['0.667', '0.500', '0.571']);
    await button('Score Only Disease').click();
    await holds(scores(), ['0.667', '0.667', '0.667']);
    await shows('F1 is best, at 0.800, from 0.8 up');
    await holds(page().locator('.ranked strong').first(), ['+0.333']);
  });

  it('leads from a score to its errors, with names beside ids and markup as text', async () => {
    await scores().first().click();
    await lists(['cold']);
    const error = await rows().textContent();
    assert.match(error, /Gold Common cold D3.*System Lung disease <img src=x> X:D4/);
    assert.equal(await page().locator('img').count(), 0);
    await button('Declare the two ids the same').waitFor();
    await button('Remove filter Links: errors behind precision').click();
  });

  it('filters by outcome, and keeps its view while hidden and over a reload', async () => {
    await tab('Overview');
    await button('2 correct link').click();
    await lists(['Gout', 'asthma']);
    await list().press('ArrowDown');
    await workbench.openFile('notes.txt');
    await workbench.runCommand('Referent: Open Dashboard');
    await lists(['Gout', 'asthma']);
    await workbench.reloadWindow();
    await lists(['Gout', 'asthma']);
    await holds(page().getByRole('option', { selected: true }).locator('mark'), ['asthma']);
  });

  it('opens a mention in its document, and in the corpus file', async () => {
    await list().press('Shift+Enter');
    await selects('Ln 1, Col 32 (6 selected)');
    await button('Clear filters').click();
    await rows().filter({ hasText: 'wrong-link' }).dblclick();
    await workbench.page.getByRole('tab', { name: '1.txt' }).waitFor();
    await workbench.runCommand('View: Close Editors in Other Groups');
  });

  it('compares two systems', async () => {
    await workbench.runCommand('Referent: Run Named Evaluation');
    await tab('Overview');
    await shows(/^Could be luck \(p\s=\s1\.000\)$/);
    await tab('Compare');
    await holds(page().locator('.tallies button'), ['2 fixed', '1 broken', '1 wrong in both']);
    await holds(page().locator('.entries mark'), ['cold']);
    await button('2 fixed').click();
    await holds(page().locator('.entries mark'), ['Gout', 'the cold']);
    await button('Keep This Run').click();
    await holds(page().locator('.tallies button'), ['0 fixed', '0 broken', '2 wrong in both']);
    await page().getByLabel('Compare against').selectOption({ label: 'rival' });
  });

  it('aligns nested spans under the text of a document', async () => {
    await tab('Document');
    await shows(MARKUP);
    const [gold, inner, outer] = await Promise.all(
      ['Gold: “cold”', 'rival: “cold”', 'rival: “the cold”'].map((name) =>
        button(name).boundingBox(),
      ),
    );
    assert.deepEqual([inner.x, inner.width], [gold.x, gold.width]);
    assert.ok(outer.x < inner.x && outer.y + outer.height <= inner.y);
    await button('run: “cold”').click();
    await holds(page().locator('.details .outcome'), ['wrong-link']);
  });

  it('has no serious fault of accessibility in any view or theme', async () => {
    for (const theme of ['dark', 'highContrast', 'light']) {
      await workbench.setTheme(theme);
      for (const name of TABS) {
        await tab(name);
        await assertAccessible(`${name} in ${theme}`);
      }
    }
  });

  it('reviews causes from the keyboard, one by one and for a group', async () => {
    await tab('Errors');
    await lists(['Aspirin', 'cold']);
    await list().press('Home');
    await list().press('c');
    await shows('1 confirmed');
    await list().press('e');
    await page().getByLabel('New cause').selectOption('DS/Wrong Annotation');
    await assertAccessible('the form');
    await page().getByLabel('Note', { exact: true }).pressSequentially(`see ${MARKUP}`);
    await workbench.page.keyboard.press('Enter');
    await holds(rows().locator('.cause'), ['✓ Missed Mention', '✓ Wrong Annotation']);
    await holds(page().locator('blockquote'), [`see ${MARKUP}`]);

    await page().getByLabel('Group by').selectOption('cause');
    await list().press('End');
    await list().press('w');
    await shows('in 2 groups · 1 confirmed');
    await list().press('ArrowRight');
    await holds(rows().locator('.cause'), ['Missed Mention?']);
    await assertAccessible('groups');
    await list().press('c');
    await shows('in 2 groups · 2 confirmed');
    await page().getByLabel('Group by').selectOption('');
  });

  it('shares the search and the other filters between views', async () => {
    await page().getByRole('searchbox').fill('lung');
    await lists(['cold']);
    await tab('Overview');
    await button('0 missing').waitFor();
    await button('Remove filter “lung”').click();
    await button(/^Filter$/).click();
    await page().getByLabel('Class', { exact: true }).selectOption({ label: 'Drug' });
    await tab('Errors');
    await lists(['Aspirin']);
    await page().getByRole('searchbox').fill('lung');
    await shows('Nothing passes these filters');
  });

  it('shows the class menu and the form for a cause in full at half the width', async () => {
    const whole = workbench.page.viewportSize();
    await workbench.page.setViewportSize({ width: 880, height: 760 });
    await eventually(async () =>
      assert.ok((await page().locator('body').boundingBox()).width < 620),
    );
    await button('Clear filters').click();
    await button('Change Cause…').click();
    const menu = page().getByLabel('Class to score');
    const { width } = await menu.boundingBox();
    await menu.evaluate(({ style }) => (style.maxWidth = 'none'));
    assert.equal(width, (await menu.boundingBox()).width);
    const [save, pane] = await Promise.all([
      button('Save').boundingBox(),
      page().locator('.details').boundingBox(),
    ]);
    assert.ok(save.y + save.height <= pane.y + pane.height + 1);
    await button('Cancel').click();
    await workbench.page.setViewportSize(whole);
  });

  it('draws only the visible part of a long list, and opens lines of annotation', async () => {
    await workbench.runCommand('Referent: Evaluate');
    await chooseFiles('one.tsv', 'many.tsv');
    await tab('Errors 19,999');
    await list().press('End');
    await shows(`E${LONG_LIST - 1}`);
    assert.ok((await rows().count()) < 50);
    await list().press('Enter');
    await selects(`Ln ${LONG_LIST},`);
  });

  it('says why an evaluation failed', async () => {
    rmSync(path.join(folder, 'one.tsv'));
    await shows(/one\.tsv: no such file/);
    await button('Try Again').waitFor();
    await assertAccessible('failed');
  });
});
