import assert from 'node:assert/strict';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expectDecorations, expectNotification, storedRecords } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

function root(name, id) {
  return {
    [`${name}/referent.json`]: JSON.stringify({ version: 1, knowledgeBases: [{ path: 'kb.csv' }] }),
    [`${name}/kb.csv`]: `id,name\n${id}:1,Mercury\n${id}:2,Saturn\n`,
    [`${name}/${name}.txt`]: 'Mercury and Saturn are in the sky.\n',
  };
}

describe('keeping decisions in a workspace with two roots', () => {
  let folder;
  let workbench;
  before(async () => {
    folder = makeFolder({
      ...root('planets', 'PLANET'),
      ...root('gods', 'GOD'),
      'both.code-workspace': JSON.stringify({ folders: [{ path: 'planets' }, { path: 'gods' }] }),
    });
    const workspaceFile = path.join(folder, 'both.code-workspace');
    workbench = await openWorkbench({ workspaceFile, file: 'planets/planets.txt' });
  });
  after(() => workbench?.close());

  const expectStored = (file, expected) =>
    eventually(() => {
      assert.deepEqual(
        storedRecords(folder, file).map(({ text, ids }) => `${text} ${ids}`),
        expected,
      );
    });

  async function accept(column) {
    await workbench.goTo(1, column);
    await workbench.runCommand('Referent: Accept');
  }

  it('links each root to its own knowledge base', async () => {
    for (const [file, id] of [
      ['planets/planets.txt', 'PLANET'],
      ['gods/gods.txt', 'GOD'],
    ]) {
      await workbench.openFile(file);
      await expectDecorations(workbench, ['Mercury:dashed']);
      await accept(2);
      await expectStored(file, [`Mercury ${id}:1`]);
    }
  });

  it('repairs a decision on changed words with one key', async () => {
    await workbench.goTo(1, 7);
    await workbench.page.keyboard.press('Delete');
    await workbench.page.keyboard.type('ius');
    await workbench.runCommand('Referent: Repair Lost Decisions');
    await eventually(async () => assert.match((await workbench.quickPickRows())[0], /“Mercurius”/));
    await workbench.screenshot('repair');
    await workbench.page.keyboard.press('Enter');
    await expectDecorations(workbench, ['Mercurius:solid']);
    await workbench.runCommand('File: Save');
  });

  it('offers to restore a sidecar that was deleted', async () => {
    await expectStored('gods/gods.txt', ['Mercurius GOD:1']);
    rmSync(path.join(folder, 'gods/gods.txt.referent.jsonl'));
    await expectNotification(workbench, /lost 1 decision/);
    await workbench.page.getByRole('button', { name: 'Restore', exact: true }).click();
    await expectStored('gods/gods.txt', ['Mercurius GOD:1']);
  });

  it('takes the sidecar along with a rename, and back with its undo', async () => {
    const { page } = workbench;
    const soon = { timeout: 10_000 };
    // The Explorer drops its focus and its input box when a change on disk makes it redraw.
    await eventually(async () => {
      if (existsSync(path.join(folder, 'gods/gods.txt'))) {
        await workbench.runCommand('File: Reveal Active File in Explorer View');
        await page.locator('.explorer-folders-view .monaco-list:focus').waitFor(soon);
        await page.keyboard.press('F2');
        await page.locator('.explorer-item input').fill('romans.txt', soon);
        await page.keyboard.press('Enter');
      }
      await page.getByRole('tab', { name: 'romans.txt' }).waitFor(soon);
    });
    await expectStored('gods/romans.txt', ['Mercurius GOD:1']);
    await expectDecorations(workbench, ['Mercurius:solid']);
    await workbench.runCommand('File: Focus on Files Explorer');
    await page.locator('.explorer-folders-view .monaco-list:focus').waitFor();
    await page.keyboard.press('ControlOrMeta+z');
    await expectStored('gods/gods.txt', ['Mercurius GOD:1']);
    await eventually(() =>
      assert.ok(!existsSync(path.join(folder, 'gods/romans.txt.referent.jsonl'))),
    );
  });

  it('tells of a failing save, keeps the work and unsaved places over a restart, and saves unasked', async () => {
    // Modes do not bind root. A file in the place of the lock stops every user's write.
    const obstacle = path.join(folder, 'planets/.planets.txt.referent.jsonl.lock');
    writeFileSync(obstacle, '');
    await workbench.openFile('gods/gods.txt');
    await workbench.goTo(1, 10);
    await workbench.page.keyboard.press('Shift+End');
    await workbench.page.keyboard.type(', 1234567890 1234567890 Mercurius');
    await workbench.openFile('planets/planets.txt');
    await accept(2);
    await accept(14);
    await expectNotification(workbench, /Cannot save .* Your decisions are kept/);
    const errors = (await workbench.notifications()).filter((text) => /Cannot save/.test(text));
    assert.equal(errors.length, 1);
    await workbench.screenshot('cannot-save');
    await workbench.runCommand('View: Close Editor');
    await workbench.restart();
    await expectDecorations(workbench, ['Mercury:solid', 'Saturn:solid']);
    await expectStored('planets/planets.txt', ['Mercury PLANET:1']);
    rmSync(obstacle);
    await expectStored('planets/planets.txt', ['Mercury PLANET:1', 'Saturn PLANET:2']);
    await workbench.openFile('gods/gods.txt');
    await expectDecorations(workbench, ['Mercurius:solid']);
    await workbench.runCommand('File: Save');
    await eventually(() => {
      const [{ spans, after }] = storedRecords(folder, 'gods/gods.txt');
      assert.deepEqual([spans, after.slice(0, 5)], [[[0, 9]], ', 123']);
    });
  });
});
