import assert from 'node:assert/strict';
import { expectDecorations, expectNotification } from '../support/editor';
import { serveReconciliation } from '../support/reconciliation';
import {
  asks,
  clickButton,
  execute,
  listCloses,
  openProject,
  read,
  screenshot,
  select,
  start,
  stores,
  useWorkbench,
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
});
