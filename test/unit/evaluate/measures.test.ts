import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { maxMatchingWeight } from '../../../src/evaluate/measures/assignment';
import { threeDecimals } from '../../../src/evaluate/nelevalOutput';
import { referent } from '../../support/cli';
import { vocabularyOf } from '../../support/core';

/** Rows of document, start, end and perhaps id, confidence and class. */
function corpus(name, rows, text = undefined) {
  const documents = rows.map(([id, start, end, concept = 'E', confidence, className]) => {
    const link = concept.startsWith('NIL')
      ? { kind: 'nil', cluster: concept }
      : { kind: 'concepts', ids: concept.split('+') };
    const mention = {
      spans: [{ start, end }],
      status: 'SELECTED',
      link,
      className,
      meanings: [],
      provenance: { confidence },
    };
    return { id, text, sections: [], mentions: [mention] };
  });
  return collectCorpus(name, documents);
}

async function run(gold, systems, { text, ...options } = {}) {
  const named = await Promise.all(systems.map((rows, index) => corpus(`run${index}`, rows)));
  return evaluate(await corpus('gold', gold, text), named, options);
}

const scoreOf = async (gold, system, measure) =>
  (await run(gold, [system], { measures: [measure] })).systems[0].measures[measure];
const warningsOf = ({ notices }) =>
  notices
    .filter(({ severity }) => severity === 'warning')
    .map(({ message }) => message)
    .join('\n');

const row = fc
  .tuple(
    fc.constantFrom('d', 'e', 'f'),
    fc.nat(5),
    fc.integer({ min: 1, max: 3 }),
    fc.constantFrom('A', 'B', 'A+B', 'NIL1', 'NIL2'),
    fc.constantFrom(0.2, 0.9),
    fc.constantFrom('X', 'Y'),
  )
  .map(([id, start, length, ...rest]) => [id, start, start + length, ...rest]);
const rows = fc.array(row, { maxLength: 14 });
const EVERY_KIND = ['all', 'blanc', 'overlap-maxsum::span', 'overlap-summax:is_linked:span+kbid'];

