import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { openWorkbench } from '../support/workbench';
import { expectDecorations, showHover, storedRecords } from '../support/editor';
import { copyExamples, eventually } from '../support/workspace';

const FILE = 'texts/night-sky.txt';

// Unlike the other UI tests, this opens a plain folder, and sets no author.
describe('annotating the example', () => {
  let workbench;
  afterEach(() => workbench?.close());

  it('suggests terms, stores a choice, moves it along with typing, and keeps it over a restart @slow', async () => {
    const folder = copyExamples();
    const readText = () => readFileSync(path.join(folder, FILE), 'utf8');
    const textBefore = readText();
    workbench = await openWorkbench({ folder, file: FILE, lean: true });
    await expectDecorations(workbench, ['Mercury:dashed', 'planet:dashed', 'Sun:dashed']);

    await workbench.goTo(2, 26);
    const hover = await showHover(workbench);
    assert.match(await hover.innerText(), /planet · EX:0002\s+A large body that orbits a star/);
    await workbench.page.keyboard.press('Escape');
    assert.ok(readdirSync(path.join(folder, 'texts')).every((name) => name.endsWith('.txt')));

    await workbench.goTo(2, 3);
    await workbench.runCommand('Referent: Choose Meaning');
    await eventually(async () => {
      assert.match((await workbench.quickPickRows())[0], /Mercury.*EX:0004.*smallest planet/);
    });
    await workbench.pick('smallest planet');
    await expectDecorations(workbench, ['Mercury:solid']);
    await eventually(() => {
      const [{ spans, text, status, ids }] = storedRecords(folder, FILE);
      assert.deepEqual(
        [spans, text, status, ids],
        [[[25, 32]], 'Mercury', 'REVIEWED', ['EX:0004']],
      );
    });
    assert.equal(readText(), textBefore);

    await workbench.goTo(2, 1);
    await workbench.page.keyboard.type('Unlike Saturn, ');
    await expectDecorations(workbench, ['Saturn:dashed', 'Mercury:solid']);
    await workbench.runCommand('File: Save');
    await eventually(() => assert.deepEqual(storedRecords(folder, FILE)[0].spans, [[40, 47]]));

    await workbench.restart();
    await expectDecorations(workbench, ['Saturn:dashed', 'Mercury:solid']);
  });
});
