import assert from 'node:assert/strict';
import { appendFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { decorations } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

describe('Never Suggest', () => {
  let folder, workbench;
  beforeEach(async () => {
    folder = makeFolder({
      'referent.json': JSON.stringify({
        knowledgeBases: [{ path: 'kb.dict' }],
        matching: { patterns: [{ regex: 'rs\\d+' }] },
      }),
      'kb.dict': 'D1||sleep apnoea\nD2||gout\n',
      'a.txt': 'Sleep apnoea (SA) tires.\nSA at rs12.\nGout or scurvy.\n',
    });
    workbench = await openWorkbench({ folder, file: 'a.txt' });
  });
  afterEach(() => workbench?.close());

  const shows = (...words) =>
    eventually(async () => {
      const shown = (await decorations(workbench)).map((one) => one.split(':')[0]);
      assert.deepEqual(shown, words);
    });
  const blocked = () =>
    readFileSync(path.join(folder, 'referent.curations.jsonl'), 'utf8').match(/(?<="text":")\w+/g);
  async function neverSuggest(line, column) {
    await workbench.goTo(line, column);
    await workbench.runCommand('Referent: Never Suggest This');
  }

  it('holds for an abbreviation and a pattern, through compiling, an undo and a reload', async () => {
    await shows('Sleep apnoea', 'SA', 'SA', 'rs12', 'Gout');
    await neverSuggest(2, 2);
    await shows('Sleep apnoea', 'rs12', 'Gout');
    await neverSuggest(2, 8);
    await neverSuggest(3, 2);
    await shows('Sleep apnoea');
    // The new term shows that the vocabulary has been compiled since.
    appendFileSync(path.join(folder, 'kb.dict'), 'D3||scurvy\n');
    await shows('Sleep apnoea', 'scurvy');

    await workbench.goTo(2, 1);
    await workbench.page.keyboard.press('Shift+ArrowRight');
    await workbench.page.keyboard.press('Shift+ArrowRight');
    await workbench.runCommand('Referent: Never Suggest This');
    await workbench.page.locator('.statusbar-item', { hasText: 'blocked already' }).waitFor();
    assert.deepEqual(blocked(), ['SA', 'rs12', 'Gout']);

    await workbench.runCommand('Referent: Undo Annotation');
    await shows('Sleep apnoea', 'Gout', 'scurvy');
    assert.deepEqual(blocked(), ['SA', 'rs12']);
    await workbench.reloadWindow();
    await shows('Sleep apnoea', 'Gout', 'scurvy');
  });
});
