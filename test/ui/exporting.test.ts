import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { referent } from '../support/cli';
import { expectNotification, storedRecords } from '../support/editor';
import { changedLines, convert, relink } from '../support/roundTrip';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const article = (id, flu = 'D007251') =>
  `${id}|t|Gout\n${id}|a|A flu.\n${id}\t0\t4\tGout\tDisease\tD006073\n` +
  `${id}\t7\t10\tflu\tDisease\t${flu}\n${id}\tCID\tD1\tD006073\n\n`;

const CORPUS = article('9') + article('100');

const term = (id, name) => `[Term]\nid: MESH:${id}\nname: ${name}\n\n`;

describe('exporting in the editor', () => {
  let folder;
  let workbench;
  before(async () => {
    folder = makeFolder({
      'referent.json': '{"knowledgeBases": [{"path": "kb.obo"}]}\n',
      'kb.obo': `format-version: 1.4\n\n${term('D006073', 'gout')}${term('D003139', 'common cold')}`,
      'corpus.pubtator': CORPUS,
      'second.pubtator': article('9', 'D2') + article('100', 'D3'),
    });
    referent(['agreement', 'corpus.pubtator', 'second.pubtator', '-o', 'merged'], { cwd: folder });
    convert(folder, 'corpus.pubtator --to referent -o partly/');
    await relink(folder, 'partly/9.txt', 0, 'MESH:D003139');
    workbench = await openWorkbench({ folder, file: 'corpus.pubtator' });
  });
  after(() => workbench?.close());
  afterEach(() => workbench.runCommand('Notifications: Clear All Notifications'));

  const read = (name) => readFileSync(path.join(folder, name), 'utf8');
  const box = () => workbench.page.locator('.quick-input-box input');
  const titled = (hasText) => workbench.page.locator('.quick-input-title', { hasText }).waitFor();
  const press = (name) => workbench.page.getByRole('button', { name, exact: true }).click();
  const detailsShow = (text) =>
    workbench.page
      .locator('.monaco-editor[data-uri^="referent-outcome"]')
      .getByText(text)
      .waitFor();

  async function exportAs(input, format, name) {
    await workbench.runCommand('Referent: Export Annotations');
    await workbench.pick(`${input} folder`);
    await titled('Export: Format');
    await workbench.pick(format);
    await eventually(async () => assert.match(await box().inputValue(), new RegExp(`${input}\\.`)));
    await workbench.page.locator('.quick-input-list').getByText('merged').waitFor();
    await workbench.fill(path.join(folder, name));
    await press('OK');
  }

  it('changes only the line that was corrected after an import', async () => {
    await workbench.runCommand('Referent: Import Annotations');
    await workbench.pick('corpus.pubtator');
    await workbench.pick('Gold');
    await titled('Import (3/3)');
    await workbench.fill('texts');
    await box().press('Enter');
    await expectNotification(workbench, /Imported 2 documents/);
    await workbench.goTo(2, 4);
    await workbench.runCommand('Referent: Choose Meaning');
    await workbench.quickPickRows();
    await workbench.fill('cold');
    await workbench.pick('common cold');
    await eventually(() => assert.match(storedRecords(folder, 'texts/9.txt')[1].ids[0], /D003139/));

    await exportAs('texts', 'PubTator', 'out.pubtator');
    await expectNotification(workbench, /Exported 2 documents with 4 mentions/);
    assert.deepEqual(changedLines(CORPUS, read('out.pubtator')), [
      '9\t7\t10\tflu\tDisease\tD003139',
    ]);
  });

  it('lists what the format cannot hold where it stays readable', async () => {
    await exportAs('partly', 'neleval', 'losses.tsv');
    await detailsShow('relations: 2');
    await workbench.screenshot('export-losses');
    await workbench.runCommand('Notifications: Clear All Notifications');
    await detailsShow('Left out, as neleval TSV cannot hold them:');
  });

  it('counts unreviewed suggestions, and exports again without them', async () => {
    await exportAs('partly', 'PubTator', 'partly.pubtator');
    await detailsShow('may be taken for gold: 3 suggestions');
    await press('Export Only What Is Decided');
    await expectNotification(workbench, /Exported 1 document with 1 mention/);
    await detailsShow('Left out: 3 suggestions');
    assert.deepEqual(read('partly.pubtator').match(/^.*Disease.*$/gm), [
      '9\t0\t4\tGout\tDisease\tD003139',
    ]);
  });

  it('writes a gold with open disagreements only if they are left out', async () => {
    const question = workbench.page.getByText('This gold has 2 open disagreements.');
    await exportAs('merged', 'PubTator', 'merged.pubtator');
    await question.waitFor();
    await workbench.screenshot('export-disagreements');
    await press('Cancel');
    assert.ok(!existsSync(path.join(folder, 'merged.pubtator')));

    await exportAs('merged', 'PubTator', 'merged.pubtator');
    await press('Leave Them Out');
    await detailsShow('Left out: 2 open disagreements.');
    assert.doesNotMatch(read('merged.pubtator'), /\tflu\t/);
  });
});
