import assert from 'node:assert/strict';
import { dashboard, runEvaluation } from '../support/dashboard';
import { openProject, useWorkbench } from '../support/ui';
import { eventually } from '../support/workspace';

const SIDECAR = [
  { format: 'referent-annotations', version: 1 },
  { spans: [[0, 4]], text: 'Gout', status: 'REVIEWED', ids: ['D1'] },
  { spans: [[9, 13]], text: 'ague', status: 'SELECTED', ids: ['D9'] },
];

describe('what an evaluation leaves out', () => {
  useWorkbench();

  it('is counted in the notices of the dashboard', async () => {
    await openProject({
      'referent.json': JSON.stringify({
        evaluations: { sample: { gold: 'gold', systems: ['run.tsv'] } },
      }),
      'gold/1.txt': 'Gout and ague',
      'gold/1.txt.referent.jsonl': SIDECAR.map((line) => `${JSON.stringify(line)}\n`).join(''),
      'run.tsv': '1\t0\t3\tMESH:D1\n1\t9\t12\tMESH:D2\n2\t0\t3\tMESH:D3\n1\tnine\t12\n',
    });
    await runEvaluation('sample');
    await dashboard().getByRole('note').first().waitFor();
    await eventually(async () => {
      const said = (await dashboard().locator('body').textContent()) ?? '';
      assert.match(said, /leave out 1 skipped record/);
      assert.match(said, /1 suggestion that nobody has reviewed/);
      assert.match(said, /1 document \(2\), left out as unjudged/);
      assert.match(said, /prefix was passed over in 1 id/);
    });
  });
});
