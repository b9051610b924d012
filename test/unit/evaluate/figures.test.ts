// The expected values are worked out in the comments and expressions.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { formatReport } from '../../../src/evaluate/table';
import { linkTo } from '../../../src/model/mention';

/** A mention of the word at this position. "A+B" is a composite link. */
function at(position, link?, { candidates = '', confidence = undefined } = {}) {
  return {
    spans: [{ start: 10 * position, end: 10 * position + 5 }],
    status: 'SELECTED',
    link: link === 'NIL' ? { kind: 'nil' } : link && linkTo(...link.split('+')),
    meanings: (candidates.match(/\S+/g) ?? []).map((id) => ({ id, probability: 0 })),
    provenance: { confidence },
  };
}

async function scored(gold, systems, options = {}) {
  const [first, ...others] = await Promise.all(
    [gold, ...systems].map((mentions, index) =>
      collectCorpus(`run${index}`, [{ id: 'd', sections: [], mentions }]),
    ),
  );
  return evaluate(first, others, options);
}

const reportOf = async (gold, system, options?) =>
  (await scored(gold, [system], options)).systems[0];

const printed = (report) => formatReport({ ...report, knowledgeBases: [] });

describe('recall at k and MRR', () => {
  const gold = [...[0, 1, 2, 3, 4, 5].map((position) => at(position, 'G')), at(6, 'NIL')];
  const system = [
    at(0, 'G', { candidates: 'G a' }),
    at(1, 'a', { candidates: 'a G' }),
    at(2, undefined, { candidates: 'a b c G' }),
    at(3, 'a', { candidates: 'a b c d e f g h i j G' }),
    at(4, 'a', { candidates: 'a b' }),
    at(6, 'a', { candidates: 'a b' }),
    at(7, 'G', { candidates: 'G' }),
  ];

  it('count the gold links whose span was found', async () => {
    const { candidates, cases } = await reportOf(gold, system, { details: ['causes'] });
    assert.deepEqual(candidates, {
      recallAt: { 1: 1 / 5, 3: 2 / 5, 5: 3 / 5, 10: 3 / 5 },
      mrr: (1 + 1 / 2 + 1 / 4 + 1 / 11) / 5,
      links: 5,
      isRanked: true,
    });
    assert.deepEqual(
      cases.map(({ rank }) => rank),
      [1, 2, 4, 11, null, undefined, undefined, undefined],
    );
  });

  const ranks = {
    'a link without candidates': ['G', [at(0, 'G')], 1],
    'a link that its candidates leave out': ['G', [at(0, 'a', { candidates: 'b G' })], 3],
    'a link that is not the first candidate': ['G', [at(0, 'G', { candidates: 'a G' })], 2],
    'a repeated candidate': ['G', [at(0, 'a', { candidates: 'a a G' })], 2],
    'a prefix that only candidates have': ['D1', [at(0, 'NIL', { candidates: 'X:D2 X:D1' })], 2],
    'another prefix': ['X:1', [at(0, 'X:2', { candidates: 'X:2 Y:1' })], Infinity],
    'an equal composite': ['A+B', [at(0, 'B+A', { candidates: 'A B' })], 1],
    'the parts of a composite': ['A+B', [at(0, 'A', { candidates: 'A c B' })], 3],
    'a composite with too many parts': ['A', [at(0, 'A+B')], Infinity],
    'a row for each candidate': [
      'G',
      [at(0, 'G', { confidence: 0.2 }), at(0, 'z', { confidence: 0.7 })],
      2,
    ],
  };
  for (const [name, [link, mentions, rank]] of Object.entries(ranks)) {
    it(`rank ${name}`, async () => {
      const { candidates } = await reportOf([at(0, link), at(0, link)], mentions);
      assert.deepEqual([candidates.mrr, candidates.links], [1 / Number(rank), 1]);
    });
  }

  it('are 0 with nothing to count, and printed only for a system that ranks', async () => {
    assert.equal((await reportOf(gold, [at(9, 'G')])).candidates.mrr, 0);
    assert.doesNotMatch(printed(await scored(gold, [[at(0, 'G')]])), /MRR/);
    assert.match(printed(await scored(gold, [system])), /5 gold links.* 0\.200 +0\.400 +0\.600/);
  });

  it('stand in one table with a row for each system', async () => {
    const [, table] = printed(await scored(gold, [system, [at(0, 'G')]])).split('All systems:');
    // run1 has 6 links and 7 spans, of which 1 and 6 are right. Its concepts are G and a.
    assert.deepEqual(
      table
        .trim()
        .split(/\s*\n\s*/)
        .map((line) => line.split(/ {2,}/).join()),
      [
        'system,link P,link R,link F1,mention F1,document F1,R@1,R@3,R@5,R@10,MRR',
        'run1,0.167,0.167,0.167,0.857,0.667,0.200,0.400,0.600,0.600,0.368',
        'run2,1.000,0.167,0.286,0.250,1.000,1.000,1.000,1.000,1.000,1.000',
      ],
    );
  });
});

