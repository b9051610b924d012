import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expectNotification, storedRecords } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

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

const FILES = {
  'referent.json': '{"knowledgeBases": [{"path": "kb.tsv", "class": "Thing"}]}',
  'kb.tsv': KB,
  'a.txt': TWIN,
  'b.txt': TWIN,
  'c.txt':
    'Both lung and liver cancer, a rare cancer type.\nPodagra and podagra. Zorg met Zorg. Blargh.',
  'd.txt': 'One flu.',
  'many.txt': 'Tumor and lung cancer.\n'.repeat(MANY),
};

describe('deciding from the keyboard', function () {
  // Each test goes on from where the one before it ended.
  this.bail(true);
  const folder = makeFolder(FILES);
  let workbench;
  before(async () => {
    workbench = await openWorkbench({
      folder,
      file: 'a.txt',
      settings: { 'referent.author': 'annotator-a' },
    });
    await statusSays('0 of 5 decided');
  });
  after(() => workbench?.close());

  const statusSays = (text, state = 'visible') =>
    workbench.page.locator('.statusbar-item', { hasText: text }).waitFor({ state });
  const asks = (title) =>
    workbench.page.locator('.quick-input-title', { hasText: title }).waitFor();
  const type = (text) => workbench.page.keyboard.type(text);
  const textOf = (file) => readFileSync(path.join(folder, file), 'utf8');

  async function press(...keys) {
    for (const key of keys) {
      await workbench.page.keyboard.press(key);
    }
  }

  /** Waits until a sidecar holds these, each as "words=link" or "words=STATUS". */
  function stores(file, expected) {
    const describe = ({ text, ids, nil, status }) =>
      `${text}=${ids?.join('+') ?? (nil && `NIL ${nil}`) ?? status}`;
    return eventually(
      () => assert.deepEqual(storedRecords(folder, file).map(describe), expected),
      20_000,
    );
  }

  /** A sidecar can be written before the window has closed the list, which would take the next key. */
  const listCloses = () =>
    workbench.page.locator('.quick-input-widget').waitFor({ state: 'hidden' });

  async function select(line, column, length) {
    await workbench.goTo(line, column);
    await press(...Array(length).fill('Shift+ArrowRight'));
  }

  it('takes one key for each term, however fast they come, after a click on the status bar', async () => {
    await workbench.page.locator('.statusbar-item', { hasText: 'decided' }).click();
    await statusSays('Annotating');
    await press('a', 'r');
    await statusSays('2 of 5 decided');
    await workbench.screenshot('mode');
    await press('2', 's', '0');
    await stores('a.txt', [
      'Gout=D1',
      'flu=REJECTED',
      'Mercury=P1',
      'cancer=NOT_SURE',
      'gout=NIL true',
    ]);
    assert.ok(storedRecords(folder, 'a.txt').every(({ author }) => author === 'annotator-a'));
  });

  it('undoes and redoes, and returns to the place', async () => {
    await press('u', 'u', 'u', 'Shift+U', 'u', '1', 'a', 'a');
    await stores('a.txt', ['Gout=D1', 'flu=REJECTED', 'Mercury=G1', 'cancer=D5', 'gout=D1']);
    // This also waits for the window, which can be seconds behind the sidecar in moving the cursor.
    await press('Shift+U');
    await statusSays('no annotation to redo');
  });

  it('decides nothing with keys that were meant for a list that had not opened yet', async () => {
    await workbench.goTo(1, 13);
    // In one turn of the window, so that the list cannot open between them.
    await workbench.page.evaluate(() => {
      for (const letter of 'CRR') {
        const key = { code: `Key${letter}`, keyCode: letter.charCodeAt(0), bubbles: true };
        document.activeElement.dispatchEvent(new KeyboardEvent('keydown', key));
      }
    });
    await asks('Mercury');
    await workbench.pick('P1');
    await statusSays('before the list had opened');
    await stores('a.txt', ['Gout=D1', 'flu=REJECTED', 'Mercury=P1', 'cancer=D5', 'gout=D1']);
    await press('u');
    await stores('a.txt', ['Gout=D1', 'flu=REJECTED', 'Mercury=G1', 'cancer=D5', 'gout=D1']);
  });

  it('lets no stray key into the text', async () => {
    await press('z');
    await statusSays('Annotation mode is on');
    assert.equal(await workbench.page.locator('.tab.dirty').count(), 0);
  });

  it('goes on to the next text, where a rejection in its twin has changed nothing', async () => {
    await press('n');
    await statusSays('0 of 5 decided');
    assert.doesNotMatch(await workbench.page.locator('.statusbar').innerText(), /mode is on/);
    await workbench.page.getByRole('tab', { name: 'b.txt', selected: true }).waitFor();
    assert.equal(existsSync(path.join(folder, 'b.txt.referent.jsonl')), false);
  });

  it('previews a decision for the workspace, spares decided mentions, and undoes it in one step', async () => {
    await press('n', 'w');
    await asks('“flu” as flu D2');
    assert.deepEqual(
      (await workbench.quickPickRows()).map((row) => row.match(/\S+ 【.*?】/)[0]),
      ['Gout, 【flu】', 'One 【flu】'],
    );
    await workbench.screenshot('bulk');
    await press('Enter');
    // The sidecars may be written before the editor has the focus back.
    await statusSays('One undo takes all back');
    await stores('b.txt', ['flu=D2']);
    await stores('d.txt', ['flu=D2']);
    assert.equal(storedRecords(folder, 'a.txt')[1].status, 'REJECTED');
    await press('u');
    await stores('b.txt', []);
    await stores('d.txt', []);
  });

  it('ranks the candidates, and searches the whole knowledge base', async () => {
    await press('j', 'c');
    await asks('Mercury');
    const rows = await workbench.quickPickRows();
    assert.match(rows[0], /Mercury \d+% · G1 · under god The messenger/);
    assert.match(rows[1], /Mercury \d+% · P1 · under planet/);
    await workbench.screenshot('picker');
    await type('liv');
    await eventually(async () =>
      assert.match((await workbench.quickPickRows())[0], /^liver cancer/),
    );
    await press('Enter');
    await stores('b.txt', ['Mercury=D4']);
    await listCloses();
  });

  it('links several concepts, and takes a note and a class', async () => {
    await workbench.openFile('c.txt');
    await select(1, 6, 21);
    await press('m');
    await asks('Both 【lung and liver cancer】, a rare');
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
    await eventually(() => assert.equal(storedRecords(folder, 'c.txt')[0].note, 'two of them'));
    await listCloses();
    await press('t');
    await asks('Class of');
    await type('Composite');
    await workbench.pick('Composite');
    await eventually(() => assert.equal(storedRecords(folder, 'c.txt')[0].class, 'Composite'));
  });

  it('grows, shrinks and removes a span', async () => {
    await listCloses();
    await press('n', 'h', 'h', 'l', 'Shift+H', 'a');
    await stores('c.txt', ['lung and liver cancer=D3+D4', 'rare cancer type=D5']);
    assert.doesNotMatch(textOf('c.txt.referent.jsonl'), /meanings|metadata/);
    await statusSays('2 of 2 decided');
    await press('Shift+L');
    // A selection that the window took later would replace that of the next test.
    await statusSays('(11 selected)');
    await stores('c.txt', ['lung and liver cancer=D3+D4', 'rare cancer=D5']);
    await press('d');
    await stores('c.txt', ['lung and liver cancer=D3+D4']);
  });

  it('makes a discontinuous mention of two cursors', async () => {
    await select(1, 6, 4);
    await statusSays('(4 selected)');
    // A line that is being drawn anew has no box.
    const boxOf = (locator) =>
      eventually(async () => (await locator.first().boundingBox()) ?? assert.fail('No box'));
    const line = await boxOf(workbench.page.locator('.view-line span span', { hasText: 'Both' }));
    const column = (await boxOf(workbench.page.locator('.view-overlays .selected-text'))).width / 4;
    await workbench.page.keyboard.down('Alt');
    await workbench.page.mouse.dblclick(line.x + 23 * column, line.y + line.height / 2);
    await workbench.page.keyboard.up('Alt');
    await statusSays('2 selections');
    await press('a');
    await eventually(() => {
      const { spans, ids } = storedRecords(folder, 'c.txt').find(
        (record) => record.spans.length === 2,
      );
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
    await statusSays('2 of 3 decided');
    await select(2, 1, 7);
    await press('y');
    await asks('as a synonym');
    await type('gout');
    await workbench.pick('gout');
    await statusSays('3 of 5 decided');
    await listCloses();
    await press('Shift+R');
    await statusSays('3 of 4 decided');
    assert.match(
      textOf('referent.curations.jsonl'),
      /"add","text":"Podagra","ids":\["D1"\].*\n.*"linkOnly","text":"podagra"/,
    );
    await press('u');
    await statusSays('3 of 5 decided');
    assert.doesNotMatch(textOf('referent.curations.jsonl'), /linkOnly/);
  });

  it('offers a NIL cluster again, and makes a new concept', async () => {
    for (const [column, row] of [
      [22, 'new cluster'],
      [31, '1 mention: Zorg'],
    ]) {
      await select(2, column, 4);
      await press('m');
      await workbench.pick('NIL in a cluster');
      await workbench.pick(row);
      await eventually(() =>
        assert.equal(storedRecords(folder, 'c.txt').at(-1).spans[0][0], 47 + column),
      );
      // The mode moves on after the sidecar is written, and would take the next selection away.
      await statusSays(`Ln 2, Col ${column + 4} (`, 'detached');
    }
    await workbench.goTo(2, 39);
    await press('m');
    await workbench.pick('New concept');
    await asks('New Concept');
    await press('Enter');
    await eventually(() => {
      const links = storedRecords(folder, 'c.txt')
        .slice(-3)
        .map(({ nil, ids }) => nil ?? ids[0]);
      assert.deepEqual(links, ['Zorg', 'Zorg', 'new:blargh']);
    });
    assert.match(
      textOf('referent.curations.jsonl'),
      /"newConcept","id":"new:blargh","name":"Blargh"/,
    );
  });

  it('shows a decision among 10,000 terms, and adds nothing when it is repeated', async () => {
    await workbench.openFile('many.txt');
    await workbench.goTo(MANY, 12);
    await press('1');
    await statusSays('1 of 10,000 decided');
    await press('k', '1', 's');
    await stores('many.txt', ['lung cancer=NOT_SURE', 'lung cancer=D3']);
  });

  it('leaves typing alone outside the mode', async () => {
    await workbench.openFile('d.txt');
    await statusSays('Annotating: 0 of 1 decided');
    await press('Escape');
    await workbench.page
      .locator('.statusbar-item', { hasText: 'Annotating' })
      .waitFor({ state: 'detached' });
    await workbench.goTo(1, 1);
    await type('ars ');
    await workbench.runCommand('File: Save');
    await eventually(() => assert.equal(textOf('d.txt'), 'ars One flu.'));
    assert.equal(textOf('a.txt'), TWIN);
  });

  it('puts a choice on its own words when the text or the editor changes under the list', async () => {
    async function openListThenClickText() {
      await workbench.runCommand('Referent: Choose Meaning');
      await asks('flu');
      await workbench.page
        .locator('.editor-instance .view-lines')
        .click({ position: { x: 20, y: 500 }, force: true });
    }
    await workbench.goTo(1, 10);
    await openListThenClickText();
    await press('Home');
    await type('New. ');
    await workbench.page.getByRole('treeitem', { name: 'a.txt', exact: true }).dblclick();
    await workbench.page.getByRole('tab', { name: 'a.txt', selected: true }).waitFor();
    await workbench.pick('D2');
    await eventually(() => assert.deepEqual(storedRecords(folder, 'd.txt')[0].spans, [[13, 16]]));
    assert.equal(storedRecords(folder, 'a.txt').length, 5);

    await workbench.openFile('d.txt');
    await workbench.goTo(1, 15);
    await openListThenClickText();
    await press('End', 'Backspace', 'Backspace');
    await workbench.pick('Not sure');
    await expectNotification(workbench, /“flu” was changed or closed in the meantime/);
    assert.equal(storedRecords(folder, 'd.txt')[0].status, 'REVIEWED');
  });
});
