import assert from 'node:assert/strict';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const SIDECAR = [
  { format: 'referent-annotations', version: 1 },
  { spans: [[0, 4]], text: 'Gout', status: 'REVIEWED', ids: ['D1'] },
  { spans: [[9, 13]], text: 'ague', status: 'SELECTED', ids: ['D9'] },
];

describe('what an evaluation leaves out', function () {
  this.timeout(180_000);

  it('is counted in the notices of the dashboard', async () => {
    const folder = makeFolder({
      'referent.json': JSON.stringify({
        evaluations: { sample: { gold: 'gold', systems: ['run.tsv'] } },
      }),
      'gold/1.txt': 'Gout and ague',
      'gold/1.txt.referent.jsonl': SIDECAR.map((line) => `${JSON.stringify(line)}\n`).join(''),
      'run.tsv': '1\t0\t3\tMESH:D1\n1\t9\t12\tMESH:D2\n2\t0\t3\tMESH:D3\n1\tnine\t12\n',
    });
    const workbench = await openWorkbench({ folder });
    try {
      await workbench.runCommand('Referent: Run Named Evaluation');
      const notices = workbench.webview().getByRole('note');
      await notices.first().waitFor({ timeout: 40_000 });
      await eventually(async () => {
        const said = (await workbench.webview().locator('body').textContent()) ?? '';
        assert.match(said, /leave out 1 skipped record/);
        assert.match(said, /1 suggestion that nobody has reviewed/);
        assert.match(said, /1 document \(2\), left out as unjudged/);
        assert.match(said, /prefix was passed over in 1 id/);
      });
    } finally {
      await workbench.close();
    }
  });
});
