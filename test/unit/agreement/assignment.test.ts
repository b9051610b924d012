import assert from 'node:assert/strict';
import fc from 'fast-check';
import { shareOut } from '../../../src/agreement/assignment';

const named = (prefix, count) => Array.from({ length: count }, (_, index) => prefix + index);
const spread = (counts) => Math.max(...counts) - Math.min(...counts);
const having = (plan, ...names) =>
  [...plan.values()].filter((holders) => names.every((name) => holders.includes(name))).length;
const pairsOf = (names) => names.flatMap((a, at) => names.slice(at + 1).map((b) => [a, b]));
const sharing = (annotators, overlap, more = {}) => ({
  annotators,
  overlap,
  copies: 2,
  seed: 0,
  ...more,
});

describe('sharing out texts', () => {
  it('reaches the overlap, and keeps annotators and pairs within one text of each other', () => {
    const sizes = [fc.integer({ min: 1, max: 80 }), fc.integer({ min: 2, max: 9 })] as const;
    const property = fc.property(
      ...sizes,
      fc.integer({ min: 0, max: 10 }),
      (count, size, tenths) => {
        const names = named('a', size);
        const plan = shareOut(named('t', count), new Map(), sharing(names, tenths / 10));
        const twice = [...plan.values()].filter((holders) => new Set(holders).size === 2).length;
        assert.equal(twice, Math.max(Math.sign(tenths), Math.round((tenths / 10) * count)));
        assert.equal([...plan.values()].flat().length, count + twice);
        assert.ok(spread(names.map((name) => having(plan, name))) <= 1);
        assert.ok(spread(pairsOf(names).map((pair) => having(plan, ...pair))) <= 1);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it('depends on the seed, and not on the order of texts or names', () => {
    const [texts, names] = [named('t', 20), named('a', 3)];
    const plan = shareOut(texts, new Map(), sharing(names, 0.3));
    assert.deepEqual(
      shareOut(texts.toReversed(), new Map(), sharing(names.toReversed(), 0.3)),
      plan,
    );
    assert.notDeepEqual(shareOut(texts, new Map(), sharing(names, 0.3, { seed: 1 })), plan);
  });

  it('takes nothing away, and evens out the loads with new texts', () => {
    const first = shareOut(named('t', 12), new Map(), sharing(named('a', 2), 0.5));
    const names = named('a', 3);
    const second = shareOut(named('t', 30), first, sharing(names, 0.3));
    first.forEach((holders, text) => assert.deepEqual(second.get(text), holders));
    assert.deepEqual(
      names.map((name) => having(second, name)),
      [13, 13, 13],
    );
    assert.deepEqual(shareOut(named('t', 30), second, sharing(names, 0.3)), second);
  });

  it('gives a newcomer second copies of the texts of all others', () => {
    const first = shareOut(named('t', 10), new Map(), sharing(['a', 'b'], 0));
    const second = shareOut(named('t', 10), first, sharing(['c'], 0.4));
    assert.deepEqual([having(second, 'a', 'c'), having(second, 'b', 'c')], [2, 2]);
  });

  it('gives a shared text to as many as asked', () => {
    const names = named('a', 3);
    const plan = shareOut(named('t', 10), new Map(), sharing(names, 0.4, { copies: 3 }));
    assert.equal(having(plan, ...names), 4);
    assert.deepEqual(
      names.map((name) => having(plan, name)),
      [6, 6, 6],
    );
  });
});
