import assert from 'node:assert/strict';
import fc from 'fast-check';
import { casesBehind, whatIsBehind } from '../../../src/dashboard/behindScores';
import { confusionOf } from '../../../src/dashboard/confusion';
import { gainOf, topGains } from '../../../src/dashboard/gains';
import { formatChange, shortNames } from '../../../src/dashboard/wording';
import { GOLD, reportOf, SYSTEM, wordsAt } from './support';

const near = (actual, expected) =>
  assert.ok(Math.abs(actual - expected) < 1e-12, `${actual} is not ${expected}`);

describe('findings', () => {
  it('gives the gain of each kind of error', async () => {
    const { cases, measures } = await reportOf(GOLD, SYSTEM);
    const gain = (words) =>
      gainOf(
        cases.filter(({ context }) => context.mention === words),
        measures.strong_link_match,
      );
    near(gain('gout'), 0);
    near(gain('cold'), 4 / 10 - 2 / 10);
    near(gain('flu'), 4 / 11 - 2 / 10);
    near(gain('pain'), 2 / 9 - 2 / 10);
    near(gain('bad cough'), 4 / 10 - 2 / 10);
  });

  it('predicts the score of a system whose errors were really fixed', async () => {
    const answer = fc.constantFrom('w', '[w|A]', '[w|B]', '[w|NIL]');
    const spans = fc.array(fc.record({ gold: answer, system: answer, mend: fc.boolean() }), {
      minLength: 1,
    });
    const property = fc.asyncProperty(spans, async (all) => {
      const textOf = (pick) => all.map(pick).join(' ');
      const gold = textOf((span) => span.gold);
      const before = await reportOf(
        gold,
        textOf((span) => span.system),
      );
      const after = await reportOf(
        gold,
        textOf((span) => (span.mend ? span.gold : span.system)),
      );
      const mended = before.cases.filter(({ context }) => all[context.start / 2].mend);
      const links = before.measures.strong_link_match;
      near(links.fscore + gainOf(mended, links), after.measures.strong_link_match.fscore);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('ranks by gain, and lists the same errors only once', async () => {
    const { cases, measures } = await reportOf(GOLD, SYSTEM);
    const findings = topGains(cases, [...cases.keys()], measures.strong_link_match);
    assert.deepEqual(wordsAt(cases, findings[0].indexes), ['cold', 'Cold']);
    near(findings[0].gain, 6 / 10 - 2 / 10);
    assert.equal(new Set(findings.map(({ indexes }) => indexes.join())).size, findings.length);
  });

  it('finds the errors behind each ratio', async () => {
    const { cases } = await reportOf(GOLD, SYSTEM);
    const behind = (measure, ratio) => wordsAt(cases, casesBehind(cases, measure, ratio));
    assert.deepEqual(behind('strong_link_match', 'precision'), [
      'cold',
      'Cold',
      'pain',
      'bad cough',
    ]);
    assert.deepEqual(behind('strong_link_match', 'recall'), ['cold', 'Cold', 'flu', 'bad cough']);
    assert.deepEqual(behind('strong_mention_match', 'fscore'), ['flu', 'pain', 'bad cough']);
    assert.deepEqual(behind('entity_match', 'recall'), ['cold', 'Cold', 'flu']);
  });

  it('finds as many cases behind each measure of spans as it counts errors', async () => {
    const answer = fc.constantFrom('w', '[w|A|X]', '[w|A|Y]', '[w|B|X]', '[w|NIL|X]', '[w|NIL]');
    const counts = async (spans) => {
      const sides = [0, 1].map((side) => spans.map((answers) => answers[side]).join(' '));
      const { cases, measures } = await reportOf(...sides);
      for (const measure of Object.keys(measures).filter((name) => name.startsWith('strong'))) {
        assert.equal(whatIsBehind(measure), 'cases');
        assert.equal(casesBehind(cases, measure, 'precision').length, measures[measure].fp);
        assert.equal(casesBehind(cases, measure, 'recall').length, measures[measure].fn);
      }
    };
    const spans = fc.array(fc.tuple(answer, answer), { minLength: 1 });
    await fc.assert(fc.asyncProperty(spans, counts), { seed: 1, numRuns: 50 });
    const others = ['muc', 'overlap-maxmax::span', 'sets::type'];
    assert.deepEqual(others.map(whatIsBehind), ['clusters', undefined, undefined]);
  });

  it('tells a mention without a class from no mention', async () => {
    const { cases } = await reportOf(GOLD, SYSTEM);
    const matrix = confusionOf(cases, [...cases.keys()]);
    const cell = (gold, system) => wordsAt(cases, matrix.get(gold).get(system));
    assert.deepEqual(
      [cell('X', 'Y'), cell('Y', null), cell(null, 'X'), cell('', '')],
      [['Cold'], ['flu'], ['pain'], ['ache']],
    );
  });

  it('never rounds a real change to zero', () => {
    assert.deepEqual([0.0123, -0.00024, 0].map(formatChange), ['+0.012', '−0.0002', '+0.000']);
  });

  it('shortens names only while they stay distinct', () => {
    assert.deepEqual(shortNames(['a.test.tsv', 'b.1.test.tsv']), ['a', 'b.1']);
    assert.deepEqual(shortNames(['a.tsv']), ['a.tsv']);
  });
});
