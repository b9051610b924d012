import assert from 'node:assert/strict';
import fc from 'fast-check';
import { marksByLine, partsOf, stack, wrapLines } from '../../../src/dashboard/lines';

const span = (start, end) => ({ start, end });
const wrap = (text, width) =>
  wrapLines(text, width, (word) => word.length).map(({ start, end }) => text.slice(start, end));

describe('laying out a document', () => {
  it('breaks between words and at line ends', () => {
    assert.deepEqual(wrap('one two three\r\n\nfour', 9), ['one two ', 'three\r\n', '\n', 'four']);
  });

  it('loses no text and cuts no character', () => {
    const text = fc.string({
      unit: fc.constantFrom('a', '😀', '😀😀😀😀😀😀😀', ' ', '\n', '\r'),
      maxLength: 60,
    });
    const property = fc.property(text, fc.integer({ min: 0, max: 30 }), (whole, width) => {
      const lines = wrap(whole, width);
      assert.equal(lines.join(''), whole);
      assert.ok(lines.every((line) => !/\p{Surrogate}/u.test(line)));
    });
    fc.assert(property, { seed: 1 });
  });

  it('continues a mark on the next line', () => {
    const lines = [span(0, 5), span(5, 10), span(10, 15)];
    assert.deepEqual(marksByLine(lines, [span(3, 10), span(20, 22)]), [
      [span(3, 5)],
      [span(5, 10)],
      [],
    ]);
  });

  it('puts nested and overlapping marks in rows of their own', () => {
    assert.deepEqual(stack([span(0, 2), span(0, 6), span(4, 8), span(6, 9)]), [
      [span(0, 6), span(6, 9)],
      [span(0, 2), span(4, 8)],
    ]);
  });
});

describe('the parts of a long text', () => {
  it('cover it, and end after a blank or a whole character', () => {
    assert.deepEqual(partsOf('short'), [{ start: 0, end: 5 }]);
    for (const unit of ['words ', '😀']) {
      const text = `a${unit.repeat(90_000 / unit.length)}`;
      const parts = partsOf(text).map(({ start, end }) => text.slice(start, end));
      assert.equal(parts.join(''), text);
      assert.deepEqual(
        parts.map((part) => part.endsWith(unit)),
        Array(4).fill(true),
      );
    }
  });
});
