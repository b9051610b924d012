import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { referent } from '../support/cli';
import { itMatchesNeleval } from '../unit/evaluate/oracle';

const data = process.env.REFERENT_DATA;

describe('evaluation of real data', () => {
  const gold = path.join(data, 'bc5cdr/CDR_TestSet.PubTator.txt');
  const dnorm = path.join(data, 'bc5cdr/systems/TestSet.DNorm.PubTator.txt');

  it("gives DNorm's published document-level F1 on BC5CDR", () => {
    const options = ['--class', 'Disease', '--json'];
    const { status, stdout } = referent(['evaluate', gold, dnorm, ...options]);
    assert.equal(status, 0);
    assert.equal(JSON.parse(stdout).systems[0].measures.entity_match.fscore.toFixed(3), '0.806');
  });

  it('names the class that DNorm needs, and says that its prefix is passed over', () => {
    const { stderr } = referent(['evaluate', gold, dnorm]);
    assert.match(stderr, /prefix was passed over/);
    assert.match(stderr, /--class Disease/);
  });

  it('finds no error in gold against itself', () => {
    const [system] = JSON.parse(referent(['evaluate', gold, gold, '--json']).stdout).systems;
    for (const [name, { fscore }] of Object.entries(system.measures)) {
      assert.equal(fscore, 1, name);
    }
  });

  const oracles = path.join(data, '../oracles/neleval');
  if (existsSync(oracles)) {
    itMatchesNeleval(oracles);
  } else {
    it(`matches neleval on the cases in ${oracles}, which is absent`);
  }
});
