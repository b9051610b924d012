import assert from 'node:assert/strict';
import { enterMode } from '../support/annotating';
import { expectNotification, viewRows } from '../support/editor';
import {
  asks,
  clickButton,
  execute,
  listCloses,
  openFile,
  openProject,
  page,
  press,
  records,
  screenshot,
  select,
  status,
  stores,
  type,
  useWorkbench,
  whenIdle,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const PROJECT = {
  'referent.json': '{"knowledgeBases": [{"path": "kb.tsv"}], "exclude": ["other/**"]}',
  'kb.tsv': `id\tname\tparents\tdefinition
P\tplanet\t\t
G\tgod\t\t
P1\tMercury\tP\tThe innermost one.
G1\tMercury\tG\tThe messenger.
C1\tcell\t\t
D1\tgout\t\t
D2\tflu\t\t
D3\tpneumonia\t\t
`,
};

async function open(files) {
  await openProject({ ...PROJECT, ...files }, { file: Object.keys(files)[0] });
  await status('decided').waitFor();
}

/** The rows below the one that names the term. */
const showsCandidates = (expected) =>
  eventually(async () => {
    const rows = await page.locator('.part.panel .monaco-list-row:visible').allInnerTexts();
    assert.deepEqual(
      rows.map((row) => row.replace(/\s+/g, ' ').trim()).slice(1, expected.length + 1),
      expected,
    );
  });

describe('reviewing by word', () => {
  useWorkbench();

  it('decides the ticked places of each word with one key, and undoes each decision as one step', async () => {
    await open({
      'a.txt': 'A cell, a cell, gout and Mercury.',
      'b.txt': 'No cell has gout. A cell line, Mercury, a cell, no gout.',
    });
    await enterMode();
    await press('o');
    await asks('“cell” as cell C1 · 5 places in 2 texts');
    await screenshot('review-by-word');
    await press('r');
    await asks('“Mercury” as Mercury G1 · 2 places');
    await stores('a.txt', ['cell=REJECTED', 'cell=REJECTED']);
    await press('u');
    await asks('“cell” as');
    await stores('a.txt', []);
    await stores('b.txt', []);

    await press('f');
    await asks('Filter by Context');
    await type('no cell\n');
    await asks('1 of 5 places');
    await press('s');
    await asks('4 places');
    await press('r');
    await asks('“Mercury”');
    await press('2');
    await asks('“gout” as gout D1 · 3 places');
    await press('ArrowDown', 'Space', 'Enter');
    await asks('“gout” as gout D1 · 1 place in 1 text');
    await press('c');
    await asks('⟦gout⟧');
    await type('flu');
    await eventually(async () => assert.match((await workbench.quickPickRows())[0], /^flu/));
    await press('Enter');
    await stores('a.txt', ['cell=REJECTED', 'cell=REJECTED', 'gout=D2', 'Mercury=P1']);
    await stores('b.txt', [
      ...['cell=NOT_SURE', 'gout=D1', 'cell=REJECTED', 'Mercury=P1', 'cell=REJECTED', 'gout=D1'],
    ]);
    await listCloses();
  });
});

describe('the keys that save keys', () => {
  useWorkbench();

  it('shows candidates below the text, and accepts the rest of a sentence as one step', async () => {
    await open({ 'a.txt': 'Mercury, gout, Mercury and flu. More gout.', 'b.txt': 'Nothing.' });
    await enterMode();
    await showsCandidates([
      '1 Mercury50% · G1 · under god · The messenger.',
      '2 Mercury50% · P1 · under planet · The innermost one.',
    ]);
    await screenshot('candidates');
    await press('n', 'Shift+A');
    await stores('a.txt', ['gout=D1', 'flu=D2']);
    await press('u');
    await stores('a.txt', []);
    await press('Shift+U', 'n', '2', 'p');
    await stores('a.txt', ['gout=D1', 'Mercury=P1', 'flu=D2']);
    await page.locator('.part.panel', { hasText: 'chosen 1 time · P1' }).waitFor();
    await press(']');
    await page.getByRole('tab', { name: 'b.txt', selected: true }).waitFor();
  });

  it('jumps to words that look like a mention, and links them with a number', async () => {
    await open({ 'a.txt': 'Some gout, and then pnemonia or the like.' });
    await enterMode();
    await press('a', 'g');
    await status('(8 selected)').waitFor();
    await press('1');
    await stores('a.txt', ['gout=D1', 'pnemonia=D3']);
    await select(1, 37, 4);
    await page.locator('.part.panel', { hasText: '“like”' }).waitFor();
    await showsCandidates(['1 pneumoniain this text · chosen 1 time for other words · D3']);
    await page.locator('.part.panel .monaco-list-row', { hasText: 'D1' }).dblclick();
    await whenIdle();
    await stores('a.txt', ['gout=D1', 'pnemonia=D3', 'like=D1']);
  });
});

describe('linking more than a suggestion', () => {
  useWorkbench();

  it('takes a longer span by its number, and several concepts with keys', async () => {
    await open({ 'a.txt': 'The severe gout, then flu.' });
    await enterMode();
    await page.locator('.part.panel', { hasText: /3\s“severe gout” → gout/ }).waitFor();
    await press('3', 'c');
    await asks('⟦flu⟧');
    await press('Alt+a');
    await asks('flu + …');
    await type('pneu');
    await eventually(async () => assert.match((await workbench.quickPickRows())[0], /^pneumonia/));
    await press('Alt+1');
    await stores('a.txt', ['severe gout=D1', 'flu=D2+D3']);
  });

  it('gives a class to all places of a word in a project with classes only', async () => {
    const scheme = {
      classes: [
        { name: 'Person', key: '1' },
        { name: 'Place', key: '2' },
      ],
    };
    await open({ 'a.txt': 'Paris or Paris.', 'referent.json': JSON.stringify({ scheme }) });
    await press('Alt+a');
    await status('Annotating').waitFor();
    await select(1, 1, 5);
    await showsCandidates(['1 Person', '2 Place']);
    await press('f');
    await asks('“Paris” · 2 places');
    await press('2');
    await eventually(() =>
      assert.deepEqual(
        records('a.txt').map((one) => one.class),
        ['Place', 'Place'],
      ),
    );
  });
});

describe('starting annotation mode', () => {
  useWorkbench();

  it('works from the Files view, and says why it does not in a text outside the project', async () => {
    await open({ 'a.txt': 'Some gout.', 'b.txt': 'Some flu.', 'other/c.txt': 'Some flu.' });
    await execute('referent.files.focus');
    await viewRows(workbench, 'Files').getByText('b.txt').click();
    await page.getByRole('tab', { name: 'b.txt', selected: true }).waitFor();
    await enterMode();
    await press('a');
    await stores('b.txt', ['flu=D2']);
    await execute('referent.toggleMode');

    await openFile('other/c.txt');
    await press('Alt+a');
    await expectNotification(workbench, /other\/c\.txt is not one of the project's texts/);
    await clickButton('Open referent.json');
    await page.getByRole('tab', { name: 'referent.json', selected: true }).waitFor();
  });
});