describe('a confidence threshold', () => {
  const gold = [0, 1, 2].map((position) => at(position, 'G'));
  const withLinks = (right, wrong) => [
    at(0, right, { confidence: 0.9 }),
    at(1, right, { confidence: 0.6 }),
    at(5, wrong, { confidence: 0.3 }),
    at(6, wrong, { confidence: -2 }),
  ];
  const system = withLinks('G', 'x');

  it('is best where F1 is highest', async () => {
    // F1 is 2/4 from 0.9, 4/5 from 0.6, 4/6 from 0.3 and 4/7 for all.
    const report = await scored(gold, [system], { details: ['curve'] });
    const { measure, threshold, fscore } = report.systems[0].bestThreshold;
    assert.deepEqual([measure, threshold, fscore], ['strong_link_match', 0.6, 0.8]);
    assert.match(printed(report), /\n +0\.6 .* best\n[^]*--min-confidence 0\.6\n/);
  });

  it('is rounded down no further than the next score allows', async () => {
    const scores = [0.99987654, 0.99981, 2 / 3, 0.57, -1.23456];
    const mentions = scores.map((confidence, position) => at(position, 'G', { confidence }));
    const { curve } = await reportOf(gold, mentions, { details: ['curve'] });
    assert.deepEqual(
      curve.map(({ rounded }) => rounded),
      [0.99987, 0.999, 0.666, 0.57, -1.235],
    );
  });

  it('is found by spans for a system without links', async () => {
    const { bestThreshold } = await reportOf(gold, withLinks(undefined, undefined), {
      details: ['curve'],
    });
    assert.deepEqual([bestThreshold.measure, bestThreshold.fscore], ['strong_mention_match', 0.8]);
  });

  it('gives the scores that the curve promises, and leaves the curve whole', async () => {
    const confidence = fc.constantFrom(-1.23456, 0.57, 2 / 3, 0.99981, 0.99987);
    const mention = fc
      .tuple(fc.nat(4), fc.constantFrom('G', 'x'), fc.option(confidence, { nil: undefined }))
      .map(([position, link, confidence]) => at(position, link, { confidence }));
    const holds = async (mentions) => {
      const { curve } = await reportOf(gold, mentions, { details: ['curve'] });
      for (const { threshold, rounded, ...score } of curve) {
        assert.ok(rounded <= threshold);
        const cut = await reportOf(gold, mentions, {
          minConfidence: rounded,
          details: ['curve'],
        });
        assert.deepEqual([cut.measures.strong_link_match, cut.curve], [score, curve]);
      }
    };
    await fc.assert(fc.asyncProperty(fc.array(mention), holds), { seed: 1, numRuns: 25 });
  });

  const notices = [
    [system, 0.6, 'info', /2 mentions with a confidence under 0\.6/],
    [system, 60, 'warning', /reaches 60; the highest is 0\.9/],
    [gold, 0.5, 'warning', /gives no confidences/],
  ] as const;
  for (const [mentions, minConfidence, severity, message] of notices) {
    it(`says what ${minConfidence} left out`, async () => {
      const report = await scored(gold, [mentions], { minConfidence });
      assert.equal(report.notices.find((one) => message.test(one.message))?.severity, severity);
    });
  }
});
