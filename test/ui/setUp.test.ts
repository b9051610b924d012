import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expectDecorations, expectNotification, showHover } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const MARKUP = '[run](command:workbench.action.quit) <b>bold</b> $(zap) *x*';

describe('a workspace without a config', () => {
  let folder;
  let workbench;
  const write = (file, content) => writeFileSync(path.join(folder, file), content);
  before(async () => {
    folder = makeFolder({
      'a.txt': 'Gout, then flu.\n',
      'terms.tsv': `id\tname\tdefinition\nD1\tgout\t${MARKUP}\n`,
    });
    workbench = await openWorkbench({ folder, file: 'a.txt' });
  });
  after(() => workbench?.close());

  it('stays quiet, and offers the set-up when a command is run', async () => {
    assert.deepEqual(await workbench.notifications(), []);
    await workbench.runCommand('Referent: Choose Meaning');
    await expectNotification(workbench, /needs a referent\.json/);
    assert.deepEqual(readdirSync(folder), ['a.txt', 'terms.tsv']);
  });

  it('writes a config that works', async () => {
    await workbench.page.getByRole('button', { name: 'Set Up Workspace' }).click();
    await eventually(async () => {
      assert.deepEqual(await workbench.quickPickRows(), [
        'terms.tsv table',
        'Browse…',
        'None only show and edit imported mentions',
      ]);
    });
    await workbench.screenshot('set-up');
    await workbench.pick('terms.tsv');
    await workbench.page.getByRole('tab', { name: 'referent.json' }).waitFor();
    await workbench.openFile('a.txt');
    await expectDecorations(workbench, ['Gout:dashed']);
  });

  it('shows markup in a definition as text', async () => {
    await workbench.goTo(1, 2);
    const hover = await showHover(workbench);
    assert.ok((await hover.innerText()).replaceAll('\u200b', '').includes(MARKUP));
    assert.equal(await hover.locator('a[data-href*="quit"], b, .codicon-zap').count(), 0);
    await workbench.page.keyboard.press('Escape');
  });

  it('loads the knowledge base again when it changes, and tells of a bad row', async () => {
    write('terms.tsv', 'id\tname\nD1\tgout\nD2\tflu\n\tnameless\n');
    await expectDecorations(workbench, ['Gout:dashed', 'flu:dashed']);
    await expectNotification(workbench, /1 record of the knowledge base could not be read/);
  });

  it('names the file, line and cause of a bad config and of a missing knowledge base', async () => {
    write('referent.json', '{\n  "knowledgeBases": [\n    { "path": "terms.tsv" "class": "x" }]}');
    await expectNotification(workbench, /referent\.json:3: not valid JSON: comma expected/);
    write('referent.json', '{\n  "knowledgeBases": [{ "path": "absent.obo" }]}');
    await expectNotification(workbench, /referent\.json:2: cannot read absent\.obo: no such file/);
    await expectDecorations(workbench, []);
    await workbench.screenshot('bad-config');
  });

  it('says in Problems that a load was cancelled, and how to go on', async () => {
    const rows = Array.from({ length: 900_000 }, (_, index) => `D${index}\tillness ${index}`);
    write('terms.tsv', `id\tname\n${rows.join('\n')}`);
    await workbench.runCommand('Notifications: Clear All Notifications');
    write('referent.json', '{"knowledgeBases": [{"path": "terms.tsv"}]}');
    await expectNotification(workbench, /Loading the knowledge base/);
    await workbench.page.getByRole('button', { name: 'Cancel' }).click();
    await workbench.runCommand('View: Show Referent');
    await workbench.page.getByText('so no terms are suggested').waitFor();
    await workbench.runCommand('View: Focus Problems (Errors, Warnings, Infos)');
    await workbench.page.getByRole('treeitem', { name: /loading was cancelled; run/ }).waitFor();
    await workbench.screenshot('cancelled');
  });
});
