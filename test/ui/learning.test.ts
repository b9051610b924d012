import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  expectDecorations,
  expectNotification,
  expectRows,
  storedRecords,
} from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const config = (learning) => JSON.stringify({ knowledgeBases: [{ path: 'kb.tsv' }], learning });
const sidecar = (...records) =>
  [{ format: 'referent-annotations', version: 1 }, ...records]
    .map((line) => `${JSON.stringify(line)}\n`)
    .join('');

const FILES = {
  'referent.json': config({}),
  'kb.tsv': 'id\tname\nD1\tgout\nD2\tflu\nD3\tcold\n',
  'a.txt': 'A cold day, a cold night, a cold drink, flu.\nPodagra hurts.',
  'b.txt': 'Podagra, cold, flu, sniffles.',
  'c.txt': 'The sniffles.',
  'd.txt': 'More podagra, and the grippe.',
  'gold.pubtator': '1|t|The grippe.\n1|a|None.\n1\t4\t10\tgrippe\tDisease\tD2\n',
};

describe('learning in the editor', function () {
  // Each test goes on from where the one before it ended.
  this.bail(true);
  const folder = makeFolder(FILES);
  let workbench;
  before(async () => {
    workbench = await openWorkbench({
      folder,
      file: 'b.txt',
      settings: { 'referent.author': 'annotator-a' },
    });
    await statusSays('0 of 2 decided');
    await workbench.runCommand('View: Keep Editor');
    await workbench.openFile('a.txt');
    await statusSays('0 of 4 decided');
  });
  after(() => workbench?.close());

  const statusSays = (text) =>
    workbench.page.locator('.statusbar-item', { hasText: text }).waitFor();
  const write = (file, content) => writeFileSync(path.join(folder, file), content);
  const stores = (file, expected) =>
    eventually(() =>
      assert.deepEqual(
        storedRecords(folder, file).map(({ text, ids, status }) => `${text}=${ids ?? status}`),
        expected,
      ),
    );

  async function press(...keys) {
    for (const key of keys) {
      await workbench.page.keyboard.press(key);
    }
  }

  it('passes over words from their second rejection on, however fast the keys come', async () => {
    await press('Alt+a');
    await statusSays('Annotating');
    await press('r', 'r', 'a');
    await stores('a.txt', ['cold=REJECTED', 'cold=REJECTED', 'flu=D2']);
    await statusSays('3 of 3 decided');
  });

  it('does not accept an unseen guess at selected words, and suggests the choice in other texts', async () => {
    await workbench.goTo(2, 1);
    await press(...Array(7).fill('Shift+ArrowRight'), 'a');
    await workbench.page.locator('.quick-input-title', { hasText: 'Podagra' }).waitFor();
    await workbench.page.keyboard.type('gout');
    await workbench.pick('gout');
    await statusSays('4 of 4 decided');
    await workbench.openFile('b.txt');
    await expectDecorations(workbench, ['Podagra:dashed', 'flu:dashed']);
  });

  it('counts the same in the side bar, for closed texts too', async () => {
    await workbench.page.locator('.activitybar a[aria-label^="Referent"]').click();
    await expectRows(workbench, 'Files', [
      'a.txt 4 of 4',
      'b.txt 0 of 2',
      'c.txt no terms',
      'd.txt 0 of 1',
    ]);
    await workbench.screenshot('learnt');
  });

  it('says what it has been trained on, and still unlearns at an undo', async () => {
    await workbench.runCommand('Referent: Train the Linker');
    await expectNotification(workbench, /has learnt from 4 decisions in 1 text\./);
    await workbench.screenshot('trained');
    await workbench.openFile('a.txt');
    await press('u', 'u', 'u');
    await statusSays('1 of 4 decided');
    await workbench.openFile('b.txt');
    await expectDecorations(workbench, ['cold:dashed', 'flu:dashed']);
  });

  it('learns from a sidecar that changes on disk, but not from its stored suggestions', async () => {
    const words = { text: 'sniffles', spans: [[4, 12]], ids: ['D3'] };
    write('c.txt.referent.jsonl', sidecar({ ...words, status: 'REVIEWED' }));
    await statusSays('0 of 3 decided');
    write('c.txt.referent.jsonl', sidecar({ ...words, status: 'SELECTED' }));
    await statusSays('0 of 2 decided');
    write('c.txt.referent.jsonl', sidecar({ ...words, status: 'REVIEWED' }));
    await statusSays('0 of 3 decided');
  });

  it('keeps the term in focus as it was shown when its lesson goes', async () => {
    await workbench.goTo(1, 23);
    write(
      'd.txt.referent.jsonl',
      sidecar({ text: 'podagra', spans: [[5, 12]], ids: ['D1'], status: 'REVIEWED' }),
    );
    await statusSays('0 of 4 decided');
    rmSync(path.join(folder, 'c.txt.referent.jsonl'));
    rmSync(path.join(folder, 'd.txt.referent.jsonl'));
    await statusSays('0 of 3 decided');
    await press('a');
    await stores('b.txt', ['sniffles=D3']);
  });

  it('learns from gold alone where decisions are switched off', async () => {
    await workbench.openFile('c.txt');
    await statusSays('0 of 1 decided');
    write('referent.json', config({ fromDecisions: false, gold: ['gold.pubtator'] }));
    await statusSays('0 of 0 decided');
    await workbench.openFile('d.txt');
    await expectDecorations(workbench, ['grippe:dashed']);
  });

  it('tells of gold that is missing', async () => {
    write('referent.json', config({ gold: ['gone.pubtator'] }));
    await expectNotification(workbench, /referent\.json:1: cannot read gone\.pubtator/);
  });
});
