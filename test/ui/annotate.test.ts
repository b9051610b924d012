import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expectDecorations, showHover, storedRecords } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { copyExamples, eventually } from '../support/workspace';

const FILE = 'texts/night-sky.txt';

describe('annotating the example', () => {
  let folder;
  let workbench;
  before(async () => {
    folder = copyExamples();
    workbench = await openWorkbench({ folder, file: FILE });
  });
  after(() => workbench?.close());

  it('marks the suggested terms, and writes nothing', async () => {
    await expectDecorations(workbench, ['Mercury:dashed', 'planet:dashed', 'Sun:dashed']);
    assert.ok(readdirSync(path.join(folder, 'texts')).every((name) => name.endsWith('.txt')));
  });

  it('shows the concept in a hover', async () => {
    await workbench.goTo(2, 26);
    const hover = await showHover(workbench);
    assert.match(await hover.innerText(), /planet · EX:0002\s+A large body that orbits a star/);
    await workbench.screenshot('hover');
    await workbench.page.keyboard.press('Escape');
  });

  it('offers the candidates with name, id and definition, and stores the choice', async () => {
    const textBefore = readFileSync(path.join(folder, FILE), 'utf8');
    await workbench.goTo(2, 3);
    await workbench.runCommand('Referent: Choose Meaning');
    await eventually(async () => {
      assert.match((await workbench.quickPickRows())[0], /Mercury.*EX:0004.*smallest planet/);
    });
    await workbench.screenshot('choose-meaning');
    await workbench.pick('smallest planet');
    await expectDecorations(workbench, ['Mercury:solid']);
    await eventually(() => {
      const [{ spans, text, status, ids }] = storedRecords(folder, FILE);
      assert.deepEqual(
        [spans, text, status, ids],
        [[[25, 32]], 'Mercury', 'REVIEWED', ['EX:0004']],
      );
    });
    assert.equal(readFileSync(path.join(folder, FILE), 'utf8'), textBefore);
  });

  it('finds terms as they are typed, and moves the decision along', async () => {
    await workbench.goTo(2, 1);
    await workbench.page.keyboard.type('Unlike Saturn, ');
    await expectDecorations(workbench, ['Saturn:dashed', 'Mercury:solid']);
    await workbench.runCommand('File: Save');
    await eventually(() => assert.deepEqual(storedRecords(folder, FILE)[0].spans, [[40, 47]]));
  });

  it('still has the decision after a restart', async () => {
    await workbench.restart();
    await expectDecorations(workbench, ['Saturn:dashed', 'Mercury:solid']);
  });
});
