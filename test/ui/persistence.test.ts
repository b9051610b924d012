import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { expectDecorations, expectNotification } from '../support/editor';
import { annotatedText } from '../support/sidecars';
import {
  clickButton,
  execute,
  exists,
  openFile,
  openProject,
  page,
  pathOf,
  press,
  records,
  save,
  screenshot,
  start,
  type,
  useWorkbench,
  whenIdle,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const TEXT = 'Mercury and Saturn are in the sky.\n';

function root(name, id) {
  return {
    [`${name}/referent.json`]: JSON.stringify({ version: 1, knowledgeBases: [{ path: 'kb.csv' }] }),
    [`${name}/kb.csv`]: `id,name\n${id}:1,Mercury\n${id}:2,Saturn\n`,
    [`${name}/${name}.txt`]: TEXT,
  };
}

describe('decisions in a workspace with two roots', () => {
  useWorkbench();

  const openRoots = (file, files = {}) =>
    openProject(
      { ...root('planets', 'PLANET'), ...root('gods', 'GOD'), ...files },
      { roots: ['planets', 'gods'], file },
    );

  async function openDecided() {
    await openRoots(
      'gods/gods.txt',
      annotatedText('gods/gods.txt', TEXT, [{ words: 'Mercury', id: 'GOD:1' }]),
    );
    await expectDecorations(workbench, ['Mercury:solid', 'Saturn:dashed']);
  }

  const expectStored = (file, expected) =>
    eventually(() => {
      assert.deepEqual(
        records(file).map(({ text, ids }) => `${text} ${ids}`),
        expected,
      );
    });

  async function accept(column) {
    await workbench.goTo(1, column);
    await execute('referent.accept');
  }

  it('links each root to its own knowledge base', async () => {
    await openRoots(undefined);
    for (const [file, id] of [
      ['planets/planets.txt', 'PLANET'],
      ['gods/gods.txt', 'GOD'],
    ]) {
      await openFile(file);
      await expectDecorations(workbench, ['Mercury:dashed']);
      await accept(2);
      await expectStored(file, [`Mercury ${id}:1`]);
    }
  });

  it('repairs a decision on changed words with one key', async () => {
    await openDecided();
    await workbench.goTo(1, 7);
    await press('Delete');
    await type('ius');
    await start('referent.repair');
    await eventually(async () => assert.match((await workbench.quickPickRows())[0], /“Mercurius”/));
    await screenshot('repair');
    await press('Enter');
    await expectDecorations(workbench, ['Mercurius:solid']);
    await save();
    await expectStored('gods/gods.txt', ['Mercurius GOD:1']);
  });

  it('offers to restore a sidecar that was deleted', async () => {
    await openDecided();
    rmSync(pathOf('gods/gods.txt.referent.jsonl'));
    await expectNotification(workbench, /lost 1 decision/);
    await clickButton('Restore');
    await expectStored('gods/gods.txt', ['Mercury GOD:1']);
  });

  it('takes the sidecar along with a rename, and back with its undo', async () => {
    await openDecided();
    const soon = { timeout: 10_000 };
    // The Explorer drops its focus and its input box when a change on disk makes it redraw.
    await eventually(async () => {
      if (exists('gods/gods.txt')) {
        await execute('workbench.files.action.showActiveFileInExplorer');
        await page.locator('.explorer-folders-view .monaco-list:focus').waitFor(soon);
        await press('F2');
        await page.locator('.explorer-item input').fill('romans.txt', soon);
        await press('Enter');
      }
      await page.getByRole('tab', { name: 'romans.txt' }).waitFor(soon);
    });
    await expectStored('gods/romans.txt', ['Mercury GOD:1']);
    await expectDecorations(workbench, ['Mercury:solid']);
    await execute('workbench.files.action.focusFilesExplorer');
    await page.locator('.explorer-folders-view .monaco-list:focus').waitFor();
    await press('ControlOrMeta+z');
    await expectStored('gods/gods.txt', ['Mercury GOD:1']);
    await eventually(() => assert.ok(!exists('gods/romans.txt.referent.jsonl')));
  });

  it('reports a failing save, keeps decisions and unsaved positions over a restart, and saves later @slow', async () => {
    await openDecided();
    // Root ignores permissions, but a file in the place of the lock stops any user's write.
    const obstacle = pathOf('planets/.planets.txt.referent.jsonl.lock');
    await openFile('planets/planets.txt');
    await expectDecorations(workbench, ['Mercury:dashed']);
    await accept(2);
    await expectStored('planets/planets.txt', ['Mercury PLANET:1']);
    await whenIdle();
    writeFileSync(obstacle, '');
    await openFile('gods/gods.txt');
    await workbench.goTo(1, 8);
    await press('Shift+End');
    await type(', 1234567890 1234567890 Mercury');
    await openFile('planets/planets.txt');
    await accept(14);
    await expectNotification(workbench, /Cannot save .* Your decisions are kept/);
    const errors = (await workbench.notifications()).filter((text) => /Cannot save/.test(text));
    assert.equal(errors.length, 1);
    await screenshot('cannot-save');
    await execute('workbench.action.closeActiveEditor');
    await workbench.backedUp('1234567890 Mercury');
    await workbench.restart();
    await openFile('planets/planets.txt');
    await expectDecorations(workbench, ['Mercury:solid', 'Saturn:solid']);
    await expectStored('planets/planets.txt', ['Mercury PLANET:1']);
    rmSync(obstacle);
    await expectStored('planets/planets.txt', ['Mercury PLANET:1', 'Saturn PLANET:2']);
    await openFile('gods/gods.txt');
    await expectDecorations(workbench, ['Mercury:solid']);
    await save();
    await eventually(() => {
      const [{ spans, after }] = records('gods/gods.txt');
      assert.deepEqual([spans, after.slice(0, 5)], [[[0, 7]], ', 123']);
    });
  });
});
