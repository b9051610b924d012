import assert from 'node:assert/strict';
import { identicalMentions } from '../../../src/link/identicalMentions';
import { mentionsIn, mergeSuggestions, withVerdict } from '../../../src/model/operations';
import { grow, shrink, tidySpans } from '../../../src/text/resize';
import { mark, marked } from '../../support/core';

const at = (start, end, fields = {}) => ({
  spans: [{ start, end }],
  status: 'TO_DISAMBIGUATE',
  meanings: [],
  ...fields,
});
const meanings = (scores) =>
  Object.entries(scores).map(([id, probability]) => ({ id, probability }));

describe('a verdict', () => {
  it('clears the link for NOT_SURE, keeps the note, and records the author', () => {
    const link = { kind: 'concepts', ids: ['a'] };
    const suggestion = at(0, 4, {
      status: 'SELECTED',
      link,
      note: 'n',
      provenance: { strategy: 's' },
    });
    const {
      status,
      link: after,
      note,
      provenance,
    } = withVerdict(suggestion, { status: 'NOT_SURE' }, 'me');
    assert.deepEqual(
      [status, after, note, provenance],
      ['NOT_SURE', undefined, 'n', { author: 'me' }],
    );
  });
});

describe("SemText's merge", () => {
  it('removes every overlapped mention whole, and keeps one that only touches', () => {
    const stored = [at(0, 5), at(6, 9), at(9, 12)];
    const { removed, added } = mergeSuggestions(stored, [at(3, 9)]);
    assert.deepEqual([removed, added.length], [stored.slice(0, 2), 1]);
  });

  it('pools the candidates on one span, the new duplicate winning, and keeps old metadata', () => {
    const old = at(0, 5, { meanings: meanings({ a: 0.5, b: 0.5 }), metadata: { x: 1 } });
    const [merged] = mergeSuggestions([old], [at(0, 5, { meanings: meanings({ a: 1 }) })]).added;
    assert.deepEqual(
      [merged.meanings, merged.metadata],
      [meanings({ a: 2 / 3, b: 1 / 3 }), { x: 1 }],
    );
  });

  it('with nested matching stores what lies within a decision, and replaces only its own span', () => {
    const stored = [at(0, 13, { status: 'REVIEWED' }), at(20, 31), at(25, 31)];
    const suggestions = [at(0, 13), at(7, 13), at(25, 31)];
    const { removed, added } = mergeSuggestions(stored, suggestions, { nested: true });
    assert.deepEqual(removed, [stored[2]]);
    assert.deepEqual(
      added.map(({ spans }) => spans),
      [suggestions[1].spans, suggestions[2].spans],
    );
  });

  it('stores what is suggested in the gap of a discontinuous decision', () => {
    const decision = { ...at(0, 4), status: 'REVIEWED' };
    decision.spans.push({ start: 15, end: 21 });
    assert.equal(mergeSuggestions([decision], [at(9, 14), at(9, 21)]).added.length, 1);
  });

  it('never overwrites a person', () => {
    const stored = [
      at(0, 5, { status: 'NOT_SURE' }),
      at(6, 9, { status: 'REJECTED' }),
      at(10, 12, { provenance: { author: 'me' } }),
    ];
    assert.deepEqual(mergeSuggestions(stored, [at(3, 4), at(6, 9), at(10, 12)]), {
      removed: [],
      added: [],
    });
  });
});

describe("SemText's delete", () => {
  it('takes what shares a character with a range, and nothing for an empty one', () => {
    const hit = (start, end) => mentionsIn([at(4, 6)], [{ start, end }]).length;
    assert.deepEqual([hit(0, 4), hit(0, 5), hit(5, 5)], [0, 1, 0]);
  });
});

describe('resizing by a word', () => {
  const cases = [
    [grow, 'left', 'a rare, [cancer]', 'a [rare, cancer]'],
    [grow, 'right', '[anemia] (mild) or', '[anemia (mild)] or'],
    [grow, 'right', '[lung] and [cancer] 😀 type', '[lung] and [cancer 😀 type]'],
    [grow, 'left', '[cancer]', undefined],
    [shrink, 'left', '[X-linked anemia]', 'X-[linked anemia]'],
    [shrink, 'right', '[lung] and [cancer]', '[lung] and cancer'],
    [shrink, 'right', '[cancer]', undefined],
  ];
  for (const [resize, side, source, expected] of cases) {
    it(`${resize.name} ${side} of ${source}`, () => {
      const { text, spans } = marked(source);
      const resized = resize(text, spans, side);
      assert.equal(resized && mark(text, resized), expected);
    });
  }

  it('trims selections, and joins those that only spaces separate', () => {
    const { text, spans } = marked('[ a][ b ]c [] [d]');
    assert.equal(mark(text, tidySpans(text, spans.reverse())), ' [a b] c  [d]');
  });
});

describe('identical mentions', () => {
  it('are open or unmarked, never decided, inside a longer term, or a symbol in another case', () => {
    const { text, spans } = marked('[ALL], [ALL], [T-cell ALL], all, ALL');
    const mentions = spans.map(({ start, end }, index) =>
      at(start, end, index === 1 ? { status: 'REJECTED' } : {}),
    );
    const found = (unmarked) =>
      mark(
        text,
        identicalMentions('ALL', { text, sections: [] }, mentions, { unmarked }).flatMap(
          (m) => m.spans,
        ),
      );
    assert.equal(found(true), '[ALL], ALL, T-cell ALL, all, [ALL]');
    assert.equal(found(false), '[ALL], ALL, T-cell ALL, all, ALL');
  });
});
