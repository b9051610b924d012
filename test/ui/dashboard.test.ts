import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import {
  assertAccessible,
  button,
  chooseSystem,
  dashboard,
  errorList,
  holds,
  inEachTheme,
  lists,
  runEvaluation,
  shows,
  tab,
} from '../support/dashboard';
import {
  openFile,
  openProject,
  page,
  pathOf,
  press,
  shareProject,
  start,
  useWorkbench,
  VIEWPORT,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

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
/** errorAnalysis.test.ts checks the other tabs. */
const TABS = ['Overview', 'Errors', 'Suspects', 'Document', 'Compare'];

describe('the dashboard', () => {
  const evaluations = {
    one: { gold: 'gold.pubtator', systems: ['run.tsv'] },
    diseases: {
      gold: 'gold.pubtator',
      systems: ['run.tsv'],
      class: 'Disease',
      ignorePrefixes: true,
    },
    chat: { gold: 'gold.pubtator', systems: ['reply.md'] },
    both: { gold: 'gold.pubtator', systems: ['run.tsv', 'rival.tsv'], ignorePrefixes: true },
  };
  const files = {
    'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'kb.dict' }], evaluations }),
    'kb.dict': `D3||Common cold\nD4||Lung disease ${MARKUP}\n`,
    'gold.pubtator': GOLD.join('\n'),
    'run.tsv': SYSTEM.join('\n'),
    'rival.tsv': RIVAL.join('\n'),
    'reply.md': '```json\n[{"mention": "flu", "id": "D3"}]\n```',
    'notes.txt': 'Not annotations.',
  };
  useWorkbench();

  const rows = () => dashboard().locator('.case');
  const scores = () => dashboard().getByRole('table', { name: 'Links' }).locator('.score');
  const selects = (text) =>
    page.locator('[id="status.editor.selection"]', { hasText: text }).waitFor();

  async function open(name, view = 'Overview') {
    await shareProject(files);
    await runEvaluation(name, view);
  }

  it('starts empty, offers the files that hold annotations, and scores again with other options', async () => {
    await openProject(files, { newWindow: true });
    await start('referent.openDashboard');
    await shows('No evaluation yet');
    await assertAccessible('empty');
    await button('Evaluate…').click();
    assert.deepEqual((await workbench.quickPickRows()).slice(0, -2), [
      'gold.pubtator PubTator',
      'rival.tsv neleval TSV',
      'run.tsv neleval TSV',
    ]);
    await workbench.pick('gold.pubtator');
    await chooseSystem('run.tsv');
    await holds(scores(), ['0.667', '0.500', '0.571']);
    await shows('1 problem in the files');
    await assertAccessible('warnings');

    await dashboard().getByLabel('How ids are compared').selectOption('exactIds');
    await holds(scores(), ['0.000', '0.000', '0.000']);
    await dashboard().getByLabel('How ids are compared').selectOption('ignorePrefixes');
    await holds(scores(), ['0.667', '0.500', '0.571']);
    await button('Score Only Disease').click();
    await holds(scores(), ['0.667', '0.667', '0.667']);
    await shows('F1 is best, at 0.800, from 0.8 up');
    await dashboard().getByText('More breakdowns').click();
    await holds(dashboard().locator('.fold .ranked strong').first(), ['+0.333']);
  });

  it('leads from a score to its errors, with names beside ids and markup as text', async () => {
    await open('diseases');
    await scores().first().click();
    await lists('cold');
    const error = await rows().textContent();
    assert.match(error, /Gold Common cold D3.*System Lung disease <img src=x> X:D4/);
    assert.equal(await dashboard().locator('img').count(), 0);
    await button('Declare the two ids the same').waitFor();
    await button('Remove filter Links: errors behind precision').click();
    await button('Remove filter Links: errors behind precision').waitFor({ state: 'detached' });
  });

  it('keeps its filter and row while hidden and over a reload, and opens that mention and a document @slow', async () => {
    await open('diseases');
    await button('2 correct link').click();
    await lists('Gout', 'asthma');
    await errorList().press('ArrowDown');
    await openFile('notes.txt');
    await start('referent.openDashboard');
    await lists('Gout', 'asthma');
    await workbench.reloadWindow();
    await lists('Gout', 'asthma');
    await holds(dashboard().getByRole('option', { selected: true }).locator('mark'), ['asthma']);

    await errorList().press('Shift+Enter');
    await selects('Ln 1, Col 32 (6 selected)');
    await button('Clear filters').click();
    await rows().filter({ hasText: 'wrong-link' }).dblclick();
    await page.getByRole('tab', { name: '1.txt' }).waitFor();
  });

  it('wraps a document, and takes keys again after a return by its tab', async () => {
    await open('both', 'Errors');
    await rows().filter({ hasText: 'cold' }).first().click();
    await press('Enter');
    await page.locator('.monaco-editor[data-uri*=".txt"] .view-line').first().click();
    await page.locator('.statusbar-item', { hasText: 'Annotated Text' }).waitFor();
    await page.getByRole('tab', { name: 'Referent Dashboard' }).click();
    await dashboard().locator('#errors:focus').waitFor();
    await press('c');
    await shows('1 confirmed');
  });

  it("lists a language model's words that are not in the text, with a cause of their own", async () => {
    await open('chat');
    await button(/^Not in the Text/).click();
    await lists('flu');
    await button('Show in Document').click();
    await holds(dashboard().locator('.unlocated [aria-pressed="true"]'), ['flu']);
    await button('Clear filters').click();
  });

  it('compares two systems', async () => {
    await shareProject(files);
    await workbench.runCommand('Referent: Run Named Evaluation');
    await workbench.pick('both');
    await shows(/^Could be luck \(p\s=\s1\.000\)$/);
    await tab('Compare');
    const tallies = (name) => dashboard().getByRole('group', { name }).getByRole('button');
    await holds(tallies("Of the gold's links"), ['1 fixed', '1 broken', '1 wrong in both']);
    await holds(dashboard().locator('.entries mark'), ['cold']);
    await holds(tallies('Of extra and NIL mentions'), ['1 fixed', '0 broken', '0 wrong in both']);
    await tallies('Of extra and NIL mentions').first().click();
    await holds(dashboard().locator('.entries mark'), ['the cold']);
  });

  it('aligns nested spans under a text, and has no serious fault of accessibility in any view or theme @slow', async () => {
    await open('both', 'Document');
    await shows(MARKUP);
    const [gold, inner, outer] = await Promise.all(
      ['Gold: “cold”', 'rival: “cold”', 'rival: “the cold”'].map((name) =>
        button(name).boundingBox(),
      ),
    );
    assert.deepEqual([inner.x, inner.width], [gold.x, gold.width]);
    assert.ok(outer.x < inner.x && outer.y + outer.height <= inner.y);
    await button('run: “cold”').click();
    await holds(dashboard().locator('.details .outcome'), ['wrong-link']);

    await inEachTheme(async (theme) => {
      for (const name of TABS) {
        await tab(name);
        await assertAccessible(`${name} in ${theme}`);
      }
    });
  });

  it('reviews causes from the keyboard, one by one and for a group', async () => {
    await openProject(files);
    await runEvaluation('both', 'Errors');
    await lists('Aspirin', 'cold');
    await errorList().press('Home');
    await errorList().press('c');
    await shows('1 confirmed');
    await errorList().press('e');
    await dashboard().getByLabel('New cause').selectOption('DS/Wrong Annotation');
    await assertAccessible('the form');
    await dashboard().getByLabel('Note', { exact: true }).pressSequentially(`see ${MARKUP}`);
    await press('Enter');
    await holds(rows().locator('.cause'), ['✓ Class Not Covered', '✓ Wrong Annotation']);
    await holds(dashboard().locator('blockquote'), [`see ${MARKUP}`]);

    await dashboard().getByLabel('Group by').selectOption('cause');
    await errorList().press('End');
    await errorList().press('w');
    await shows('in 2 groups · 1 confirmed');
    await errorList().press('ArrowRight');
    await holds(rows().locator('.cause'), ['Class Not Covered?']);
    await assertAccessible('groups');
    await errorList().press('c');
    await shows('in 2 groups · 2 confirmed');
  });

  it('shares the search and the other filters between views', async () => {
    await open('both', 'Errors');
    await dashboard().getByRole('searchbox').fill('lung');
    await lists('cold');
    await tab('Overview');
    await button('0 missing').waitFor();
    await button('Remove filter “lung”').click();
    await button(/^Filter$/).click();
    await dashboard().getByLabel('Class', { exact: true }).selectOption({ label: 'Drug' });
    await tab('Errors');
    await lists('Aspirin');
    await dashboard().getByRole('searchbox').fill('lung');
    await shows('Nothing passes these filters');
  });

  it('shows the class menu and the form for a cause in full at half the width', async () => {
    await open('both', 'Errors');
    await page.setViewportSize({ width: 620, height: 760 });
    await eventually(async () =>
      assert.ok((await dashboard().locator('body').boundingBox()).width < 620),
    );
    await button('Change Cause…').click();
    const menu = dashboard().getByLabel('Class to score');
    const { width } = await menu.boundingBox();
    await menu.evaluate(({ style }) => (style.maxWidth = 'none'));
    assert.equal(width, (await menu.boundingBox()).width);
    const [save, pane] = await Promise.all([
      button('Save').boundingBox(),
      dashboard().locator('.details').boundingBox(),
    ]);
    assert.ok(save.y + save.height <= pane.y + pane.height + 1);
    await button('Cancel').click();
    await page.setViewportSize(VIEWPORT);
  });

  it('shows three errors and the buttons of the chosen one in a window of 900 × 600', async () => {
    await open('both', 'Errors');
    await page.setViewportSize({ width: 900, height: 600 });
    await button('Options').waitFor();
    const [list, confirm, pane] = await Promise.all(
      [errorList(), button('Confirm'), dashboard().locator('.details')].map((one) =>
        one.boundingBox(),
      ),
    );
    assert.ok(list.height >= 3 * (await rows().first().boundingBox()).height);
    assert.ok(confirm.y + confirm.height <= pane.y + pane.height);
    await page.setViewportSize(VIEWPORT);
  });

  it('draws only the visible part of a long list, and opens lines of annotation @slow', async () => {
    await openProject({
      'many.tsv': Array.from({ length: LONG_LIST }, (_, n) => `2\t${n}\t${n}\tE${n}`).join('\n'),
      'one.tsv': '2\t0\t0\tE0\n',
    });
    await start('referent.evaluate');
    await workbench.pick('one.tsv');
    await chooseSystem('many.tsv');
    await tab('Errors 19,999');
    await errorList().press('End');
    await shows(`E${LONG_LIST - 1}`);
    assert.ok((await rows().count()) < 50);
    await errorList().press('Enter');
    await selects(`Ln ${LONG_LIST},`);
  });

  it('says why an evaluation failed', async () => {
    await openProject(files);
    await runEvaluation('one');
    rmSync(pathOf('gold.pubtator'));
    await shows(/gold\.pubtator: no such file/);
    await button('Try Again').waitFor();
    await assertAccessible('failed');
  });
});
