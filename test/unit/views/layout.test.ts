import assert from 'node:assert/strict';
import fc from 'fast-check';
import { layOut, mentionsNear } from '../../../src/extension/features/highlight/layout';
import { compareMentions } from '../../../src/model/mention';

const mention = (pairs, fields) => ({
  spans: pairs.map(([start, end]) => ({ start, end })),
  status: 'REVIEWED',
  meanings: [],
  ...fields,
});

function drawn(text, ...mentions) {
  const { before, after } = layOut(mentions.sort(compareMentions));
  return [...text]
    .map((letter, at) => (before.get(at) ?? '') + letter + (after.get(at) ?? ''))
    .join('');
}

describe('laying out mentions', () => {
  it('marks only those that nest, cross, meet, have gaps or are NIL', () => {
    assert.equal(drawn('a b', mention([[0, 1]]), mention([[2, 3]])), 'a b');
    assert.equal(drawn('a b', mention([[0, 3]]), mention([[2, 3]])), '⟦a ⟨b⟩⟧');
    assert.equal(drawn('a b c', mention([[0, 3]]), mention([[2, 5]])), '⟦a ⟨b⟧ c⟩');
    assert.equal(drawn('ab', mention([[0, 1]]), mention([[1, 2]])), '⟦a⟧⟨b⟩');
    assert.equal(
      drawn(
        'a b c',
        mention([
          [0, 1],
          [4, 5],
        ]),
      ),
      '⟦a… b …c⟧',
    );
    assert.equal(drawn('a', mention([[0, 1]], { link: { kind: 'nil' } })), 'a∅');
    assert.equal(drawn('a b', mention([[0, 3]]), mention([[2, 3]], { status: 'REJECTED' })), 'a b');
  });

  it('gives shared words the line of the shorter mention', () => {
    const { lines } = layOut([mention([[0, 9]]), mention([[3, 5]])]);
    assert.deepEqual(
      lines.map(({ spans }) => spans.map(({ start, end }) => [start, end])),
      [
        [
          [0, 3],
          [5, 9],
        ],
        [[3, 5]],
      ],
    );
  });

  it('finds the same mentions near a span as a look at each', () => {
    const span = fc.tuple(fc.nat(60), fc.nat(20)).map(([start, more]) => [start, start + more + 1]);
    const property = fc.property(fc.array(span), span, (pairs, [start, end]) => {
      const all = pairs.map((pair) => mention([pair])).sort(compareMentions);
      const expected = all.filter(({ spans: [own] }) => own.start <= end && own.end >= start);
      assert.deepEqual(mentionsNear(all, { start, end }), expected);
    });
    fc.assert(property, { seed: 1 });
  });

  it('reads few of 10,000 mentions when the view moves', () => {
    const all = Array.from({ length: 10_000 }, (_, at) => mention([[100 * at, 100 * at + 5]]));
    let reads = 0;
    const watched = new Proxy(all, { get: (list, key) => (reads++, list[key]) });
    mentionsNear(watched, { start: 0, end: 1 });
    reads = 0;
    assert.equal(mentionsNear(watched, { start: 500_010, end: 501_010 }).length, 10);
    assert.ok(reads < 100, `${reads} reads`);
  });
});
