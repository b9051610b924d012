import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { parseMeasures } from '../../../src/evaluate/measures/measure';
import { formatTab, summarizeLines } from '../../../src/evaluate/nelevalOutput';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { readTypeWeights } from '../../../src/workspace/tasks/typeWeights';

const report = (problem) => assert.fail(problem.message);
const linesOf = (text) => text.split('\n').filter(Boolean);

function assertNear(actual, expected, tolerance, what) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not ${expected}`);
}

/** For each of neleval's output files, how Referent's output is compared with it. */
const CHECKS = {
  'evaluate.json': checkJson,
  'overlap.json': checkJson,
  'blanc-parts.json': checkJson,
  'type-weighted.json': checkJson,
  'evaluate.tsv': checkTab,
  'overlap.tsv': checkTab,
  'blanc-parts.tsv': checkTab,
  'type-weighted.tsv': checkTab,
  'by-type.tsv': (content, run) => checkTab(content, run, ['byType']),
  'by-doc.tsv': (content, run) => checkTab(content, run, ['byDocument']),
  'analyze.tsv': (content, run) => checkAnalysis(content, run, (lines) => lines),
  'analyze-summary.tsv': (content, run) => checkAnalysis(content, run, summarizeLines),
  'analyze-unique-summary.tsv': (content, run) =>
    checkAnalysis(content, run, (lines) => summarizeLines([...new Set(lines)])),
  'confidence.json': checkIntervals,
  'significance.json': checkSignificance,
};

/** Declares one test for each output file in each folder of neleval's inputs and outputs. */
export function itMatchesNeleval(casesFolder) {
  for (const name of readdirSync(casesFolder).filter((entry) => /^\d\d-/.test(entry))) {
    const pathOf = (file) => path.join(casesFolder, name, file);
    for (const [file, check] of Object.entries(CHECKS).filter(([file]) =>
      existsSync(pathOf(file)),
    )) {
      it(`gives neleval's ${file} for ${name}`, async () => {
        const read = (input) => collectCorpus(input, readCorpus([pathOf(input)], { report }));
        const gold = await read('gold.tsv');
        const names =
          file === 'significance.json' ? ['system.tsv', 'system-b.tsv'] : ['system.tsv'];
        const systems = await Promise.all(names.map(read));
        const typeWeights = file.startsWith('type-weighted')
          ? await readTypeWeights(pathOf('type-weights.tsv'), report)
          : undefined;
        const run = (options) => ({
          typeWeights,
          ...evaluate(gold, systems, { typeWeights, ...options }),
        });
        check(readFileSync(pathOf(file), 'utf8'), run);
      });
    }
  }
}

function checkJson(content, run) {
  const expected = JSON.parse(content);
  const [{ measures }] = run({ measures: Object.keys(expected) }).systems;
  for (const [name, score] of Object.entries(expected)) {
    for (const [field, value] of Object.entries(score)) {
      assertNear(measures[name][field], value, 1e-9, `${name} ${field}`);
    }
  }
}

function checkTab(content, run, details = []) {
  const expected = linesOf(content).map((line) => line.split('\t'));
  const measures = [...new Set(expected.slice(1).map((cells) => cells[7].split(';')[0]))];
  const { systems, typeWeights } = run({ measures, details });
  const fractional = new Set(
    parseMeasures(measures, typeWeights)
      .filter((m) => m.isFractional)
      .map((m) => m.name),
  );
  const actual = linesOf(
    formatTab(systems[0], { fractional, overall: !content.includes('="') }),
  ).map((line) => line.split('\t'));
  assert.deepEqual(actual[0], expected[0]);
  assert.deepEqual(
    actual.map((cells) => cells[7]),
    expected.map((cells) => cells[7]),
  );
  expected.slice(1).forEach((cells, row) => {
    // Both sides are rounded, and a tie can fall either way in the last digit.
    cells
      .slice(0, 7)
      .forEach((cell, column) =>
        assertNear(Number(actual[row + 1][column]), Number(cell), 0.00101, cells[7]),
      );
  });
}

function checkAnalysis(content, run, shape) {
  const [{ analysis }] = run({ measures: [], details: ['analysis'] }).systems;
  assert.deepEqual(shape(analysis).sort(), linesOf(content).sort());
}

const resampling = { trials: 10_000 };

function checkIntervals(content, run) {
  for (const { measure, intervals, overall } of JSON.parse(content)) {
    const [system] = run({ measures: [measure], details: ['intervals'], resampling }).systems;
    for (const [metric, levels] of Object.entries(intervals)) {
      assertNear(system.measures[measure][metric], overall[metric], 1e-9, metric);
      for (const [level, bounds] of Object.entries(levels)) {
        bounds.forEach((bound, side) =>
          assertNear(
            system.intervals[measure][metric][level][side],
            bound,
            0.01,
            `${metric} ${level}`,
          ),
        );
      }
    }
  }
}

function checkSignificance(content, run) {
  for (const { measure, stats } of JSON.parse(content)) {
    const [{ differences }] = run({
      measures: [measure],
      details: ['significance'],
      resampling,
    }).comparisons;
    for (const [metric, { diff, p }] of Object.entries(stats)) {
      assertNear(differences[metric].diff, diff, 1e-9, metric);
      assertNear(differences[metric].permutation.oneSided, p, 0.025, `p of ${metric}`);
    }
  }
}