describe('measures', () => {
  it('credit overlap by the best mention or by all together', async () => {
    const gold = [
      ['d', 1, 11],
      ['d', 12, 13],
    ];
    const system = [
      ['d', 1, 6],
      ['d', 6, 13],
    ];
    const best = await scoreOf(gold, system, 'overlap-maxmax::span');
    const together = await scoreOf(gold, system, 'overlap-sumsum::span');
    assert.deepEqual([best.recall, together.recall], [0.75, 1]);
    assert.ok(Math.abs(best.precision - 6 / 7) + Math.abs(together.precision - 13 / 14) < 1e-12);
  });

  it('credit no character twice, and leave filtered mentions out of the denominators', async () => {
    assert.equal(
      (
        await scoreOf(
          [['d', 0, 4]],
          [
            ['d', 0, 4],
            ['d', 0, 2],
          ],
          'overlap-sumsum::span',
        )
      ).recall,
      1,
    );
    const withNil = [
      ['d', 0, 4],
      ['d', 5, 9, 'NIL'],
    ];
    assert.equal((await scoreOf(withNil, withNil, 'overlap-maxmax:is_linked:span')).fscore, 1);
  });

  it('count each mention once when two fragments lie over one gold span', async () => {
    const { rtp, fn, ptp, fp } = await scoreOf(
      [['d', 0, 10]],
      [
        ['d', 0, 4],
        ['d', 5, 10],
      ],
      'strong_mention_match',
    );
    assert.deepEqual([rtp + fn, ptp + fp], [1, 2]);
  });

  it('keep touching mentions with one id apart', async () => {
    const { rtp, fn } = await scoreOf(
      [
        ['d', 0, 4, 'NIL'],
        ['d', 4, 8, 'NIL'],
      ],
      [['d', 0, 8, 'NIL']],
      'strong_nil_match',
    );
    assert.deepEqual([rtp, fn], [0, 2]);
  });

  it('give an empty system 0 in every average, and say that it has no output', async () => {
    const report = await run(
      [
        ['d', 0, 4],
        ['e', 0, 4],
      ],
      [[]],
      { details: ['byDocument'] },
    );
    const { macro, micro } = report.systems[0].byDocument;
    assert.ok(
      [...Object.values(macro), ...Object.values(micro)].every(({ fscore }) => fscore === 0),
    );
    assert.match(warningsOf(report), /run0 has no mentions/);
  });

  it('find nothing wrong with gold against itself, however its ids are written', async () => {
    const { knowledgeBase } = await vocabularyOf('X:A||a\nX:B||b');
    const property = fc.asyncProperty(rows, async (gold) => {
      const prefixed = gold.map((cells) => cells.with(3, cells[3].replace(/[AB]/g, 'X:$&')));
      for (const rules of [{ knowledgeBase }, { ignorePrefixes: true }]) {
        const [{ measures }] = (await run(gold, [prefixed], { measures: EVERY_KIND, ...rules }))
          .systems;
        Object.entries(measures).forEach(([name, { fp, fn }]) =>
          assert.ok(Math.abs(fp) + Math.abs(fn) < 1e-9, name),
        );
      }
    });
    await fc.assert(property, { seed: 29 });
  });

  it('and all else in a report are the same to the last digit in any order of the input', async () => {
    const twoOrders = rows.chain((items) =>
      fc.tuple(fc.constant(items), fc.shuffledSubarray(items, { minLength: items.length })),
    );
    const details = [
      'byType',
      'byDocument',
      'intervals',
      'significance',
      'curve',
      'analysis',
      'causes',
      'clusters',
    ];
    const options = { measures: EVERY_KIND, details, resampling: { trials: 20 } };
    const property = fc.asyncProperty(twoOrders, twoOrders, twoOrders, async (gold, a, b) => {
      assert.deepEqual(
        await run(gold[1], [a[1], b[1]], options),
        await run(gold[0], [a[0], b[0]], options),
      );
    });
    await fc.assert(property, { seed: 25, numRuns: 60 });
  });

  it('list a class that only the system has, outside the averages', async () => {
    const { systems } = await run(
      [['d', 0, 4, 'E', 1, 'X']],
      [
        [
          ['d', 0, 4, 'E', 1, 'X'],
          ['d', 5, 9, 'E', 1, 'Y'],
        ],
      ],
      { details: ['byType'] },
    );
    const { parts, micro } = systems[0].byType;
    assert.deepEqual(
      parts.map(({ name, inGold }) => [name, inGold]),
      [
        ['X', true],
        ['Y', false],
      ],
    );
    assert.equal(micro.strong_mention_match.fp, 0);
  });

  it('are rounded as Python rounds them', () => {
    assert.deepEqual([0.0625, 0.1875, 0.6125, 2.5].map(threeDecimals), [
      '0.062',
      '0.188',
      '0.613',
      '2.500',
    ]);
  });
});

describe('the best one-to-one matching', () => {
  function byTrying([own, ...rest], taken = []) {
    if (!own) {
      return 0;
    }
    const free = own.filter(({ column }) => !taken.includes(column));
    return Math.max(
      byTrying(rest, taken),
      ...free.map(({ column, weight }) => weight + byTrying(rest, [...taken, column])),
    );
  }

  it('has the same weight as a brute-force search', () => {
    const edge = fc.record({ column: fc.nat(5), weight: fc.integer({ min: 1, max: 9 }) });
    const graph = fc.array(
      fc.uniqueArray(edge, { selector: ({ column }) => column, maxLength: 4 }),
      { maxLength: 7 },
    );
    fc.assert(
      fc.property(graph, (edges) => maxMatchingWeight(edges, 6) === byTrying(edges)),
      { seed: 3, numRuns: 1000 },
    );
  });

  it('is found among fractions whose sums tie but for rounding', () => {
    const weight = fc.integer({ min: 2, max: 7 }).map((size) => 2 / (3 * size));
    const row = fc.uniqueArray(fc.record({ column: fc.nat(4), weight }), {
      selector: ({ column }) => column,
      minLength: 2,
    });
    const isBest = (edges) => Math.abs(maxMatchingWeight(edges, 5) - byTrying(edges)) < 1e-12;
    fc.assert(fc.property(fc.array(row, { maxLength: 6 }), isBest), { seed: 3, numRuns: 300 });
  });
});

