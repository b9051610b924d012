import assert from 'node:assert/strict';
import { QUIET } from '../../src/util/jobContext';
import { assignTexts } from '../../src/workspace/tasks/assign';
import { expectNotification, expectRows } from '../support/editor';
import { queueOf, work } from '../support/team';
import {
  asks,
  AUTHOR,
  clickButton,
  execute,
  exists,
  folder,
  listCloses,
  openFile,
  openProject,
  page,
  press,
  records,
  screenshot,
  select,
  start,
  status,
  type,
  useWorkbench,
  whenIdle,
  workbench,
  write,
} from '../support/ui';
import { eventually, makeFolder } from '../support/workspace';

const SCHEME = {
  classes: [{ name: 'Disease' }, { name: 'Symptom' }],
  attributes: [
    { name: 'negated' },
    { name: 'certainty', values: ['certain', 'likely', 'possible'], default: 'certain' },
  ],
};

const FILES = {
  'referent.json': JSON.stringify({
    knowledgeBases: [{ path: 'kb.csv', class: 'Disease' }],
    scheme: SCHEME,
  }),
  'kb.csv': 'id,name\nX:1,gout\nX:2,asthma\n',
  'texts/1.txt': 'No gout, perhaps asthma or podagra.',
  'texts/2.txt': 'Nothing to report.',
  'texts/3.txt': 'Mild asthma.',
};

/** A second Shift+D within this time counts as a slip. */
const pause = () => page.waitForTimeout(500);

const activeTab = (name) => page.locator('.tab.active', { hasText: name }).waitFor();

