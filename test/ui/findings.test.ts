import assert from 'node:assert/strict';
import {
  assertAccessible,
  button,
  dashboard,
  holds,
  isComplete,
  runEvaluation,
  shows,
  tab,
} from '../support/dashboard';
import { exists, read, screenshot, shareProject, useWorkbench } from '../support/ui';
import { eventually } from '../support/workspace';

const ILLS = ['gout', 'asthma', 'anaemia', 'rickets', 'scurvy', 'measles', 'mumps', 'eczema'];
const DOCUMENTS = 12;

/** "grippe" is not a name in the knowledge base. The gold leaves out "gout" in two documents. */
function goldOf(id) {
  const terms = ['grippe', ...ILLS, 'gout'];
  const text = `Cases of ${terms.join(', then ')}.`;
  let start = 0;
  const lines = terms.map((words) => {
    start = text.indexOf(words, start + 1);
    const concept = words === 'grippe' ? 'D:flu' : `D:${words}`;
    return [id, start, start + words.length, words, 'Disease', concept].join('\t');
  });
  return [`${id}|t|${text}`, ...(id < 2 ? lines.slice(0, -1) : lines), ''].join('\n');
}

const PROJECT = {
  'gold.pubtator': Array.from({ length: DOCUMENTS }, (_, id) => goldOf(id)).join('\n'),
  'kb.dict': ['flu', ...ILLS].map((name) => `D:${name}||${name}\n`).join(''),
  'referent.json': JSON.stringify({
    knowledgeBases: [{ path: 'kb.dict' }],
    learning: { fromDecisions: false },
    evaluations: { own: { gold: 'gold.pubtator', systems: ['referent:dictionary'] } },
  }),
};

describe('findings and suspects in the dashboard', () => {
  useWorkbench();
  beforeEach(() => shareProject(PROJECT));

  const scoresF1 = (f1) =>
    holds(dashboard().getByRole('table', { name: 'Links' }).locator('.score.fscore'), [f1]);
  const linesIn = (name) => (exists(name) ? read(name).trim().split('\n') : []);

  it("opens on a finding, lists its errors, and reaches its F1 by the finding's action", async () => {
    await runEvaluation('own');
    // 106 of 118 gold mentions are found, with 2 extra. With "grippe", all 118 are.
    await scoresF1('0.938');
    await shows('F1 0.992');
    await assertAccessible('findings');
    await button('The word “grippe” causes all 12 of its misses.').press('Enter');
    await shows('12 errors');
    await tab('Overview');
    await button('Add 1 synonym').press('Enter');
    await scoresF1('0.992');
    await isComplete();
    assert.equal(
      linesIn('referent.curations.jsonl').filter((line) => line.includes('grippe')).length,
      1,
    );
    await button(/^Undo/).click();
    await scoresF1('0.938');
  });

  it('shows the suspects of one word in one row, and applies them as one step', async () => {
    await runEvaluation('own', 'Suspects');
    await holds(dashboard().locator('.suspects mark'), ['gout']);
    await button('Show 1 other place').press('Enter');
    await holds(dashboard().locator('.suspects mark'), ['gout', 'gout']);
    await screenshot('suspects');
    await button('Apply all 2').dblclick();
    await shows('No likely mistakes in the gold');
    assert.equal(linesIn('gold.pubtator.corrections.jsonl').length, 3);
    await button(/^Undo/).click();
    await eventually(() => assert.ok(linesIn('gold.pubtator.corrections.jsonl').length <= 1));
  });
});
