import assert from 'node:assert/strict';
import { expectNotification } from '../support/editor';
import { annotatedText } from '../support/sidecars';
import {
  asks,
  AUTHOR,
  execute,
  exists,
  listCloses,
  openFile,
  openProject,
  page,
  press,
  read,
  records,
  save,
  screenshot,
  select,
  start,
  status,
  stores,
  type,
  useWorkbench,
  whenIdle,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const KB = `id\tname\tsynonyms\tparents\tdefinition
P\tplanet\t\t\t
G\tgod\t\t\t
P1\tMercury\t\tP\tThe innermost one.
G1\tMercury\t\tG\tThe messenger.
D1\tgout\t\t\t
D2\tflu\t\t\t
D3\tlung cancer\t\t\t
D4\tliver cancer\t\t\t
D5\tcancer\t\t\t
`;
const TWIN = 'Gout, flu, Mercury, cancer, gout.';
const MANY = 10_000;

const PROJECT = {
  'referent.json': '{"knowledgeBases": [{"path": "kb.tsv", "class": "Thing"}]}',
  'kb.tsv': KB,
};
const DECIDED_TWIN = annotatedText('a.txt', TWIN, [
  { words: 'Gout', id: 'D1' },
  { words: 'flu', status: 'REJECTED' },
  { words: 'Mercury', id: 'G1' },
  { words: 'cancer', id: 'D5' },
  { words: 'gout', id: 'D1' },
]);
const CANCERS = 'Both lung and liver cancer, a rare cancer type.';
const COMPOSITE = { words: 'lung and liver cancer', link: { kind: 'concepts', ids: ['D3', 'D4'] } };

describe('deciding from the keyboard', () => {
  useWorkbench();

  /** Opens the first of these files in a new project, and waits for its suggestions. */
  async function open(files, progress) {
    await openProject({ ...PROJECT, ...files }, { file: Object.keys(files)[0] });
    await status(`${progress} decided`).waitFor();
  }

  async function openInMode(files, progress) {
    await open(files, progress);
    await press('Alt+a');
    await status('Annotating').waitFor();
    await whenIdle();
  }

  it('takes one key for each term, however fast they come, and returns to the place on undo and redo', async () => {
    await open({ 'a.txt': TWIN }, '0 of 5');
    await page.locator('.statusbar-item', { hasText: 'decided' }).click();
    await status('Annotating').waitFor();
    await press('a', 'r');
    await status('2 of 5 decided').waitFor();
    await screenshot('mode');
    await press('2', 's', '0');
    await stores('a.txt', ['Gout=D1', 'flu=REJECTED', 'Mercury=P1', 'cancer=NOT_SURE', 'gout=NIL']);
    assert.ok(records('a.txt').every(({ author }) => author === AUTHOR));

    await press('u', 'u', 'u', 'Shift+U', 'u', '1', 'a', 'a');
    await stores('a.txt', ['Gout=D1', 'flu=REJECTED', 'Mercury=G1', 'cancer=D5', 'gout=D1']);
    await press('Shift+U');
    await status('no annotation to redo').waitFor();
  });

  it('decides nothing with keys that were meant for a list that had not opened yet', async () => {
    await openInMode(DECIDED_TWIN, '5 of 5');
    await workbench.goTo(1, 13);
    // In one task of the page, so that the list cannot open between them.
    await page.evaluate(() => {
      for (const letter of 'CRR') {
        const key = { code: `Key${letter}`, keyCode: letter.charCodeAt(0), bubbles: true };
        document.activeElement.dispatchEvent(new KeyboardEvent('keydown', key));
      }
    });
    await asks('Mercury');
    await workbench.pick('P1');
    await status('before the list had opened').waitFor();
    await stores('a.txt', ['Gout=D1', 'flu=REJECTED', 'Mercury=P1', 'cancer=D5', 'gout=D1']);
    await press('u');
    await stores('a.txt', ['Gout=D1', 'flu=REJECTED', 'Mercury=G1', 'cancer=D5', 'gout=D1']);
  });

  it('lets no stray key into the text, and goes on to a twin of the text, which has no decisions', async () => {
    await openInMode({ ...DECIDED_TWIN, 'b.txt': TWIN }, '5 of 5');
    await press('z');
    await status('Annotation mode is on').waitFor();
    assert.equal(await page.locator('.tab.dirty').count(), 0);

    await press('n');
    await status('0 of 5 decided').waitFor();
    assert.doesNotMatch(await page.locator('.statusbar').innerText(), /mode is on/);
    await page.getByRole('tab', { name: 'b.txt', selected: true }).waitFor();
    assert.equal(exists('b.txt.referent.jsonl'), false);
    assert.equal(read('a.txt'), TWIN);
  });

  it('previews a decision for the workspace, spares decided mentions, and undoes it in one step', async () => {
    await openInMode({ 'b.txt': TWIN, 'd.txt': 'One flu.', ...DECIDED_TWIN }, '0 of 5');
    await press('n', 'w');
    await asks('“flu” as flu D2 · 2 places in 2 texts');
    assert.deepEqual(
      (await workbench.quickPickRows()).map((row) => row.match(/\S+ ⟦.*?⟧/)[0]),
      ['Gout, ⟦flu⟧', 'One ⟦flu⟧'],
    );
    await screenshot('bulk');
    await press('Enter');
    // The sidecars may be written before the editor has the focus back.
    await status('One undo takes all back').waitFor();
    await stores('b.txt', ['flu=D2']);
    await stores('d.txt', ['flu=D2']);
    assert.equal(records('a.txt')[1].status, 'REJECTED');
    await press('u');
    await stores('b.txt', []);
    await stores('d.txt', []);
  });

  it('ranks the candidates, and searches the whole knowledge base', async () => {
    await openInMode({ 'b.txt': TWIN, ...DECIDED_TWIN }, '0 of 5');
    await press('j', 'j', 'c');
    await asks('Mercury');
    const rows = await workbench.quickPickRows();
    assert.match(rows[0], /Mercury \d+% · chosen 1 time · G1 · under god The messenger/);
    assert.match(rows[1], /Mercury \d+% · P1 · under planet/);
    await screenshot('picker');
    await type('liv');
    await eventually(async () =>
      assert.match((await workbench.quickPickRows())[0], /^liver cancer/),
    );
    await press('Enter');
    await stores('b.txt', ['Mercury=D4']);
  });

  it('links several concepts, and takes a note and a class', async () => {
    await openInMode({ 'c.txt': CANCERS }, '0 of 2');
    await select(1, 6, 21);
    await press('m');
    await asks('Both ⟦lung and liver cancer⟧, a rare');
    assert.equal(
      (await workbench.quickPickRows())[0],
      'lung cancer + liver cancer several concepts · D3 + D4',
    );
    await workbench.pick('Several concepts…');
    for (const [title, name] of [
      ['first concept', 'lung cancer'],
      ['lung cancer + …', 'liver cancer'],
    ]) {
      await asks(title);
      await type(name);
      await eventually(async () =>
        assert.ok((await workbench.quickPickRows())[0].startsWith(name)),
      );
      await press('Enter');
    }
    await workbench.pick('Done');
    await stores('c.txt', ['lung and liver cancer=D3+D4']);
    await listCloses();
    await press('k', 'e');
    await asks('Note on');
    await type('two of them\n');
    await eventually(() => assert.equal(records('c.txt')[0].note, 'two of them'));
    await listCloses();
    await press('t');
    await asks('Class of');
    await type('Composite');
    await workbench.pick('Composite');
    await eventually(() => assert.equal(records('c.txt')[0].class, 'Composite'));
  });

  it('grows, shrinks and removes a span', async () => {
    await openInMode(annotatedText('c.txt', CANCERS, [COMPOSITE]), '1 of 2');
    await press('h', 'h', 'l', 'Shift+H', 'a');
    await stores('c.txt', ['lung and liver cancer=D3+D4', 'rare cancer type=D5']);
    assert.doesNotMatch(read('c.txt.referent.jsonl'), /meanings|metadata/);
    await status('2 of 2 decided').waitFor();
    await press('Shift+L');
    await status('(11 selected)').waitFor();
    await stores('c.txt', ['lung and liver cancer=D3+D4', 'rare cancer=D5']);
    await press('d');
    await stores('c.txt', ['lung and liver cancer=D3+D4']);
  });

  it('makes a discontinuous mention of two cursors', async () => {
    await openInMode(annotatedText('c.txt', CANCERS, [COMPOSITE]), '1 of 2');
    await select(1, 6, 4);
    await status('(4 selected)').waitFor();
    // A line that is being drawn anew has no box.
    const boxOf = (locator) =>
      eventually(async () => (await locator.first().boundingBox()) ?? assert.fail('No box'));
    const line = await boxOf(page.locator('.view-line span span', { hasText: 'Both' }));
    const column = (await boxOf(page.locator('.view-overlays .selected-text'))).width / 4;
    await page.keyboard.down('Alt');
    await page.mouse.dblclick(line.x + 23 * column, line.y + line.height / 2);
    await page.keyboard.up('Alt');
    await status('2 selections').waitFor();
    await press('a');
    await eventually(() => {
      const { spans, ids } = records('c.txt').find((record) => record.spans.length === 2);
      assert.deepEqual(
        [spans, ids],
        [
          [
            [5, 9],
            [20, 26],
          ],
          ['D3'],
        ],
      );
    });
  });

  it('adds a synonym and blocks a term, at once and with an undo', async () => {
    await openInMode({ 'c.txt': 'Podagra and podagra.' }, '0 of 0');
    await select(1, 1, 7);
    await press('y');
    await asks('as a synonym');
    await type('gout');
    await workbench.pick('gout');
    await status('1 of 2 decided').waitFor();
    await listCloses();
    await press('Shift+R');
    await status('1 of 1 decided').waitFor();
    assert.match(
      read('referent.curations.jsonl'),
      /"add","text":"Podagra","ids":\["D1"\].*\n.*"linkOnly","text":"podagra"/,
    );
    await press('u');
    await status('1 of 2 decided').waitFor();
    assert.doesNotMatch(read('referent.curations.jsonl'), /linkOnly/);
  });

  it('offers a NIL cluster again, and makes a new concept', async () => {
    await openInMode({ 'c.txt': 'Zorg met Zorg. Blargh.' }, '0 of 0');
    for (const [column, choice] of [
      [1, 'new cluster'],
      [10, '1 mention: Zorg'],
    ]) {
      await select(1, column, 4);
      await press('m');
      await workbench.pick('NIL in a cluster');
      await workbench.pick(choice);
      await listCloses();
      // The command moves the selection last of all.
      await whenIdle();
    }
    await workbench.goTo(1, 18);
    await press('m');
    await workbench.pick('New concept');
    await asks('New Concept');
    await press('Enter');
    await stores('c.txt', ['Zorg=NIL Zorg', 'Zorg=NIL Zorg', 'Blargh=new:blargh']);
    assert.match(
      read('referent.curations.jsonl'),
      /"newConcept","id":"new:blargh","name":"Blargh"/,
    );
  });

  it('shows a decision among 10,000 terms, and adds nothing when it is repeated', async () => {
    await openInMode({ 'many.txt': 'Tumor and lung cancer.\n'.repeat(MANY) }, '0 of 10,000');
    await workbench.goTo(MANY, 12);
    await press('1');
    await status('1 of 10,000 decided').waitFor();
    await press('k', '1', 's');
    await stores('many.txt', ['lung cancer=NOT_SURE', 'lung cancer=D3']);
  });

  it('leaves typing alone outside the mode', async () => {
    await openInMode({ 'd.txt': 'One flu.' }, '0 of 1');
    await press('Escape');
    await page.locator('.statusbar-item', { hasText: 'Annotating' }).waitFor({ state: 'detached' });
    await workbench.goTo(1, 1);
    await type('ars ');
    await save();
    await eventually(() => assert.equal(read('d.txt'), 'ars One flu.'));
  });

  it('puts a choice on its own words when the text or the editor changes under the list', async () => {
    async function openListThenClickText() {
      await start('referent.chooseMeaning');
      await asks('flu');
      await page
        .locator('.editor-instance .view-lines')
        .click({ position: { x: 20, y: 500 }, force: true });
    }
    await open({ 'd.txt': 'ars One flu.', ...DECIDED_TWIN }, '0 of 1');
    await execute('workbench.view.explorer');
    await workbench.goTo(1, 10);
    await openListThenClickText();
    await press('Home');
    await type('New. ');
    await page.getByRole('treeitem', { name: 'a.txt', exact: true }).dblclick();
    await page.getByRole('tab', { name: 'a.txt', selected: true }).waitFor();
    await workbench.pick('D2');
    await eventually(() => assert.deepEqual(records('d.txt')[0].spans, [[13, 16]]));
    assert.equal(records('a.txt').length, 5);

    await openFile('d.txt');
    await workbench.goTo(1, 15);
    await openListThenClickText();
    await press('End', 'Backspace', 'Backspace');
    await workbench.pick('Not sure');
    await expectNotification(workbench, /“flu” was changed or closed in the meantime/);
    assert.equal(records('d.txt')[0].status, 'REVIEWED');
  });
});
