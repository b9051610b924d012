import assert from 'node:assert/strict';
import fc from 'fast-check';
import { applyEdits, EditRun } from '../../../src/text/editRun';
import { applyEdit, mapSpan } from '../../../src/text/edits';
import { touches } from '../../../src/text/span';

const TEXT = 'abcdefghijklmnopqrstuvwxyz'.repeat(3);
const span = fc.tuple(fc.nat(70), fc.nat(6)).map(([start, more]) => ({ start, end: start + more }));
const edit = fc.tuple(span, fc.constantFrom('', '1', '234')).map(([at, text]) => ({ ...at, text }));
const run = fc
  .array(edit, { minLength: 1 })
  .map((edits) => EditRun.split(edits.sort((a, b) => b.start - a.start))[0]);
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });

describe('a run of edits, compared with applying them one by one', () => {
  it('gives the same text, also from edits in any order', () =>
    check(fc.array(edit), (edits) => {
      assert.equal(applyEdits(TEXT, edits), edits.reduce(applyEdit, TEXT));
    }));

  it('is undone by its inverse', () =>
    check(run, (one) => {
      assert.equal([...one.edits, ...one.invert(TEXT)].reduce(applyEdit, TEXT), TEXT);
    }));

  it('finds the edits that touch a span, and moves the other spans as far', () =>
    check(run, span, (one, place) => {
      const touching = one.edits.filter((other) => touches(other, place));
      assert.deepEqual(one.touching(place), touching);
      assert.equal(one.touches(place), touching.length > 0);
      if (touching.length === 0) {
        const distance = one.edits.reduce(mapSpan, place).start - place.start;
        assert.equal(one.shiftAt(place.start), distance);
      }
    }));
});
