import { rmSync } from 'node:fs';
import { enterMode } from '../support/annotating';
import { expectDecorations, expectNotification, expectRows } from '../support/editor';
import {
  openFile,
  openProject,
  page,
  pathOf,
  press,
  screenshot,
  select,
  start,
  status,
  stores,
  type,
  useWorkbench,
  whenIdle,
  workbench,
  write,
} from '../support/ui';

const config = (learning) => JSON.stringify({ knowledgeBases: [{ path: 'kb.tsv' }], learning });
const sidecar = (...records) =>
  [{ format: 'referent-annotations', version: 1 }, ...records]
    .map((line) => `${JSON.stringify(line)}\n`)
    .join('');

const SNIFFLES = { text: 'sniffles', spans: [[4, 12]], ids: ['D3'], status: 'REVIEWED' };
const PODAGRA = { text: 'podagra', spans: [[5, 12]], ids: ['D1'], status: 'REVIEWED' };

const FILES = {
  'referent.json': config({}),
  'kb.tsv': 'id\tname\nD1\tgout\nD2\tflu\nD3\tcold\n',
  'a.txt': 'A cold day, a cold night, a cold drink, flu.\nPodagra hurts.',
  'b.txt': 'Podagra, cold, flu, sniffles.',
  'c.txt': 'The sniffles.',
  'd.txt': 'More podagra, and the grippe.',
  'gold.pubtator': '1|t|The grippe.\n1|a|None.\n1\t4\t10\tgrippe\tDisease\tD2\n',
};

describe('learning in the editor', () => {
  useWorkbench();

  async function openWith(files, file, progress) {
    await openProject({ ...FILES, ...files }, { file });
    await status(progress).waitFor();
  }

  it('learns from fast rejections and from a choice, in open and closed texts, and forgets at an undo', async () => {
    await openWith({}, 'b.txt', '0 of 2 decided');
    await openFile('a.txt');
    await status('0 of 4 decided').waitFor();
    // The third "cold" is skipped after two rejections.
    await press('Alt+a');
    await status('Annotating').waitFor();
    await press('r', 'r', 'a');
    await stores('a.txt', ['cold=REJECTED', 'cold=REJECTED', 'flu=D2']);
    await status('3 of 3 decided').waitFor();

    // Accept asks, because the user has not seen a suggestion for the selected words.
    await whenIdle();
    await select(2, 1, 7);
    await press('a');
    await page.locator('.quick-input-title', { hasText: 'Podagra' }).waitFor();
    await type('gout');
    await workbench.pick('gout');
    await status('4 of 4 decided').waitFor();
    await openFile('b.txt');
    await expectDecorations(workbench, ['Podagra:dashed', 'flu:dashed']);

    await page.locator('.activitybar a[aria-label^="Referent"]').click();
    await expectRows(workbench, 'Files', [
      'a.txt 4 of 4',
      'b.txt 0 of 2',
      'c.txt no terms',
      'd.txt 0 of 1',
    ]);
    await screenshot('learnt');

    await start('referent.train');
    await expectNotification(workbench, /has learnt from 4 decisions in 1 text\./);
    await screenshot('trained');
    await openFile('a.txt');
    await press('u', 'u', 'u');
    await status('1 of 4 decided').waitFor();
    await openFile('b.txt');
    await expectDecorations(workbench, ['cold:dashed', 'flu:dashed']);
  });

  it('learns from a sidecar that changes on disk, but not from its stored suggestions', async () => {
    await openWith({}, 'b.txt', '0 of 2 decided');
    for (const [stored, progress] of [
      ['REVIEWED', '0 of 3 decided'],
      ['SELECTED', '0 of 2 decided'],
      ['REVIEWED', '0 of 3 decided'],
    ]) {
      write({ 'c.txt.referent.jsonl': sidecar({ ...SNIFFLES, status: stored }) });
      await status(progress).waitFor();
    }
  });

  it('keeps the term in focus as it was shown when its training example goes', async () => {
    await openWith({ 'c.txt.referent.jsonl': sidecar(SNIFFLES) }, 'b.txt', '0 of 3 decided');
    await enterMode();
    await workbench.goTo(1, 23);
    write({ 'd.txt.referent.jsonl': sidecar(PODAGRA) });
    await status('0 of 4 decided').waitFor();
    rmSync(pathOf('c.txt.referent.jsonl'));
    rmSync(pathOf('d.txt.referent.jsonl'));
    await status('0 of 3 decided').waitFor();
    await press('a');
    await stores('b.txt', ['sniffles=D3']);
  });

  it('learns from gold alone where decisions are switched off', async () => {
    const decided = { 'b.txt.referent.jsonl': sidecar({ ...SNIFFLES, spans: [[20, 28]] }) };
    await openWith(decided, 'c.txt', '0 of 1 decided');
    write({ 'referent.json': config({ fromDecisions: false, gold: ['gold.pubtator'] }) });
    await status('0 of 0 decided').waitFor();
    await openFile('d.txt');
    await expectDecorations(workbench, ['grippe:dashed']);
  });

  it('reports gold that is missing', async () => {
    await openWith({}, 'b.txt', '0 of 2 decided');
    write({ 'referent.json': config({ gold: ['gone.pubtator'] }) });
    await expectNotification(workbench, /referent\.json:1: cannot read gone\.pubtator/);
  });
});
