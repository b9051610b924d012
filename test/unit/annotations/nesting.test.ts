import assert from 'node:assert/strict';
import { Nesting } from '../../../src/annotations/nesting';

const over = (...spans) => ({ spans: spans.map(([start, end]) => ({ start, end })) });

describe('nesting', () => {
  const all = [over([0, 10]), over([0, 6]), over([0, 6]), over([7, 10]), over([8, 12])];
  const indexesOf = (mentions) => mentions.map((mention) => all.indexOf(mention));

  it('puts each mention under the nearest one around it, and not under one that it crosses', () => {
    const nesting = new Nesting(all);
    assert.deepEqual(indexesOf(nesting.outermost), [0, 4]);
    assert.deepEqual(indexesOf(nesting.within(all[0])), [1, 3]);
    assert.deepEqual(indexesOf(nesting.pathTo(all[2])), [0, 1, 2]);
  });

  it('leaves outside a mention that lies in the gap of another', () => {
    const nesting = new Nesting([over([0, 3], [8, 10]), over([4, 7])]);
    assert.equal(nesting.outermost.length, 2);
  });
});
