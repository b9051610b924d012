import assert from 'node:assert/strict';
import { button, row, runEvaluation } from '../support/dashboard';
import { expectDecorations, expectNotification } from '../support/editor';
import { serveReconciliation } from '../support/reconciliation';
import {
  asks,
  clickButton,
  execute,
  listCloses,
  openProject,
  page,
  press,
  read,
  screenshot,
  select,
  start,
  stores,
  useWorkbench,
  whenIdle,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

describe('a reconciliation service', () => {
  useWorkbench();
  let service;
  beforeEach(async () => {
    service = await serveReconciliation();
  });
  afterEach(() => service.close());

  const expectFirstRows = (...patterns) =>
    eventually(async () => {
      const rows = await workbench.quickPickRows();
      patterns.forEach((pattern, index) => assert.match(rows[index] ?? '', pattern));
    });
  async function chooseMeaningOfMercury() {
    await select(1, 1, 7);
    await start('referent.chooseMeaning');
    await asks('Mercury');
  }

  it('is searched after consent, and what is chosen from it works while it is down', async () => {
    const config = JSON.stringify({ knowledgeBases: [{ service: service.url }] });
    const files = { 'referent.json': config, 'a.txt': 'Mercury is small. We saw Mercury.\n' };
    await openProject(files, { file: 'a.txt' });
    await expectNotification(workbench, /send the words that you search for/);
    await chooseMeaningOfMercury();
    await expectFirstRows(/needs your consent/);
    assert.deepEqual(service.requests, []);
    // The list stays open, and must not miss the answer.
    await clickButton('Allow');
    await expectFirstRows(/^Mercury Q308 .* the innermost planet/, /^Mercury Q925 .* liquid metal/);
    await screenshot('service-search');
    await workbench.pick('innermost planet');
    await listCloses();
    await stores('a.txt', ['Mercury=Q308']);
    await expectDecorations(workbench, ['Mercury:solid', 'Mercury:dashed']);
    assert.deepEqual(service.batches(), [['Mercury']]);

    await execute('referent.undo');
    await expectDecorations(workbench, []);
    assert.doesNotMatch(read('referent.concepts.jsonl'), /Q308/);
    await execute('referent.redo');
    assert.match(read('referent.concepts.jsonl'), /"id":"Q308","name":"Mercury"/);

    service.close();
    await chooseMeaningOfMercury();
    await expectFirstRows(/^Mercury .*Q308/, /cannot be searched now/);
    await expectNotification(workbench, /cannot be searched: .* The saved concepts still work/);
    await screenshot('service-down');
  });

  it('names an imported gold, and serves synonyms, adjudication and the dashboard @slow', async () => {
    const gold = (id) => `1|t|Mercury and Vesper.\n1\t0\t7\tMercury\tPlanet\t${id}\n`;
    const saved = () => read('referent.concepts.jsonl').match(/(?<="id":")Q\d+/g);
    const choose = async (title, words, label) => {
      await asks(title);
      await workbench.fill(words);
      await workbench.pick(label);
    };
    await openProject({
      'referent.json': JSON.stringify({
        knowledgeBases: [{ service: service.url }],
        evaluations: { run: { gold: 'first.pubtator', systems: ['second.pubtator'] } },
      }),
      'first.pubtator': gold('Q308'),
      'second.pubtator': gold('Q1'),
    });
    await clickButton('Allow');
    await start('referent.import');
    await workbench.pick('first.pubtator');
    await workbench.pick('Gold');
    await asks('Import (3/3)');
    await press('Enter');
    await clickButton('Fetch Names');
    await eventually(() => assert.deepEqual(saved(), ['Q308']));
    await whenIdle();

    await select(1, 13, 6);
    await start('referent.addSynonym');
    await choose('as a synonym', 'Venus', 'second planet');
    await stores('first/1.txt', ['Mercury=Q308', 'Vesper=Q313']);
    await screenshot('service-synonym');

    await start('referent.adjudicate');
    await workbench.pick('first.pubtator');
    await workbench.pick('second.pubtator');
    await clickButton('OK');
    await asks('Gold Folder');
    await press('Enter');
    await page.getByPlaceholder('1 of 1').waitFor();
    await press('c');
    await choose('Meaning of', 'Mercury', 'liquid metal');
    await stores('gold/1.txt', ['Mercury=Q925']);

    await runEvaluation('run', 'Errors');
    await row('Mercury').click();
    await button(/^Link the gold to another/).click();
    await choose('Link “Mercury”', 'Mars', 'red planet');
    await eventually(() => assert.deepEqual(saved().sort(), ['Q111', 'Q308', 'Q313', 'Q925']));
    await screenshot('service-dashboard');
  });
});
