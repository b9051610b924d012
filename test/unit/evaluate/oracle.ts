import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { readCorpus } from '../../../src/project/corpus';

/** Declares one test for each folder of neleval's inputs and outputs. */
export function itMatchesNeleval(casesFolder) {
  for (const name of readdirSync(casesFolder).filter((entry) => /^\d\d-/.test(entry))) {
    it(`gives neleval's measures and outcomes for ${name}`, () =>
      checkCase((file) => path.join(casesFolder, name, file)));
  }
}

async function checkCase(pathOf) {
  const report = (problem) => assert.fail(problem.message);
  const read = (file) => collectCorpus(file, readCorpus([pathOf(file)], { report }));
  const [system] = evaluate(await read('gold.tsv'), [await read('system.tsv')], {}).systems;

  const expected = JSON.parse(readFileSync(pathOf('evaluate.json'), 'utf8'));
  const setMeasures = Object.keys(expected).filter((name) => name.endsWith('_match'));
  assert.deepEqual(Object.keys(system.measures), setMeasures);
  for (const name of setMeasures) {
    for (const [field, value] of Object.entries(expected[name])) {
      const actual = system.measures[name][field];
      assert.ok(Math.abs(actual - value) < 1e-9, `${name} ${field} is ${actual}, not ${value}`);
    }
  }

  const summary = readFileSync(pathOf('analyze-summary.tsv'), 'utf8').trim().split('\n');
  const outcomes = Object.entries(system.outcomes)
    .filter(([, count]) => count > 0)
    .map(([label, count]) => `${count}\t${label}`);
  assert.deepEqual(outcomes.sort(), summary.sort());
}
