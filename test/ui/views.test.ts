import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { chooseSystem, errorList, tab } from '../support/dashboard';
import { decorations, expectDecorations, expectRows, showHover, viewRows } from '../support/editor';
import { ATTEMPT_MS } from '../support/quickInput';
import { annotatedText } from '../support/sidecars';
import {
  asks,
  execute,
  openFile,
  openProject,
  page,
  pathOf,
  press,
  read,
  records,
  screenshot,
  start,
  status,
  type,
  useWorkbench,
  whenIdle,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const term = (id, name, more = '') => `[Term]\nid: X:${id}\nname: ${name}\n${more}\n\n`;
const FILES = {
  'referent.json': '{"knowledgeBases": [{"path": "kb.obo"}], "learning": {"fromDecisions": false}}',
  'kb.obo': [
    'format-version: 1.2\n\n',
    term(1, 'cancer', 'def: "Cells that grow without check." []'),
    term(2, 'lung cancer', 'is_a: X:1'),
    term(3, 'liver cancer', 'is_a: X:1'),
    term(4, 'cold', 'def: "A viral infection." []'),
    term(5, 'cold', 'def: "A low temperature." []'),
    term(6, 'old term', 'is_obsolete: true\nreplaced_by: X:1'),
    ...Array.from({ length: 300 }, (_, index) => term(100 + index, `virus ${100 + index}`)),
  ].join(''),
  ...annotatedText(
    'a.txt',
    'A cold, a tumour and pox.\nBoth lung and liver cancer.\nA rash, an itch.',
    [
      { words: 'tumour', id: 'X:6' },
      { words: 'pox', link: { kind: 'nil' } },
      { words: ['lung', 'cancer'], id: 'X:2' },
      { words: 'liver cancer', id: 'X:3' },
      { words: 'liver', status: 'NOT_SURE' },
      { words: 'rash', status: 'REJECTED' },
    ],
  ),
};

const CORPUS = {
  'corpus.txt': '1|t|cold\n1|a|cancer\n1\t0\t4\tcold\tDisease\tX:4\n',
  'painted.tsv': '1\t0\t3\tX:5\t1\tDisease\n',
};
const LONG = { 'more/long.txt': `${'cold'.padEnd(99, ' x')}\n`.repeat(10_000) };

describe('the side bar and the marks in a text', () => {
  useWorkbench();

  async function open(more = {}) {
    await openProject({ ...FILES, ...more }, { file: 'a.txt' });
    await expectDecorations(workbench, ['cold:dotted']);
    await execute('workbench.view.extension.referent');
    // Rows move while the views fill, and a click would land on another row.
    await whenIdle();
    await expectRows(workbench, 'Mentions', ['cold 2 candidates']);
  }

  const selected = (title) => viewRows(workbench, title).and(page.locator('.selected'));

  it('stops suggesting a branch, and undoes that', async () => {
    // Without the viruses, the Concepts view has no pages to open.
    const kb = FILES['kb.obo'].split('[Term]\nid: X:100\n')[0];
    const files = { ...FILES, 'kb.obo': kb, 'b.txt': 'Lung cancer, a cancer and a cold.' };
    await openProject(files, { file: 'b.txt' });
    const all = ['Lung cancer:dashed', 'cancer:dashed', 'cold:dotted'];
    await expectDecorations(workbench, all);
    await start('referent.neverSuggestBranch');
    await asks('Never Suggest This Branch');
    await screenshot('branch-list');
    await workbench.pick('3 concepts');
    await expectDecorations(workbench, ['cold:dotted']);
    assert.match(read('referent.json'), /\{"path": "kb.obo", "except": \["X:1"\]\}/);
    await execute('workbench.view.extension.referent');
    await viewRows(workbench, 'Concepts').filter({ hasText: 'X:1 · not suggested' }).waitFor();
    await screenshot('branch-left-out');
    await viewRows(workbench, 'Concepts').filter({ hasText: 'X:1 ·' }).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Suggest This Branch Again' }).waitFor();
    await screenshot('branch-menu');
    await page.keyboard.press('Escape');
    await execute('referent.undo');
    await expectDecorations(workbench, all);
    assert.equal(read('referent.json'), FILES['referent.json']);
  });

  it('lists texts with their progress, and mentions under those around them', async () => {
    await open({ ...CORPUS, ...LONG });
    await expectRows(workbench, 'Files', [
      'more 0 of 10,000',
      ' long.txt 0 of 10,000',
      'a.txt 6 of 7',
    ]);
    assert.equal(await viewRows(workbench, 'Files').count(), 3);
    await expectRows(workbench, 'Mentions', [
      'cold 2 candidates',
      'tumour old term · X:6',
      'pox NIL',
      'lung … cancer X:2',
      'liver cancer X:3',
      ' liver',
    ]);
  });

  it('selects the parts of a mention, and reveals its concept within a page', async () => {
    await open();
    // While VS Code reloads a view, it shows the old rows but has forgotten their commands.
    await eventually(async () => {
      await viewRows(workbench, 'Mentions').getByText('lung … cancer').click();
      await page
        .getByText('2 selections (10 characters selected)')
        .waitFor({ timeout: ATTEMPT_MS });
    });
    await selected('Concepts').getByText('lung cancer').waitFor();
    await workbench.goTo(1, 23);
    await selected('Mentions').getByText('pox').waitFor();
    await screenshot('views');
  });

  it('accepts a candidate from the hover, and counts it', async () => {
    await open();
    await workbench.goTo(1, 4);
    await (await showHover(workbench)).getByText('cold', { exact: true }).nth(1).click();
    await eventually(() => assert.deepEqual(records('a.txt')[0].ids, ['X:5']));
    await viewRows(workbench, 'Files').getByText('7 of 7').waitFor();
  });

  it('replaces an obsolete id with a quick fix', async () => {
    await open();
    await workbench.goTo(1, 13);
    await page.locator('.squiggly-warning').first().waitFor();
    await start('editor.action.quickFix');
    await page.getByText('Replace X:6 with cancer (X:1)').waitFor();
    await press('Enter');
    await eventually(() => assert.deepEqual(records('a.txt')[0].ids, ['X:1']));
  });

  it('peeks at the mentions of a concept, with those not yet saved', async () => {
    await open(
      annotatedText('a.txt', 'A cold, a tumour and pox.\n\n', [{ words: 'tumour', id: 'X:1' }]),
    );
    await workbench.goTo(3, 1);
    await type('A cancer. ');
    await workbench.goTo(1, 13);
    await status('1 of 3 decided').waitFor();
    await press('Shift+F12');
    await page.locator('.peekview-title', { hasText: 'References (2)' }).waitFor();
    await press('Escape');
  });

  it('follows files that others add and remove', async () => {
    await open();
    writeFileSync(pathOf('b.txt'), 'cancer, cancer');
    const row = viewRows(workbench, 'Files').filter({ hasText: 'b.txt' });
    await row.getByText('0 of 2').waitFor();
    rmSync(pathOf('b.txt'));
    await row.waitFor({ state: 'detached' });
  });

  it('paints a second group and the far end of a long text, whose mentions it lists in pages @slow', async () => {
    await open(LONG);
    await execute('workbench.action.splitEditorRight');
    await page.locator('.editor-group-container').nth(1).waitFor();
    await expectDecorations(workbench, ['cold:dotted', 'tumour:solid']);
    await openFile('more/long.txt');
    await workbench.goTo(10_000, 1);
    await eventually(async () =>
      assert.equal((await decorations(workbench)).at(-1), 'cold:dotted'),
    );
    await expectRows(workbench, 'Files', ['more 0 of 10,000']);
    await selected('Mentions').getByText('cold').waitFor();

    // One mention to a line, and 200 to a page.
    await workbench.goTo(201, 2);
    const opened = viewRows(workbench, 'Mentions').and(page.locator('[aria-expanded=true]'));
    await opened.filter({ hasText: 'Lines 201–400' }).getByText('200 open').waitFor();
    await screenshot('pages');
  });

  it('keeps the lines on their words while a long text is typed in, slowly or fast @slow', async () => {
    const { keyboard } = page;
    await open(LONG);
    await openFile('more/long.txt');
    await status('0 of 10,000 decided').waitFor();
    await workbench.goTo(9999, 6);
    await keyboard.type('on ', { delay: 250 });
    await keyboard.type('to cancer or ');
    await keyboard.type('so ', { delay: 250 });
    await eventually(async () => {
      const shown = await decorations(workbench);
      assert.deepEqual(shown.slice(-3), ['cold:dotted', 'cancer:dashed', 'cold:dotted']);
    });
    await execute('workbench.action.files.revert');
    await eventually(async () => {
      assert.deepEqual([...new Set(await decorations(workbench))], ['cold:dotted']);
    });
  });

  it('paints a text that the dashboard opens', async () => {
    await open(CORPUS);
    await start('referent.evaluate');
    await workbench.pick('corpus.txt');
    await chooseSystem('painted.tsv');
    await tab('Errors');
    await errorList().press('Shift+Enter');
    await expectDecorations(workbench, ['cold:dotted', 'cancer:dashed']);
  });
});
