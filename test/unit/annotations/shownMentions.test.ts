import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compareMentions, isDecided, STATUSES } from '../../../src/model/mention';
import { withSuggestions } from '../../../src/model/merge';
import { mentionsOf, replaceInOrder } from '../../../src/annotations/movingMention';
import { ShownMentions } from '../../../src/annotations/shownMentions';
import { AnnotationFile } from '../../../src/annotations/annotationFile';
import {
  moveSuggestions,
  packSuggestions,
  unpackSuggestions,
} from '../../../src/annotations/suggestions';
import { atOnce } from '../../../src/util/slices';
import { StoredMention } from '../../../src/annotations/storedMention';
import { EditRun } from '../../../src/text/editRun';
import { changes, mapSpan } from '../../../src/text/edits';
import { extent, touches } from '../../../src/text/span';

const spans = fc.tuple(fc.nat(30), fc.nat(3), fc.boolean()).map(([start, more, isSplit]) => {
  const first = { start, end: start + more + 1 };
  return isSplit ? [first, { start: first.end + 3, end: first.end + 4 }] : [first];
});
const mentions = (...statuses) =>
  fc
    .array(
      fc.record({
        spans,
        status: fc.constantFrom(...statuses),
        className: fc.constantFrom('A', 'B'),
      }),
    )
    .map((all) => all.map((one) => ({ ...one, meanings: [] })).sort(compareMentions));
const suggested = (all, known) => atOnce(unpackSuggestions(packSuggestions(all), known));
const cases = fc
  .tuple(mentions(...STATUSES), mentions('SELECTED'), fc.boolean())
  .map(([stored, suggestions, nested]) => {
    const tracked = stored.map(({ spans, ...mention }) => new StoredMention({ mention }, spans));
    return {
      shown: new ShownMentions(tracked, suggested(suggestions), { nested }),
      expected: withSuggestions(stored, suggestions, { nested }),
    };
  });
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });

describe('the mentions on show, beside a plain list', () => {
  it('are the same, and so is the count of decisions', () =>
    check(cases, ({ shown, expected }) => {
      assert.deepEqual(mentionsOf(shown.all), expected);
      assert.equal(shown.decided, expected.filter(isDecided).length);
    }));

  it('are the same near a span', () =>
    check(cases, spans, ({ shown, expected }, [span]) => {
      assert.deepEqual(
        shown.near(span),
        expected.filter((one) => touches(extent(one.spans), span)),
      );
    }));

  it('have the same next open term, in both directions and round the end', () =>
    check(cases, spans, fc.constantFrom(1, -1), ({ shown, expected }, from, direction) => {
      const open = (direction === 1 ? expected : expected.toReversed()).filter(
        (one) => !isDecided(one),
      );
      const ahead = open.find(
        (one) => direction * compareMentions(one, { ...one, spans: from }) > 0,
      );
      assert.deepEqual(
        shown.next(from, direction, (one) => !one.isDecided),
        open[0] && { mention: ahead ?? open[0], isAhead: ahead !== undefined },
      );
    }));

  it('move alike through edits, and leave alone the spans that were given out', () => {
    const edit = fc
      .tuple(fc.nat(30), fc.nat(2), fc.constantFrom('', 'x', 'xyz'))
      .map(([start, more, text]) => ({ start, end: start + more, text }));
    check(mentions('SELECTED'), fc.array(edit), (all, unordered) => {
      const edits = unordered.sort((a, b) => b.start - a.start);
      const moving = suggested(all);
      const givenOut = mentionsOf(moving);
      const expected = edits.reduce(
        (left, one) =>
          left
            .filter(({ spans }) => !changes(one, extent(spans)))
            .map((mention) => ({
              ...mention,
              spans: mention.spans.map((span) => mapSpan(span, one)),
            })),
        all,
      );
      assert.deepEqual(mentionsOf(EditRun.split(edits).reduce(moveSuggestions, moving)), expected);
      assert.deepEqual(givenOut, all);
    });
  });
});

