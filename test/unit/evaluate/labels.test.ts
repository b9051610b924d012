// The expected counts are worked out in the comments.
import assert from 'node:assert/strict';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import type { Score } from '../../../src/evaluate/measures/score';
import { referent } from '../../support/cli';
import { jsonLines } from '../../support/summaries';
import { makeFolder } from '../../support/workspace';

/** A mention of the word at this position. */
function at(position, attributes?, className = 'Disease') {
  const spans = [{ start: 10 * position, end: 10 * position + 5 }];
  return { spans, status: 'TO_DISAMBIGUATE', className, attributes, meanings: [] };
}

async function reportOf(gold, system, options = {}) {
  const [first, second] = await Promise.all(
    [gold, system].map((mentions) => collectCorpus('run', [{ id: 'd', sections: [], mentions }])),
  );
  return evaluate(first, [second], options).systems[0];
}

const countsOf = ({ mentions, correct, values }) => ({
  total: `${correct} of ${mentions}`,
  ...Object.fromEntries(
    Object.entries<Score>(values).map(([value, { ptp, fp, fn }]) => [value, [ptp, fp, fn]]),
  ),
});

const NEGATED = { negated: 'true' };
const SCHEME = {
  classes: [],
  attributes: [{ name: 'certainty', values: ['certain', 'possible'], default: 'certain' }],
};

describe('the scores of attributes', () => {
  it('count only spans that were found, and take an absent flag for false', async () => {
    // 0 is right, 1 is overlooked, 2 is invented, and 3 is right. 4 and 5 are on one side only.
    const gold = [at(0, NEGATED), at(1, NEGATED), at(2), at(3), at(4, NEGATED)];
    const shouted = { Negated: 'TRUE' };
    const system = [at(0, shouted), at(1), at(2, NEGATED), at(3, { negated: 'false' }), at(5)];
    const { attributes, cases } = await reportOf(gold, system, { details: ['causes'] });
    assert.deepEqual(countsOf(attributes.negated), {
      total: '2 of 4',
      true: [1, 1, 1],
      false: [1, 1, 1],
    });
    assert.deepEqual(
      cases.flatMap(({ wrongAttributes = [] }) => wrongAttributes),
      [
        { name: 'negated', gold: 'true', system: 'false' },
        { name: 'negated', gold: 'false', system: 'true' },
      ],
    );
  });

  it("honour the scheme's default, and have no value without one", async () => {
    const [certain, possible] = [{ certainty: 'certain' }, { certainty: 'possible' }];
    const sides = [
      [at(0), at(1, possible), at(2)],
      [at(0, certain), at(1), at(2)],
    ] as const;
    const withScheme = await reportOf(...sides, { scheme: SCHEME });
    assert.deepEqual(countsOf(withScheme.attributes.certainty), {
      total: '2 of 3',
      certain: [2, 1, 0],
      possible: [0, 0, 1],
    });
    assert.deepEqual(countsOf((await reportOf(...sides)).attributes.certainty), {
      total: '1 of 3',
      certain: [0, 1, 0],
      possible: [0, 0, 1],
    });
  });

  it('leave out what neither the gold nor the scheme has', async () => {
    const system = [at(0, { certainty: 'possible', side: 'left' })];
    const { attributes } = await reportOf([at(0)], system, { scheme: SCHEME });
    assert.deepEqual(Object.keys(attributes), ['certainty']);
  });

  it('are absent if no span with a value was found', async () => {
    const { attributes } = await reportOf([at(0), at(1, { side: 'left' })], [at(0)]);
    assert.equal(attributes, undefined);
  });

  it('pair several mentions of one span in any order, and tell gaps apart', async () => {
    const gapped = { ...at(1), spans: [10, 13].map((start) => ({ start, end: start + 2 })) };
    const gold = [at(0, NEGATED), at(0), gapped];
    const { attributes } = await reportOf(gold, [at(0), at(0, NEGATED), at(1, NEGATED)]);
    assert.equal(countsOf(attributes.negated).total, '2 of 2');
  });
});

describe('the scores of classes', () => {
  const gold = [at(0), at(1, undefined, 'Drug'), at(2, undefined, 'Drug')];

  it('count the spans that were found', async () => {
    const { classes } = await reportOf(gold, [at(0, undefined, 'disease'), at(1)]);
    assert.deepEqual(countsOf(classes), { total: '1 of 2', Disease: [1, 1, 0], Drug: [0, 0, 1] });
  });

  it("are absent for a system without the gold's classes", async () => {
    assert.equal((await reportOf(gold, [at(0, undefined, 'X')])).classes, undefined);
  });

  it('lead the report on a gold without links, with the defaults of its project', () => {
    const text = 'Ada saw Rome and Po.';
    const mention = (start, end, name, more = {}) => ({
      spans: [[start, end]],
      class: name,
      ...more,
    });
    const done = { status: 'REVIEWED' };
    const cwd = makeFolder({
      'project/referent.json': JSON.stringify({
        scheme: { classes: ['Person', 'Place'], attributes: SCHEME.attributes },
      }),
      'project/gold.jsonl': jsonLines({
        id: 'a',
        text,
        mentions: [
          mention(0, 3, 'Person', { ...done, attributes: { certainty: 'possible' } }),
          mention(8, 12, 'Place', done),
          mention(17, 19, 'Place', done),
        ],
      }),
      'run.jsonl': jsonLines({
        id: 'a',
        text,
        mentions: [mention(0, 3, 'Person'), mention(8, 12, 'Person')],
      }),
    });
    const run = (...more) =>
      referent(['evaluate', 'project/gold.jsonl', 'run.jsonl', ...more], { cwd });
    const { stdout, stderr } = run();
    // One of the system's two mentions is right, and one of the gold's three is found.
    assert.match(stdout, /strong_typed_mention_match +0\.500 +0\.333 +0\.400/);
    assert.match(stdout, /attribute certainty.*\n +certain +0\.500 +1\.000/);
    assert.doesNotMatch(stdout + stderr, /link|nil|muc/);
    assert.match(stderr, /gives no attributes/);
    const [system] = JSON.parse(run('--json').stdout).systems;
    assert.deepEqual(
      [system.classesOnly, system.classes.accuracy, system.attributes.certainty.accuracy],
      [true, 0.5, 0.5],
    );
  });
});
