import assert from 'node:assert/strict';
import fc from 'fast-check';
import { AnnotatedFile } from '../../../src/annotations/annotatedFile';
import { nextMention } from '../../../src/annotations/nextMention';
import { compareMentions, isDecided, STATUSES } from '../../../src/model/mention';
import { withSuggestions } from '../../../src/model/withSuggestions';
import { changes, mapSpan } from '../../../src/text/edits';
import { extent, touches, shareWords } from '../../../src/text/span';

const spans = fc.tuple(fc.nat(30), fc.nat(3), fc.boolean()).map(([start, more, isSplit]) => {
  const first = { start, end: start + more + 1 };
  return isSplit ? [first, { start: first.end + 3, end: first.end + 4 }] : [first];
});
const mentions = (...statuses) =>
  fc
    .array(fc.tuple(spans, fc.constantFrom(...statuses)))
    .map((all) =>
      all.map(([spans, status]) => ({ spans, status, meanings: [] })).sort(compareMentions),
    );
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 100 });
const charactersOf = (all) =>
  all.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, at) => start + at));

describe('the mentions that are shown', () => {
  it('are the stored ones, and the suggestions that none of those hides', () =>
    check(
      mentions(...STATUSES),
      mentions('SELECTED'),
      fc.boolean(),
      (stored, suggested, nested) => {
        const hides = (one, suggestion) =>
          nested || one.status === 'REJECTED'
            ? JSON.stringify(one.spans) === JSON.stringify(suggestion.spans)
            : charactersOf(one.spans).some((at) =>
                charactersOf([extent(suggestion.spans)]).includes(at),
              ) && !shareWords(one.spans, suggestion.spans);
        const visible = suggested.filter(
          (suggestion) => !stored.some((one) => hides(one, suggestion)),
        );
        assert.deepEqual(
          withSuggestions(stored.toReversed(), suggested, { nested }),
          [...stored.toReversed(), ...visible].sort(compareMentions),
        );
      },
    ));

  it('have a next open term in both directions, also around the end', () =>
    check(mentions(...STATUSES), spans, fc.constantFrom(1, -1), (all, from, direction) => {
      const open = (direction === 1 ? all : all.toReversed()).filter((one) => !isDecided(one));
      const ahead = open.find((one) => direction * compareMentions(one, { spans: from }) > 0);
      assert.deepEqual(
        nextMention(all, from, direction, (one) => !isDecided(one)),
        open[0] && { mention: ahead ?? open[0], isAhead: ahead !== undefined },
      );
    }));

  it('move with edits, lose the suggestions whose words change, and leave earlier lists alone', () => {
    const edit = fc
      .tuple(fc.nat(30), fc.nat(2), fc.constantFrom('', 'x', 'xyz'))
      .map(([start, more, text]) => ({ start, end: start + more, text }));
    check(mentions('SELECTED'), fc.array(edit), (all, unordered) => {
      const edits = unordered.sort((a, b) => b.start - a.start);
      const file = new AnnotatedFile('a.txt', 'a '.repeat(50));
      file.suggest({ version: 0, mentions: structuredClone(all) });
      const earlier = file.shown;
      file.edit(edits);
      const follow = (left, one) =>
        left
          .filter(({ spans }) => !changes(one, extent(spans)))
          .map((mention) => ({
            ...mention,
            spans: mention.spans.map((span) => mapSpan(span, one)),
          }));
      assert.deepEqual(file.shown, edits.reduce(follow, all).sort(compareMentions));
      assert.deepEqual(earlier, all);
    });
  });

  it('are the same when updated by range as when built anew', () => {
    const step = fc.record({
      kind: fc.constantFrom('store', 'remove', 'suggestNear', 'suggestAll', 'focus', 'type'),
      some: mentions(...STATUSES).map((all) => all.slice(-3)),
      at: fc.nat(40),
    });
    const take = (file, { kind, some, at }, nested) => {
      const answer = {
        version: file.version,
        nested,
        mentions: some.map((one) => ({ ...one, status: 'SELECTED' })),
      };
      const near = { start: at, end: at + 8 };
      const found = answer.mentions.filter(({ spans }) => touches(extent(spans), near));
      const actions = {
        store: () => file.apply({ removed: [], added: some.map((one) => file.track(one)) }),
        remove: () => file.apply({ removed: file.placed.slice(at % 3, 3), added: [] }),
        suggestNear: () => file.suggest({ ...answer, near, mentions: found }),
        suggestAll: () => file.suggest({ ...answer, keepsFocus: true }),
        focus: () => file.focusOn(file.shown.at(at % 4)?.spans),
        type: () => file.edit([{ start: at, end: at + 1, text: '  ' }]),
      };
      actions[kind]();
    };
    const inAnyOrder = (all) => all.map((mention) => JSON.stringify(mention)).sort();
    check(fc.array(step, { size: 'medium' }), fc.boolean(), (steps, nested) => {
      const file = new AnnotatedFile('a.txt', 'a b '.repeat(50));
      for (const one of steps) {
        take(file, one, nested);
        const updated = file.shown;
        file.notePlacesChanged();
        assert.deepEqual(inAnyOrder(updated), inAnyOrder(file.shown));
        assert.deepEqual(updated, updated.toSorted(compareMentions));
      }
    });
  });

  it('ignore an answer for an older version of the text', () => {
    const file = new AnnotatedFile('a.txt', 'gout');
    file.edit([{ start: 0, end: 0, text: 'No ' }]);
    file.suggest({ version: 0, mentions: [{ spans: [{ start: 0, end: 4 }], status: 'SELECTED' }] });
    assert.deepEqual([file.shown, file.hasLinked], [[], false]);
  });
});
