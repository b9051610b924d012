import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { linkTo } from '../../../src/model/mention';
import { vocabularyOf } from '../../support/core';
import { itMatchesNeleval } from './oracle';

/** `ids` is "A", "A+B" for a composite, "NIL", or absent for no link. */
function mention(start, end, ids, fields = {}) {
  const link = ids === 'NIL' ? { kind: 'nil' } : ids && linkTo(...ids.split('+'));
  return { spans: [{ start, end }], status: 'REVIEWED', meanings: [], link, ...fields };
}

function document(mentions, fields = {}) {
  return { id: 'd', sections: [], mentions, ...fields };
}

async function score(gold, system, options = {}) {
  const report = evaluate(
    await collectCorpus('gold', [gold].flat()),
    [await collectCorpus('run', [system].flat())],
    { details: ['causes'], ...options },
  );
  const [{ measures, outcomes, cases }] = report.systems;
  return {
    measures,
    cases,
    notices: report.notices,
    messages: report.notices.map(({ message }) => message).join('\n'),
    counts: (name) => [measures[name].ptp, measures[name].fp, measures[name].fn],
    outcomes: Object.fromEntries(Object.entries(outcomes).filter(([, count]) => count > 0)),
  };
}

describe('evaluate', () => {
  itMatchesNeleval(path.join(__dirname, '../../fixtures/neleval'));

  it('matches a composite as a set, and its parts alone at document level', async () => {
    const { counts } = await score(
      document([mention(0, 5, 'A+B'), mention(6, 9, 'C+D')]),
      document([mention(0, 5, 'B+A'), mention(6, 9, 'C')]),
    );
    assert.deepEqual(counts('strong_link_match'), [1, 1, 1]);
    assert.deepEqual(counts('entity_match'), [3, 0, 1]);
  });

  it('compares both sides through the knowledge base, and shows ids as written', async () => {
    const { knowledgeBase } = await vocabularyOf('A|old1|old2||Asthma');
    const { outcomes, cases } = await score(
      document([mention(0, 5, 'old1')]),
      document([mention(0, 5, 'old2')]),
      { knowledgeBase },
    );
    assert.deepEqual(outcomes, { 'correct link': 1 });
    assert.deepEqual(cases[0].system.concepts, [{ id: 'old2', name: 'Asthma' }]);
  });

  it('takes a mention without a link for neither linked nor NIL', async () => {
    const { counts } = await score(document([mention(0, 5, 'NIL')]), document([mention(0, 5)]));
    assert.deepEqual(counts('strong_mention_match'), [1, 0, 0]);
    assert.deepEqual(counts('strong_nil_match'), [0, 0, 1]);
    assert.deepEqual(counts('strong_link_match'), [0, 0, 0]);
    assert.deepEqual(counts('strong_all_match'), [1, 0, 0]);
  });

  it('drops rejected mentions, and spans that the gold is not sure of', async () => {
    const { outcomes, messages } = await score(
      document([
        mention(0, 5, 'A', { status: 'REJECTED' }),
        mention(6, 9, 'B', { status: 'NOT_SURE' }),
      ]),
      document([mention(0, 5, 'A'), mention(6, 9, 'C')]),
    );
    assert.deepEqual(outcomes, { extra: 1 });
    assert.match(messages, /gold marks 1 span as not sure/);
  });

  it('converts offsets without a text by the text of the other side', async () => {
    const withText = document([mention(3, 6, 'A')], { text: '😀 flu' });
    const inCodePoints = document([mention(2, 5, 'A')]);
    assert.deepEqual((await score(withText, inCodePoints)).outcomes, { 'correct link': 1 });
    const { cases } = await score(inCodePoints, withText);
    assert.deepEqual(cases[0].context, { start: 3, before: '😀 ', mention: 'flu', after: '' });
  });

  it('merges repeated documents', async () => {
    const both = [mention(0, 5, 'A'), mention(6, 9, 'B')];
    const { counts, messages } = await score([document([both[0]]), document(both)], document(both));
    assert.deepEqual(counts('strong_link_match'), [2, 0, 0]);
    assert.match(messages, /gold repeats 1 document \(d\)/);
  });

  it('offers to ignore prefixes when they are all that differs', async () => {
    const sides = [document([mention(0, 5, 'CTD:D1')]), document([mention(0, 5, 'MESH:D1')])];
    const strict = await score(...sides);
    assert.deepEqual(strict.outcomes, { 'wrong-link': 1 });
    assert.deepEqual(strict.notices[0].remedy, { kind: 'ignorePrefixes' });
    const lenient = await score(...sides, { ignorePrefixes: true });
    assert.deepEqual([lenient.outcomes, lenient.notices], [{ 'correct link': 1 }, []]);
  });

  it('warns of sides that do not belong together', async () => {
    const gold = document([mention(0, 3, 'A')], { text: 'flu shot' });
    const against = async (fields) => (await score(gold, { ...gold, ...fields })).messages;
    assert.match(await against({ id: 'other' }), /shares 0 documents with the gold/);
    assert.match(await against({ mentions: [] }), /run has no mentions/);
    assert.match(await against({ mentions: [mention(0, 3, 'Q')] }), /no id in common/);
    assert.match(await against({ mentions: [mention(7, 20, 'A')] }), /ends before 1 mention/);
    assert.equal(await against({ text: 'flu\nshot\n' }), '');
  });

  describe('classes', () => {
    const disease = mention(0, 5, 'A', { className: 'Disease' });
    const gold = document([disease, mention(6, 9, 'B', { className: 'Drug' })]);

    it('offers the class that a system knows, and scores it alone', async () => {
      const { notices } = await score(gold, document([disease]));
      assert.deepEqual(notices[0].remedy, { kind: 'className', classNames: ['Disease'] });
      const { outcomes } = await score(gold, gold, { className: 'Disease' });
      assert.deepEqual(outcomes, { 'correct link': 1 });
    });

    it('keeps all of a system that names no classes', async () => {
      const narrowed = await score(gold, document([mention(0, 5, 'A')]), { className: 'Disease' });
      assert.deepEqual(narrowed.outcomes, { 'correct link': 1 });
      assert.match(narrowed.messages, /run names no classes/);
    });

    it('lists the classes when asked for another', () =>
      assert.rejects(score(gold, gold, { className: 'Gene' }), /its classes are Disease, Drug/));
  });

  it('places a mention in the file of its text, or else at its line of annotation', async () => {
    const stretches = [
      { start: 0, end: 5, position: { line: 3, column: 4 } },
      { start: 6, end: 15, position: { line: 4, column: 4 } },
    ];
    const gold = document([], { text: 'Title a\nflu now', source: { textPath: 'g', stretches } });
    const system = document([mention(8, 11, 'A', { sourceLine: 7 })], {
      source: { annotationPath: 's' },
    });
    const range = (line, column, endLine, endColumn) => [
      { start: { line, column }, end: { line: endLine, column: endColumn } },
    ];
    const placeAgainst = async (other) => (await score(other, system)).cases[0].place;
    assert.deepEqual(await placeAgainst(gold), { path: 'g', ranges: range(5, 0, 5, 3) });
    assert.deepEqual(await placeAgainst(document([])), { path: 's', ranges: range(6, 0, 7, 0) });
  });

  it('gives the same result for any order of the input', () => {
    // So few spans and ids that duplicates and conflicts are common.
    const side = fc.array(
      fc
        .tuple(fc.constantFrom('d', 'e'), fc.nat(2), fc.constantFrom('A', 'B', 'A+B', 'NIL'))
        .map(([id, start, ids]) => document([mention(start, start + 2, ids)], { id })),
    );
    const twoOrders = side.chain((items) =>
      fc.tuple(fc.constant(items), fc.shuffledSubarray(items, { minLength: items.length })),
    );
    const property = fc.asyncProperty(twoOrders, twoOrders, async (gold, system) => {
      // Of two clusters at one span, the clustering measures take the first.
      const hasTie = /two or more clusters/.test((await score(gold[0], system[0])).messages);
      const options = hasTie ? { measures: ['all-tagging'] } : {};
      const first = await score(gold[0], system[0], options);
      const second = await score(gold[1], system[1], options);
      for (const part of ['measures', 'outcomes', 'notices']) {
        assert.deepEqual(second[part], first[part]);
      }
    });
    return fc.assert(property, { seed: 1 });
  });
});