describe('the mentions on show, as they are updated', () => {
  const step = fc.record({
    kind: fc.constantFrom('store', 'unstore', 'suggest', 'unsuggest', 'type'),
    some: mentions(...STATUSES).map((all) => all.slice(-2)),
    at: fc.nat(40),
    length: fc.nat(2),
  });

  function take({ kind, some, at, length }, file, suggestions) {
    const removed = (all) => all.slice(at % all.length).slice(0, length);
    if (kind === 'store') {
      file.apply({ removed: [], added: some.map((one) => file.track(one)) });
    } else if (kind === 'unstore') {
      file.apply({ removed: removed(file.placed), added: [] });
    } else if (kind === 'suggest') {
      const found = suggested(some.map((one) => ({ ...one, status: 'SELECTED' })));
      return replaceInOrder(suggestions, [], found);
    } else if (kind === 'unsuggest') {
      return replaceInOrder(suggestions, removed(suggestions), []);
    } else {
      const edits = [{ start: at, end: at + length, text: ' ' }];
      file.edit(edits);
      return EditRun.split(edits).reduce(moveSuggestions, suggestions);
    }
    return suggestions;
  }

  it('are those that merging plain lists gives, through decisions, typing and new suggestions', () =>
    check(
      mentions('SELECTED'),
      fc.array(step, { size: 'medium' }),
      fc.boolean(),
      (first, steps, nested) => {
        const file = new AnnotationFile('a.txt', 'a b '.repeat(50));
        let suggestions = suggested(first);
        let shown;
        let sortings;
        for (const one of steps) {
          suggestions = take(one, file, suggestions);
          const { placed } = file;
          if (file.sortings === sortings) {
            shown.update(placed, suggestions);
          } else {
            shown = new ShownMentions(placed, suggestions, { nested });
            ({ sortings } = file);
          }
          const expected = withSuggestions(file.mentions(), mentionsOf(suggestions), { nested });
          const found = shown.near({ start: 0, end: Infinity });
          const inAnyOrder = (all) => all.map((mention) => JSON.stringify(mention)).sort();
          assert.deepEqual(inAnyOrder(found), inAnyOrder(expected));
          assert.deepEqual(found, found.toSorted(compareMentions));
          assert.equal(shown.decided, expected.filter(isDecided).length);
        }
      },
    ));
});

describe('suggestions that are found again', () => {
  it('are shown as they were found, whichever of the old ones are reused', () => {
    const lists = fc.tuple(mentions('SELECTED'), mentions('SELECTED'), mentions('SELECTED'));
    const property = fc.property(lists, ([kept, gone, come]) => {
      const old = suggested([...kept, ...gone].sort(compareMentions));
      const found = [...kept, ...come].sort(compareMentions);
      const shown = new ShownMentions([], old, { nested: true });
      const reused = suggested(found, old);
      shown.update([], reused);
      assert.deepEqual(mentionsOf(reused), structuredClone(found));
      assert.equal(new Set(shown.all).size, found.length);
      assert.ok(shown.all.every((one) => reused.includes(one)));
    });
    fc.assert(property, { seed: 9 });
  });

  it('keep their objects, unless their reading has changed', () => {
    const at = (start, status) => ({ spans: [{ start, end: start + 2 }], status, meanings: [] });
    const old = suggested([at(0, 'SELECTED'), at(3, 'SELECTED'), at(6, 'SELECTED')]);
    const found = [at(3, 'TO_DISAMBIGUATE'), at(6, 'SELECTED'), at(9, 'SELECTED')];
    assert.deepEqual(
      suggested(found, old).map((one) => old.indexOf(one)),
      [-1, 2, -1],
    );
  });

  it('keep their list only if none has come, gone or changed', () =>
    check(mentions('SELECTED'), (all) => {
      const old = suggested(all);
      assert.equal(suggested(all, old), old);
      assert.equal(suggested(all.slice(0, -1), old) === old, all.length === 0);
      const doubted = all.map((one) => ({ ...one, status: 'TO_DISAMBIGUATE' }));
      assert.equal(suggested(doubted, old) === old, all.length === 0);
    }));
});
