import assert from 'node:assert/strict';
import { referent } from '../support/cli';
import { expectNotification } from '../support/editor';
import { changedLines, convert, relink } from '../support/roundTrip';
import {
  asks,
  clickButton,
  execute,
  exists,
  folder,
  openProject,
  page,
  pathOf,
  read,
  records,
  screenshot,
  start,
  useWorkbench,
  workbench,
} from '../support/ui';
import { eventually, writeFiles } from '../support/workspace';

const article = (id, flu = 'D007251') =>
  `${id}|t|Gout\n${id}|a|A flu.\n${id}\t0\t4\tGout\tDisease\tD006073\n` +
  `${id}\t7\t10\tflu\tDisease\t${flu}\n${id}\tCID\tD1\tD006073\n\n`;

const CORPUS = article('9') + article('100');

const term = (id, name) => `[Term]\nid: MESH:${id}\nname: ${name}\n\n`;

describe('exporting in the editor', () => {
  useWorkbench();
  beforeEach(() =>
    openProject({
      'referent.json': '{"knowledgeBases": [{"path": "kb.obo"}]}\n',
      'kb.obo': `format-version: 1.4\n\n${term('D006073', 'gout')}${term('D003139', 'common cold')}`,
      'corpus.pubtator': CORPUS,
      'second.pubtator': article('9', 'D2') + article('100', 'D3'),
    }),
  );

  const box = () => page.locator('.quick-input-box input');
  const detailsShow = (text) =>
    page.locator('.monaco-editor[data-uri^="referent-outcome"]').getByText(text).waitFor();

  /** Makes a folder in which one mention is decided and three are suggestions. */
  async function makePartlyDecided() {
    convert(folder, 'corpus.pubtator --to referent -o partly/');
    await relink(folder, 'partly/9.txt', 0, 'MESH:D003139');
  }

  async function exportAs(input, format, name) {
    await start('referent.export');
    await workbench.pick(`${input} folder`);
    await asks('Export: Format');
    await workbench.pick(format);
    await eventually(async () => assert.match(await box().inputValue(), new RegExp(`${input}\\.`)));
    await page.locator('.quick-input-list').getByText(input, { exact: true }).waitFor();
    await workbench.fill(pathOf(name));
    await clickButton('OK');
  }

  it('splits a corpus into a release', async () => {
    convert(folder, 'corpus.pubtator --to referent -o texts/ --reviewed');
    writeFiles(folder, { 'texts/none.txt': 'Nothing.', 'texts/none.txt.referent.jsonl': '' });
    await start('referent.export');
    await workbench.pick('texts folder');
    await asks('Export: Format');
    await screenshot('export-formats');
    await workbench.pick('Split into');
    await asks('Export: Split');
    await workbench.fill('50/0/60');
    await page.getByText('must add up to 100').waitFor();
    await screenshot('export-shares');
    await workbench.fill('50/0/50');
    await box().press('Enter');
    await asks('Export: Seed');
    await box().press('Enter');
    await asks('Export: Format');
    await workbench.pick('CSV table');
    await asks('Export: Folder');
    await box().press('Enter');
    await expectNotification(workbench, /3 documents with 4 mentions to texts-release/);
    await detailsShow('relations: 2');
    await screenshot('export-release');
    const { splits } = JSON.parse(read('texts-release/manifest.json'));
    assert.deepEqual([splits.train.ids, splits.test.ids].sort(), [['100', '9'], ['none']]);
    assert.match(
      read('texts-release/train.csv') + read('texts-release/test.csv'),
      /,D006073,gout,/,
    );
  });

  it('changes only the line that was corrected after an import', async () => {
    await start('referent.import');
    await workbench.pick('corpus.pubtator');
    await workbench.pick('Gold');
    await asks('Import (3/3)');
    await workbench.fill('texts');
    await box().press('Enter');
    await expectNotification(workbench, /Imported 2 documents/);
    await workbench.goTo(2, 4);
    await start('referent.chooseMeaning');
    await workbench.quickPickRows();
    await workbench.fill('cold');
    await workbench.pick('common cold');
    await eventually(() => assert.match(records('texts/9.txt')[1].ids[0], /D003139/));

    await exportAs('texts', 'PubTator', 'out.pubtator');
    await expectNotification(workbench, /Exported 2 documents with 4 mentions/);
    assert.deepEqual(changedLines(CORPUS, read('out.pubtator')), [
      '9\t7\t10\tflu\tDisease\tD003139',
    ]);
  });

  it('lists what the format cannot hold where it stays readable', async () => {
    await makePartlyDecided();
    await exportAs('partly', 'neleval', 'losses.tsv');
    await detailsShow('relations: 2');
    await screenshot('export-losses');
    await execute('notifications.clearAll');
    await detailsShow('Left out, as neleval TSV cannot hold them:');
  });

  it('counts unreviewed suggestions, and exports again without them', async () => {
    await makePartlyDecided();
    await exportAs('partly', 'PubTator', 'partly.pubtator');
    await detailsShow('may be taken for gold: 3 suggestions');
    await clickButton('Export Only What Is Decided');
    await expectNotification(workbench, /Exported 1 document with 1 mention/);
    await detailsShow('Left out: 3 suggestions');
    assert.deepEqual(read('partly.pubtator').match(/^.*Disease.*$/gm), [
      '9\t0\t4\tGout\tDisease\tD003139',
    ]);
  });

  it('writes a gold with open disagreements only if they are left out', async () => {
    referent(['agreement', 'corpus.pubtator', 'second.pubtator', '-o', 'merged'], { cwd: folder });
    const question = page.getByText('This gold has 2 open disagreements.');
    await exportAs('merged', 'PubTator', 'merged.pubtator');
    await question.waitFor();
    await screenshot('export-disagreements');
    await page.locator('.monaco-dialog-box').getByRole('button', { name: 'Cancel' }).click();
    assert.ok(!exists('merged.pubtator'));

    await exportAs('merged', 'PubTator', 'merged.pubtator');
    await clickButton('Leave Them Out');
    await detailsShow('Left out: 2 open disagreements.');
    assert.doesNotMatch(read('merged.pubtator'), /\tflu\t/);
  });
});