describe('assigned texts', () => {
  useWorkbench();

  it("are an annotator's own queue, which Shift+D works through", async () => {
    const root = makeFolder(FILES);
    const annotators = ['annotator-a', 'annotator-b'];
    await assignTexts({ root, texts: [`${root}/texts`], annotators, overlap: 1 }, QUIET);
    await work(queueOf(root, 'annotator-b')[0], 'annotator-b', [{ words: 'podagra', id: 'X:1' }]);
    await openProject(root);
    await asks('Who Are You');
    await screenshot('queue-who');
    await workbench.pick('annotator-a');
    await execute('referent.files.focus');
    await expectRows(workbench, 'Files', ['1.txt 0 of 2', '2.txt no terms', '3.txt 0 of 1']);

    const stored = (name) =>
      records(`annotators/annotator-a/${name}`).map(
        ({ done, status: state, author }) => `${done ? 'done' : state} ${author}`,
      );
    await openFile('annotators/annotator-a/1.txt');
    await execute('referent.toggleMode');
    await press('a', 'Shift+D');
    await asks('1 term is still open');
    await screenshot('queue-open-terms');
    await press('r');
    await activeTab('2.txt');
    await eventually(() =>
      assert.deepEqual(
        stored('1.txt'),
        ['done', 'REVIEWED', 'REJECTED'].map((state) => `${state} annotator-a`),
      ),
    );

    await whenIdle();
    await pause();
    await press('Shift+D', 'Shift+D');
    await activeTab('3.txt');
    await expectRows(workbench, 'Files', [
      '1.txt done · 2 decided',
      '2.txt done · 0 decided',
      '3.txt 0 of 1',
    ]);
    await screenshot('queue');
    await press('u');
    await activeTab('2.txt');
    await eventually(() =>
      assert.equal(exists('annotators/annotator-a/2.txt.referent.jsonl'), false),
    );
    await whenIdle();
    await press('Shift+U');
    await status('done, 0 of 0').waitFor();

    await execute('referent.toggleMode');
    await type('x');
    await page.locator('.statusbar-item', { hasText: /^\s*0 of 0 decided/ }).waitFor();
    await execute('workbench.action.files.revert');
    await status('done, 0 of 0').waitFor();
    write({ 'annotators/annotator-a/1.txt': `${FILES['texts/1.txt']} Edited.` });
    await expectRows(workbench, 'Files', ['1.txt 2 of 2']);
  });

  it('are finished and adjudicated with classes only @slow', async () => {
    const root = makeFolder({
      'referent.json': JSON.stringify({ scheme: { classes: ['Person', 'Place'] } }),
      'texts/1.txt': 'Paris met Paris.',
      'texts/2.txt': 'Nobody.',
    });
    await assignTexts(
      { root, texts: [`${root}/texts`], annotators: [AUTHOR, 'other'], overlap: 1 },
      QUIET,
    );
    const [first, second] = queueOf(root, 'other');
    await work(first, 'other', [{ words: 'Paris', className: 'Place' }]);
    await work(second, 'other', []);
    await openProject(root, { file: `annotators/${AUTHOR}/1.txt` });
    await execute('referent.toggleMode');
    await press('n');
    await activeTab('2.txt');
    await whenIdle();
    await press('Shift+D');
    await activeTab('1.txt');
    await whenIdle();
    await select(1, 1, 5);
    await press('1');
    await status('1 of 2 decided').waitFor();
    await pause();
    await press('Shift+D');
    await asks('1 term is still open');
    await press('a');
    await expectNotification(workbench, /no text is left/);
    await execute('referent.reopen');
    await status('Annotating: 2 of 2').waitFor();
    await execute('referent.undo');
    await execute('referent.toggleMode');

    await start('referent.adjudicate');
    await clickButton('Show Them');
    await workbench.pick('The whole team');
    await clickButton('OK');
    await asks('Gold Folder');
    await press('Enter');
    await page.getByPlaceholder('1 of 2 · Different classes').waitFor();
    await press('t');
    await page.getByText('Class: Person').waitFor();
    await press('1');
    await page.getByPlaceholder('Which class?').waitFor();
    await press('2');
    await page.getByText('Take Place').waitFor();
    await press('Enter');
    await page.getByPlaceholder('2 of 2 · Marked by only some').waitFor();
    await press('1');
    await expectNotification(workbench, /Merged 2 of 2 texts/);
    const stored = records('gold/1.txt').map((record) => `${record.class} ${record.status}`);
    assert.deepEqual(stored, ['Place REVIEWED', 'Person REVIEWED']);
  });

  it('are shared out, followed and adjudicated by the lead @slow', async () => {
    await openProject(FILES);
    await start('referent.assign');
    await workbench.pick('texts');
    await asks('Annotators');
    await workbench.fill('annotator-a, annotator-b');
    await press('Enter');
    await asks('Overlap');
    await workbench.fill('100%');
    await press('Enter');
    await expectRows(workbench, 'Team', ['annotator-a 0 of 3 done · 0 decisions']);

    const gout = { words: 'gout', id: 'X:1', className: 'Disease' };
    const [a, b] = ['annotator-a', 'annotator-b'].map((name) => queueOf(folder, name));
    await work(a[0], 'annotator-a', [{ ...gout, attributes: { negated: 'true' } }]);
    await work(b[0], 'annotator-b', [{ ...gout, attributes: { certainty: 'possible' } }]);
    await work(a[1], 'annotator-a', []);
    await work(b[1], 'annotator-b', []);
    await expectRows(workbench, 'Team', [
      'annotator-a 2 of 3 done · 1 decision',
      'annotator-b 2 of 3 done · 1 decision',
      'Disagreements 1 open · 0 settled',
      'Agreement on 2 texts',
      ' Spans F1 1.000',
    ]);
    await screenshot('team-view');

    await start('referent.adjudicate');
    await workbench.pick('The whole team');
    await clickButton('OK');
    await page.getByText('1 text waits').waitFor();
    await screenshot('team-unfinished');
    await clickButton('Merge the 2 Finished');
    await asks('Gold Folder');
    await press('Enter');
    await page.getByPlaceholder('Different attributes').waitFor();
    await screenshot('team-attributes');
    await press('t');
    await page.getByText('certainty: certain').waitFor();
    await press('3');
    await page.getByText('Take gout X:1 [Disease] (certainty: likely, negated)').waitFor();
    await screenshot('team-amend');
    await press('Enter');
    await listCloses();
    await expectNotification(
      workbench,
      /Merged 2 of 3 texts \(1 unfinished\). No disagreement is open/,
    );
    assert.deepEqual(records('gold/1.txt')[0].attributes, { certainty: 'likely', negated: 'true' });
    await page.getByText('0 open · 1 settled').waitFor();
    assert.ok(exists('gold.agreement.jsonl'));
  });
});
