import assert from 'node:assert/strict';
import { chooseSystem, shows } from '../support/dashboard';
import { expectDecorations, expectNotification, showHover } from '../support/editor';
import { ANIMALS, PODAGRA_SCRIPT } from '../support/models';
import { jsonLines } from '../support/summaries';
import {
  asks,
  clickButton,
  execute,
  exists,
  openFile,
  openProject,
  page,
  press,
  read,
  screenshot,
  select,
  start,
  stores,
  type,
  useWorkbench,
  workbench,
  write,
} from '../support/ui';

const TEXT = 'Gout, podagra, a heron and a winch.';
const knowledgeBases = [{ path: 'kb.dict' }];
const run = (ids: Record<string, string>) =>
  jsonLines({ text: TEXT, entities: Object.entries(ids).map(([text, id]) => ({ text, id })) });

describe('a suggester', () => {
  useWorkbench();

  it('is added from the palette, and its new run replaces only undecided mentions', async () => {
    const files = {
      'kb.dict': ANIMALS,
      'a.txt': TEXT,
      'tagger.jsonl': run({ podagra: 'D1', heron: 'BIRD' }),
    };
    await openProject(
      { ...files, 'referent.json': JSON.stringify({ knowledgeBases }) },
      { file: 'a.txt' },
    );
    await start('referent.addSuggester');
    await asks('Add Suggester');
    await screenshot('suggester-kinds');
    await press('Enter');
    await page.locator('.quick-input-list').getByText('tagger.jsonl').first().waitFor();
    await type('tagger');
    await press('Enter');
    await expectDecorations(workbench, ['Gout:dashed', 'podagra:dashed', 'heron:dashed']);
    assert.deepEqual(JSON.parse(read('referent.json')).suggesters, [{ path: 'tagger.jsonl' }]);
    await select(1, 8, 0);
    assert.match(await (await showHover(workbench)).innerText(), /Found by tagger\.jsonl/);
    await screenshot('suggester-hover');
    await execute('referent.accept');
    await stores('a.txt', ['podagra=D1']);

    write({ 'tagger.jsonl': run({ podagra: 'D2', winch: 'HOIST' }) });
    await expectDecorations(workbench, ['Gout:dashed', 'podagra:solid', 'winch:dashed']);
    await stores('a.txt', ['podagra=D1']);
  });

  it('runs a command only with consent, scores it, and reports its failure in its own words', async () => {
    const suggesters = [{ command: [process.execPath, 'model.js', 'log'] }];
    const files = { 'kb.dict': ANIMALS, 'a.txt': TEXT, 'model.js': PODAGRA_SCRIPT };
    await openProject(
      { ...files, 'referent.json': JSON.stringify({ knowledgeBases, suggesters }) },
      { file: 'a.txt' },
    );
    await expectNotification(workbench, /run the command .*model\.js/);
    await expectDecorations(workbench, ['Gout:dashed']);
    assert.equal(exists('log'), false);
    await screenshot('suggester-consent');
    await clickButton('Allow');
    await expectDecorations(workbench, ['Gout:dashed', 'podagra:dashed']);

    await select(1, 8, 0);
    await execute('referent.accept');
    await stores('a.txt', ['podagra=D1']);
    await start('referent.evaluate');
    await page.locator('.quick-input-list').getByText('folder of annotated texts').click();
    await chooseSystem('model.js');
    await shows(/model\.js/);
    await screenshot('suggester-scores');

    write({ 'model.js': "console.error('CUDA out of memory'); process.exit(1);" });
    await openFile('a.txt');
    await execute('referent.refreshSuggesters');
    await expectNotification(workbench, /"model\.js" failed: .*CUDA out of memory/);
    await screenshot('suggester-failure');
  });
});
