import assert from 'node:assert/strict';
import { referent } from '../support/cli';
import { projectFolder, run, useExampleProject } from './project';

const gold = 'evaluation/gold.pubtator';
const systems = ['evaluation/lookup.pubtator', 'evaluation/context-linker.tsv'];

async function evaluate(changes = {}) {
  return run('referent.evaluate', { gold, systems, ...changes });
}

describe('referent.evaluate', () => {
  useExampleProject({ isShared: true });

  it('returns what the command line prints', async () => {
    const cwd = projectFolder();
    const { stdout } = referent(['evaluate', gold, ...systems, '--json'], { cwd });
    assert.deepEqual(await evaluate(), JSON.parse(stdout));
  });

  it('rejects bad arguments with the cause', async () => {
    await assert.rejects(evaluate({ systems: [] }), /Check systems/);
    await assert.rejects(evaluate({ className: 'X' }), /its classes are/);
    await assert.rejects(evaluate({ gold: 'absent' }), /no such file/);
  });

  it('cancels a run that a newer one overtakes', async () => {
    const [first, second] = await Promise.all([evaluate(), evaluate()]);
    assert.equal(first, undefined);
    assert.equal(second.systems.length, 2);
  });
});
