import assert from 'node:assert/strict';
import fc from 'fast-check';
import { EditRun } from '../../../src/text/editRun';
import { applyEdit, mapSpan } from '../../../src/text/edits';
import { applyEdits, MANY_EDITS, PiecedText } from '../../../src/text/piecedText';
import { touches } from '../../../src/text/span';

const TEXT = 'abcdefghijklmnopqrstuvwxyz'.repeat(3);
const span = fc.tuple(fc.nat(70), fc.nat(6)).map(([start, more]) => ({ start, end: start + more }));
const edit = fc.tuple(span, fc.constantFrom('', '1', '234')).map(([at, text]) => ({ ...at, text }));
const run = fc
  .array(edit, { minLength: 1 })
  .map((edits) => EditRun.split(edits.sort((a, b) => b.start - a.start))[0]);
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });

describe('a run of edits, beside its edits one by one', () => {
  it('gives the same text, also from edits in any order', () =>
    check(fc.array(edit), (edits) => {
      assert.equal(applyEdits(TEXT, edits), edits.reduce(applyEdit, TEXT));
    }));

  it('gives the same text from a run so long that it is made in one copy', () => {
    const text = TEXT.repeat(10);
    const change = fc.tuple(fc.nat(2), fc.constantFrom('', '1', '234'));
    const changes = fc.array(change, { minLength: MANY_EDITS + 1, maxLength: 2 * MANY_EDITS });
    check(changes, fc.array(edit), (all, later) => {
      const long = all.map(([cut, text], at) => ({ start: 3 * at, end: 3 * at + cut, text }));
      const edits = [...long.reverse(), ...later];
      assert.equal(applyEdits(text, edits), edits.reduce(applyEdit, text));
    });
  });

  it('reads the same part of the way through', () =>
    check(fc.array(edit), span, (edits, { start, end }) => {
      const edited = new PiecedText(TEXT);
      let plain = TEXT;
      for (const one of edits) {
        edited.apply(one);
        plain = applyEdit(plain, one);
        assert.equal(edited.slice(start, end), plain.slice(start, end));
      }
    }));

  it('gives the same text after more edits than it keeps apart', () => {
    const edited = new PiecedText('<>');
    for (let count = 0; count < 600; count++) {
      edited.apply({ start: count + 1, end: count + 1, text: 'x' });
      assert.equal(edited.whole, `<${'x'.repeat(count + 1)}>`);
    }
  });

  it('is taken back by its inverse', () =>
    check(run, (one) => {
      assert.equal([...one.edits, ...one.invert(TEXT)].reduce(applyEdit, TEXT), TEXT);
    }));

  it('finds the edits that touch a span, and moves the other spans as far', () =>
    check(run, span, (one, place) => {
      const touching = one.edits.filter((other) => touches(other, place));
      assert.deepEqual(one.touching(place), touching);
      assert.equal(one.touches(place), touching.length > 0);
      const gap = one.gapAt(place.start);
      assert.equal(gap.after < place.start && place.end < gap.before, touching.length === 0);
      if (touching.length === 0) {
        const distance = one.edits.reduce(mapSpan, place).start - place.start;
        assert.deepEqual([one.shiftAt(place.start), gap.shift], [distance, distance]);
      }
    }));
});
