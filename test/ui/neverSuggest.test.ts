import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import { decorations } from '../support/editor';
import {
  execute,
  openFile,
  openProject,
  page,
  pathOf,
  read,
  select,
  useWorkbench,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

describe('Never Suggest', () => {
  useWorkbench();
  beforeEach(async () => {
    await openProject({
      'referent.json': JSON.stringify({
        knowledgeBases: [{ path: 'kb.dict' }],
        matching: { patterns: [{ regex: 'rs\\d+' }] },
      }),
      'kb.dict': 'D1||sleep apnoea\nD2||gout\n',
      'a.txt': 'Sleep apnoea (SA) tires.\nSA at rs12.\nGout or scurvy.\n',
    });
    await openFile('a.txt');
  });

  const shows = (...words) =>
    eventually(async () => {
      const shown = (await decorations(workbench)).map((one) => one.split(':')[0]);
      assert.deepEqual(shown, words);
    });
  const blocked = () => read('referent.curations.jsonl').match(/(?<="text":")\w+/g);
  async function neverSuggest(line, column) {
    await workbench.goTo(line, column);
    await execute('referent.neverSuggest');
  }

  it('holds for an abbreviation and a pattern, through compiling, an undo and a reload @slow', async () => {
    await shows('Sleep apnoea', 'SA', 'SA', 'rs12', 'Gout');
    await neverSuggest(2, 2);
    await shows('Sleep apnoea', 'rs12', 'Gout');
    await neverSuggest(2, 8);
    await neverSuggest(3, 2);
    await shows('Sleep apnoea');
    // The new term shows that the vocabulary has been compiled since.
    appendFileSync(pathOf('kb.dict'), 'D3||scurvy\n');
    await shows('Sleep apnoea', 'scurvy');

    await select(2, 1, 2);
    await execute('referent.neverSuggest');
    await page.locator('.statusbar-item', { hasText: 'blocked already' }).waitFor();
    assert.deepEqual(blocked(), ['SA', 'rs12', 'Gout']);

    await execute('referent.undo');
    await shows('Sleep apnoea', 'Gout', 'scurvy');
    assert.deepEqual(blocked(), ['SA', 'rs12']);
    await workbench.reloadWindow();
    await shows('Sleep apnoea', 'Gout', 'scurvy');
  });
});