describe('statistics', () => {
  const gold = ['a', 'b', 'c', 'd'].map((id) => [id, 0, 4]);
  const testOf = async (systems, resampling = {}) =>
    (
      await run(gold, systems, {
        measures: ['strong_link_match'],
        details: ['significance'],
        resampling,
      })
    ).comparisons[0].differences.recall;

  it('find the exact p of four documents all won by one system: 1 in 16, and 2 in 16 on two sides', async () => {
    const { diff, permutation, bootstrap } = await testOf([gold, []], { trials: 20_000 });
    assert.equal(diff, 1);
    assert.ok(
      Math.abs(permutation.oneSided - 1 / 16) < 0.01 &&
        Math.abs(permutation.twoSided - 2 / 16) < 0.01,
    );
    assert.equal(bootstrap.oneSided, 1 / 20_001);
  });

  it('give p = 1 to equal systems, whatever the order of their documents', async () => {
    const { permutation, bootstrap } = await testOf([gold.slice(1), gold.slice(1).reverse()]);
    assert.deepEqual([permutation, bootstrap], Array(2).fill({ oneSided: 1, twoSided: 1 }));
  });

  it('follow the seed', async () => {
    const p = async (seed) => (await testOf([gold, gold.slice(2)], { seed })).permutation.oneSided;
    assert.equal(await p(1), await p(1));
    assert.notEqual(await p(1), await p(2));
  });

  it('trace precision and recall against the threshold', async () => {
    const system = [
      ['a', 0, 4, 'E', 0.9],
      ['b', 0, 4, 'F', 0.5],
      ['c', 0, 4, 'E', 0.5],
      ['d', 5, 9, 'E', 0.1],
    ];
    const [{ curve }] = (await run(gold, [system], { details: ['curve'] })).systems;
    assert.deepEqual(
      curve.map(({ threshold, precision, recall }) => [threshold, precision, recall]),
      [
        [0.9, 1, 0.25],
        [0.5, 2 / 3, 0.5],
        [0.1, 0.5, 0.5],
      ],
    );
  });
});

describe('a warning before the scores', () => {
  const text = 'é gout\né gout\né gout\né gout';
  const gold = [2, 9, 16, 23].map((start) => ['d', start, start + 4]);
  const slips = [
    [(start) => [start, start + 5], /exclusive ends where the format has inclusive/],
    [(start) => [start + 1, start + 5], /system counts from 1/],
    [(start, line) => [start + line + 1, start + line + 5], /UTF-8 bytes/],
    [(start, line) => [start + line, start + line + 4], /two characters for each line break/],
  ];
  for (const [shift, cause] of slips) {
    it(`names the mistake: ${cause.source}`, async () => {
      const system = gold.map(([id, start], line) => [id, ...shift(start, line)]);
      assert.match(warningsOf(await run(gold, [system], { text })), cause);
    });
  }

  it('is not given for a few wrong boundaries', async () => {
    assert.equal(warningsOf(await run(gold, [gold.with(0, ['d', 2, 7])], { text })), '');
  });

  it('tells of id namespaces that barely overlap', async () => {
    const system = gold.map((cells, index) => [
      ...cells,
      index === 0 ? 'E' : `http://www.wikidata.org/entity/Q${index}`,
    ]);
    assert.match(
      warningsOf(await run(gold, [system])),
      /namespaces that the gold \(E\) does not use/,
    );
  });
});

describe("referent evaluate, in neleval's place", () => {
  const cwd = path.join(__dirname, '../../fixtures/neleval/01-tiny');
  const print = (...flags) => referent(['evaluate', 'gold.tsv', 'system.tsv', ...flags], { cwd });
  const expected = (file) => readFileSync(path.join(cwd, file), 'utf8');

  it('prints the same bytes', () => {
    assert.equal(print('--tab').stdout, expected('evaluate.tsv'));
    assert.equal(print('--tab', '--by-type').stdout, expected('by-type.tsv'));
    assert.equal(
      `${print('--analyze').stdout.split('\n').slice(0, -1).sort().join('\n')}\n`,
      expected('analyze.tsv'),
    );
  });

  it('names the part of a measure that it does not know', () => {
    assert.match(
      print('-m', 'sets:is_lost:span').stderr,
      /"is_lost" is not a filter; use is_linked/,
    );
    assert.match(print('-m', 'muc', '--intervals').stderr, /cannot be resampled/);
  });
});
