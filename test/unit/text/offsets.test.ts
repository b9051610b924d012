import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Offsets } from '../../../src/text/offsets';

describe('Offsets', () => {
  const piece = fc.string({ unit: fc.constantFrom('a', '😀', 'e\u0301', '\r\n', '\n') });

  it('counts as slicing by code point does, and converts back', () => {
    const property = fc.property(piece, piece, piece, (before, inside, after) => {
      const span = { start: before.length, end: before.length + inside.length };
      for (const unit of ['codePoints', 'portable']) {
        const count = (text) =>
          [...(unit === 'portable' ? text.replaceAll('\r', '') : text)].length;
        const offsets = new Offsets(before + inside + after, unit);
        const expected = { start: count(before), end: count(before + inside) };
        assert.deepEqual(offsets.toFile(span), expected);
        assert.deepEqual(offsets.fromFile(expected), span);
      }
    });
    fc.assert(property, { seed: 1 });
  });
});
