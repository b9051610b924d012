import assert from 'node:assert/strict';
import { referent } from '../support/cli';
import { expectNotification } from '../support/editor';
import {
  clickButton,
  execute,
  folder,
  openFile,
  openProject,
  page,
  press,
  records,
  screenshot,
  start,
  status,
  useWorkbench,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const TEXT = 'No gout, perhaps asthma.';

/** A brat folder in which both mentions have this attribute. */
const annotator = (name, attribute) => ({
  [`${name}/note.txt`]: TEXT,
  [`${name}/note.ann`]:
    `T1\tDisease 3 7\tgout\nN1\tReference T1 X:1\tgout\nA1\t${attribute} T1\n` +
    `T2\tDisease 17 23\tasthma\nN2\tReference T2 X:2\tasthma\nA2\t${attribute} T2\n`,
});

describe('adjudicating attributes', () => {
  useWorkbench();
  beforeEach(() =>
    openProject({
      'referent.json': '{ "knowledgeBases": [], "exclude": ["gold/**"] }',
      ...annotator('first', 'Uncertain'),
      ...annotator('second', 'Negated'),
      ...annotator('third', 'Negated'),
    }),
  );

  const stored = () =>
    records('gold/note.txt').map(
      ({ text, status, attributes = {} }) => `${text} ${Object.keys(attributes)[0] ?? status}`,
    );

  it('shows them, takes a double click for one answer, and undoes an answer outside the project', async () => {
    await start('referent.adjudicate');
    for (const name of ['first', 'second', 'third']) {
      await workbench.pick(name);
    }
    await clickButton('OK');
    await page.getByText('Gold Folder').first().waitFor();
    await press('Enter');

    await page.getByPlaceholder('1 of 2 · Different attributes').waitFor();
    await page.getByText('second/note.ann, third/note.ann').waitFor();
    await screenshot('adjudicate-attributes');
    await page.getByText('X:1 [Disease] (Negated)').dblclick({ delay: 120 });
    await page.getByPlaceholder('2 of 2').waitFor();
    await press('2');
    await expectNotification(workbench, /No disagreement is open/);
    await eventually(() => assert.deepEqual(stored(), ['gout Negated', 'asthma Uncertain']));

    await execute('notifications.clearAll');
    await execute('referent.undo');
    await status('Undid adjudicating').waitFor();
    await status('(6 selected)').waitFor();
    assert.deepEqual(await workbench.notifications(), []);
  });

  it('keeps a removed mention out when the gold is merged again', async () => {
    const merge = () =>
      referent(['agreement', 'second', 'third', '-o', 'agreed/'], { cwd: folder });
    const statuses = () => records('agreed/note.txt').map(({ status }) => status);
    merge();
    await openFile('agreed/note.txt');
    await page.getByText('2 of 2 decided').waitFor();
    await workbench.goTo(1, 5);
    await execute('referent.remove');
    await eventually(() => assert.deepEqual(statuses(), ['REJECTED', 'REVIEWED']));
    assert.equal(merge().status, 0);
    assert.deepEqual(statuses(), ['REJECTED', 'REVIEWED']);
  });
});
