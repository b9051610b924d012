import assert from 'node:assert/strict';
import fc from 'fast-check';
import { AnnotatedFile } from '../../../src/annotations/annotatedFile';
import { EditJournal } from '../../../src/annotations/editJournal';
import { applyEdits, EditRun } from '../../../src/text/editRun';
import { linking } from '../../support/memoryStore';

const TEXT = 'gout and flu and pox';

/** Records each edit as a step that has touched no mention. */
function journalOf(text, edits) {
  const journal = new EditJournal();
  for (const edit of edits) {
    const inverse = EditRun.split([edit])[0].invert(text);
    journal.record({ inverse, lengthBefore: text.length, before: new Map() });
    text = applyEdits(text, [edit]);
  }
  return { journal, text };
}

describe('going back to an earlier text', () => {
  function decidedAfterTypo() {
    const file = new AnnotatedFile('a.txt', TEXT);
    file.edit([{ start: 10, end: 10, text: 'x' }]);
    file.edit([{ start: 0, end: 0, text: 'No ' }]);
    file.edit([{ start: 13, end: 14, text: '' }]);
    file.apply(linking(file, 'flu', 'F'));
    return file;
  }

  it('keeps a decision on words that had a typo before it was made', () => {
    const file = decidedAfterTypo();
    file.replaceText(TEXT);
    assert.deepEqual(file.stored[0].spans, [{ start: 9, end: 12 }]);
  });

  it('finds that decision again when the typo is undone key by key', () => {
    const file = decidedAfterTypo();
    ['No gout and fxlu and pox', 'gout and fxlu and pox', TEXT].forEach((text) =>
      file.replaceText(text),
    );
    assert.deepEqual(file.stored[0].spans, [{ start: 9, end: 12 }]);
  });

  it('takes one step for thousands of keys in one place', () => {
    const keys = Array.from({ length: 3000 }, (_, at) => ({
      start: 5 + at,
      end: 5 + at,
      text: 'x',
    }));
    const { journal, text } = journalOf(TEXT, keys);
    assert.deepEqual(
      journal.takeBack(text, TEXT).map(({ inverse }) => inverse),
      [[{ start: 5, end: 3005, text: '' }]],
    );
  });

  it('gives steps that lead to the earlier text, after any edits', () => {
    const edit = fc
      .tuple(fc.nat(6), fc.nat(2), fc.constantFrom('', 'x', 'yz'))
      .map(([start, more, text]) => ({ start, end: start + more, text }));
    const property = fc.property(fc.array(edit, { maxLength: 12 }), fc.nat(12), (edits, kept) => {
      const first = TEXT.repeat(2);
      const earlier = applyEdits(first, edits.slice(0, kept));
      const { journal, text } = journalOf(first, edits);
      const back = journal.takeBack(text, earlier).flatMap(({ inverse }) => inverse);
      assert.equal(applyEdits(text, back), earlier);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
