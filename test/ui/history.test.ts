import assert from 'node:assert/strict';
import { referent } from '../support/cli';
import {
  assertAccessible,
  button,
  dashboard,
  holds,
  runEvaluation,
  shows,
  tab,
} from '../support/dashboard';
import { clickButton, exists, folder, openProject, useWorkbench } from '../support/ui';

const TSV = {
  gold: ['d\t0\t3\tD1\t1\tX', 'd\t10\t13\tD2\t1\tX'],
  run: ['d\t0\t3\tD1\t0.9\tX', 'd\t10\t13\tD3\t0.4\tX\tD2\t0.3\tX', 'd\t20\t23\tD4\t0.2\tX'],
};

describe('the history of runs', () => {
  useWorkbench();

  it('keeps a run, applies the best threshold, follows the file, and compares two runs', async () => {
    const evaluations = { dev: { gold: 'kept.gold.tsv', systems: ['kept.run.tsv'] } };
    await openProject({
      'referent.json': JSON.stringify({ evaluations }),
      'kept.gold.tsv': TSV.gold.join('\n'),
      'kept.run.tsv': TSV.run.join('\n'),
    });
    const titles = () =>
      dashboard()
        .locator('.history tbody th')
        .getByText(/^(Now|Run \d)/);
    await runEvaluation('dev', 'History');
    assert.equal(exists('kept.gold.tsv.runs'), false);
    await dashboard().getByLabel('Note on this run').fill('<b>all</b>');
    await button('Keep This Run').dblclick();
    await dashboard().getByRole('cell', { name: '<b>all</b>' }).waitFor();

    // Link F1 is 2 / 5 for all three links, and 2 / 3 for the first alone.
    await tab('Overview');
    await button('Recall at 3 1.000').waitFor();
    await button('Apply 0.9').click();
    await holds(dashboard().getByRole('table', { name: 'Links' }).locator('.fscore'), ['0.667']);

    await tab('History');
    referent(['evaluate', '--name', 'dev', '--min-confidence', '0.4', '--keep'], { cwd: folder });
    await dashboard().getByRole('checkbox', { name: 'Run 2' }).check();
    await dashboard().getByRole('checkbox', { name: 'Run 1' }).check();
    await assertAccessible('History');
    await button('Compare These Two').click();
    await shows(/options changed .* confidence from 0\.4/);
    await holds(dashboard().locator('.tallies .tally'), ['0', '0', '1', '1', '0', '0']);

    await tab('History');
    await button('Remove Run 1').click();
    await clickButton('Remove');
    await button('Remove Run 2').waitFor({ state: 'detached' });
    assert.equal(await titles().count(), 2);
  });
});
