import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compareMentions, linkTo } from '../../../src/model/mention';
import { AnnotatedFile } from '../../../src/annotations/annotatedFile';
import { extent } from '../../../src/text/span';

const TEXT = 'gout flu 𝛼-pox gout flu '.repeat(4);
const WORDS = [...TEXT.matchAll(/\S+/g)].map(({ index, 0: word }) => ({
  start: index,
  end: index + word.length,
}));

const mention = fc
  .tuple(
    fc.subarray(WORDS, { minLength: 1, maxLength: 2 }),
    fc.constantFrom(
      { status: 'REVIEWED', link: linkTo('X:1') },
      { status: 'REVIEWED', link: linkTo('X:2'), className: 'Disease' },
      { status: 'SELECTED', link: linkTo('X:1') },
      { status: 'SELECTED', link: linkTo('X:1'), provenance: { matcher: 'exact' } },
      { status: 'REJECTED' },
      { status: 'NOT_SURE' },
    ),
  )
  .map(([spans, reading]) => ({ spans, meanings: [], ...reading }));

function fileWith(mentions) {
  const file = new AnnotatedFile('a.txt', TEXT);
  file.apply({ removed: [], added: mentions.map((one) => file.track(one)) });
  return file;
}

describe('the stored mentions of an open text', () => {
  const step = fc.record({
    kind: fc.constantFrom('edit', 'restore', 'remove', 'bringBack'),
    at: fc.nat(100),
    length: fc.nat(5),
    text: fc.constantFrom('', ' ', 'x', ' gout '),
  });

  it('stay in text order through edits and decisions, as if they were sorted anew', () => {
    const property = fc.property(fc.array(mention), fc.array(step), (mentions, steps) => {
      const file = fileWith(mentions);
      const removed = [];
      for (const { kind, at, length, text } of steps) {
        const start = Math.min(at, file.currentText.length);
        const end = Math.min(start + length, file.currentText.length);
        if (kind === 'remove') {
          removed.push(...file.placed.slice(length, length + 1));
          file.apply({ removed, added: [] });
        } else if (kind === 'bringBack') {
          file.apply({ removed: [], added: removed.splice(0) });
        } else {
          file[kind]([{ start, end, text }]);
        }
        const sorted = file.stored.flatMap((one) => one.mention ?? []).sort(compareMentions);
        const extents = (all) => all.map(({ spans }) => extent(spans));
        assert.equal(file.placed.length, sorted.length);
        assert.deepEqual(extents(file.mentions()), extents(sorted));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
