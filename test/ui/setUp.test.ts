import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { dateCell, workbookOf, zipOf } from '../support/archives';
import { expectDecorations, expectNotification, showHover } from '../support/editor';
import { atom, lines } from '../support/releases';
import {
  asks,
  execute,
  folder,
  openFile,
  openProject,
  page,
  press,
  screenshot,
  useWorkbench,
  workbench,
  write,
} from '../support/ui';
import { eventually } from '../support/workspace';

const MARKUP = '[run](command:workbench.action.quit) <b>bold</b> $(zap) *x*';

const FILES = {
  'a.txt': 'Gout, then flu.\n',
  'terms.tsv': `id\tname\tdefinition\nD1\tgout\t${MARKUP}\n`,
};
const CONFIG = { 'referent.json': '{"knowledgeBases": [{"path": "terms.tsv"}]}' };

describe('setting up a project', () => {
  useWorkbench();

  async function openConfigured() {
    await openProject({ ...FILES, ...CONFIG }, { file: 'a.txt' });
    await expectDecorations(workbench, ['Gout:dashed']);
  }

  it('stays quiet without a config, offers the set-up when a command is run, and writes a config that works', async () => {
    await openProject(FILES, { file: 'a.txt', newWindow: true });
    assert.deepEqual(await workbench.notifications(), []);
    await workbench.runCommand('Referent: Choose Meaning');
    await expectNotification(workbench, /needs a referent\.json/);
    assert.deepEqual(readdirSync(folder), ['a.txt', 'terms.tsv']);

    await page.getByRole('button', { name: 'Set Up Workspace' }).click();
    await eventually(async () => {
      assert.deepEqual(await workbench.quickPickRows(), [
        'terms.tsv table',
        'Browse…',
        'Wikidata searched online at wikidata-reconciliation.wmcloud.org',
        'GND searched online at reconcile.gnd.network',
        'Another service… one that speaks the W3C Reconciliation API',
        'Classes only… no knowledge base: mark names as Person, Place and so on',
        'None only show and edit imported mentions',
      ]);
    });
    await screenshot('set-up');
    await workbench.pick('terms.tsv');
    await page.getByRole('tab', { name: 'referent.json' }).waitFor();
    await asks('“Gout” as');
    await press('Escape');
    await openFile('a.txt');
    await expectDecorations(workbench, ['Gout:dashed']);
  });

  it('lists a release once, and follows the files beside its labels', async () => {
    const descriptions = lines(
      '9901011\t20310131\t1\t900000000000207008\t990001004\ten\t900000000000013009\tFlu\t900000000000448009',
    );
    const snomed = {
      'sct/Snapshot/Terminology/sct2_Description_Snapshot-en_INT_20310131.txt': descriptions,
    };
    await openProject({
      'a.txt': FILES['a.txt'],
      'MRCONSO.RRF': lines(atom('C9900001', 'Gout')),
      'MRDEF.RRF': lines('C9900001|A1|AT1||MSH|A sore toe.|N||'),
      'MRFILES.RRF': lines('MRSTY.RRF|Semantic types|CUI,TUI|6|1|60|'),
      'sct.zip': await zipOf(snomed),
      ...snomed,
    });
    await workbench.runCommand('Referent: Set Up Workspace');
    await eventually(async () => {
      const rows = await workbench.quickPickRows();
      assert.deepEqual(rows.slice(0, 4), [
        'sct.zip snomed',
        'MRCONSO.RRF umls',
        'sct snomed',
        'Browse…',
      ]);
    });
    await workbench.pick('MRCONSO');
    await page.getByRole('tab', { name: 'referent.json' }).waitFor();
    await asks('“Gout” as');
    await press('Escape');
    await openFile('a.txt');
    await expectDecorations(workbench, ['Gout:dashed']);
    write({ 'MRSTY.RRF': lines('C9900001|T047|B2.2.1.2.1|Disease or Syndrome|AT2|256|') });
    await workbench.goTo(1, 2);
    await eventually(async () => {
      await page.keyboard.press('Escape');
      assert.match(await (await showHover(workbench)).innerText(), /Disease.or.Syndrome/);
    });
  });

  it('shows markup in a definition as text', async () => {
    await openConfigured();
    await workbench.goTo(1, 2);
    const hover = await showHover(workbench);
    assert.ok((await hover.innerText()).replaceAll('\u200b', '').includes(MARKUP));
    assert.equal(await hover.locator('a[data-href*="quit"], b, .codicon-zap').count(), 0);
  });

  it('loads the knowledge base again when it changes, and reports a bad row', async () => {
    await openConfigured();
    write({ 'terms.tsv': 'id\tname\nD1\tgout\nD2\tflu\n\tnameless\n' });
    await expectDecorations(workbench, ['Gout:dashed', 'flu:dashed']);
    await expectNotification(workbench, /1 record of the knowledge base could not be read/);
  });

  it('follows a sheet of a workbook, and shows the row of a bad cell', async () => {
    const book = (...rows) => workbookOf({ Notes: [['a', 'b']], Terms: [['id', 'name'], ...rows] });
    const config = { 'referent.json': '{"knowledgeBases": [{"path": "terms.xlsx/Terms"}]}' };
    await openProject(
      { ...FILES, ...config, 'terms.xlsx': await book(['D2', 'flu']) },
      { file: 'a.txt' },
    );
    await expectDecorations(workbench, ['flu:dashed']);
    write({ 'terms.xlsx': await book(['D1', 'gout'], ['D3', dateCell(44076)]) });
    await expectDecorations(workbench, ['Gout:dashed']);
    await execute('workbench.actions.view.problems');
    await page.getByRole('treeitem', { name: /cell B3 holds the date/ }).dblclick();
    await page.locator('.view-line', { hasText: '2020-09-02' }).waitFor();
    await screenshot('sheet');
  });

  it('names the file, line and cause of a bad config and of a missing knowledge base', async () => {
    await openConfigured();
    write({
      'referent.json': '{\n  "knowledgeBases": [\n    { "path": "terms.tsv" "class": "x" }]}',
    });
    await expectNotification(workbench, /referent\.json:3: not valid JSON: comma expected/);
    write({ 'referent.json': '{\n  "knowledgeBases": [{ "path": "absent.obo" }]}' });
    await expectNotification(workbench, /referent\.json:2: cannot read absent\.obo: no such file/);
    await expectDecorations(workbench, []);
    await screenshot('bad-config');
  });

  it('says in Problems that a load was cancelled, and how to go on', async () => {
    const rows = Array.from({ length: 900_000 }, (_, index) => `D${index}\tillness ${index}`);
    const large = { 'terms.tsv': `id\tname\n${rows.join('\n')}` };
    await openProject({ ...FILES, ...CONFIG, ...large }, { file: 'a.txt' });
    await expectNotification(workbench, /Loading the knowledge base/);
    await page.getByRole('button', { name: 'Cancel' }).click();
    await execute('workbench.view.extension.referent');
    await page.getByText('so no terms are suggested').waitFor();
    await execute('workbench.action.problems.focus');
    await page.getByRole('treeitem', { name: /loading was cancelled; run/ }).waitFor();
    await screenshot('cancelled');
  });
});
