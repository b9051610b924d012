import assert from 'node:assert/strict';
import { placeMentions } from '../../../src/formats/placing';
import { Input } from '../../../src/io/input';
import { listener, mark, marked } from '../../support/core';

async function place(text, written, unit = 'codePoints') {
  const { problems, report } = listener();
  const input = await Input.fromString('input', '', { report });
  const mentions = written.map(([start, end, quoted, origin], index) => {
    return { spans: [{ start, end }], quoted, origin, sourceLine: index + 1 };
  });
  const spans = placeMentions(text, mentions, { unit }, input).flatMap(({ spans }) => spans);
  const said = problems.map(({ severity, line, message }) => `${severity} ${line}: ${message}`);
  return { shown: mark(text, spans), said };
}

/** Offsets as a tool gets them that measures the text before each edge with `measure`. */
function counting(source, measure, { start = 0, end = 0 } = {}) {
  const { text, spans } = marked(source);
  const at = (offset) => measure(text.slice(0, offset));
  const written = spans.map((span) => {
    return [at(span.start) + start, at(span.end) + end, text.slice(span.start, span.end)];
  });
  return { text, written };
}

const codePoints = (text) => [...text].length;
const LF = '[Gout] 😀 é [a 😀 flu]\nthen\n[cold] [x]';
const CRLF = LF.replaceAll('\n', '\r\n');

describe('offsets that do not fit the quoted words', () => {
  const slips = [
    ['count UTF-16 units, not code points', LF, (text) => text.length],
    ['count UTF-8 bytes, not code points', LF, (text) => Buffer.byteLength(text)],
    ['count CRLF as one character', CRLF, (text) => codePoints(text.replaceAll('\r', ''))],
    ['count each line break as CRLF', LF, (text) => codePoints(text.replaceAll('\n', '\r\n'))],
    ['have ends that are one too low, as inclusive ends are', LF, codePoints, { end: -1 }],
    ['have ends that are one too high', LF, codePoints, { end: 1 }],
    ['count from 1, or count a byte-order mark', LF, codePoints, { start: 1, end: 1 }],
    ['count from 1, with inclusive ends', LF, codePoints, { start: 1 }],
    [
      'count CRLF as one character and count UTF-16 units',
      CRLF,
      (text) => text.replaceAll('\r', '').length,
    ],
  ];
  for (const [cause, source, measure, shift] of slips) {
    it(`are corrected, with one notice, where they ${cause}`, async () => {
      const { text, written } = counting(source, measure, shift);
      const { shown, said } = await place(text, written);
      assert.equal(shown, source);
      assert.match(
        said.join('\n'),
        new RegExp(`^warning \\d: the offsets ${cause}; they are corrected$`),
      );
    });
  }

  it('are corrected where they start again in each sentence', async () => {
    const { shown, said } = await place('A flu. A cold.', [
      [2, 5, 'flu', 0],
      [2, 6, 'cold', 7],
    ]);
    assert.equal(shown, 'A [flu]. A [cold].');
    assert.match(said[0], /^warning 2: the offsets start again in each sentence/);
  });

  it('are refused one by one where nothing explains them', async () => {
    const { shown, said } = await place('gout, flu and cold', [
      [0, 4, 'gout'],
      [6, 9, 'flu'],
      [13, 17, 'cold'],
      [14, 19],
      [3, 3],
    ]);
    assert.equal(shown, '[gout], [flu] and cold');
    assert.deepEqual(said, [
      'error 3: the offsets cover "col", not "cold", and no usual way of counting explains it',
      'error 4: the span from 14 to 19 ends after the text, which has 18 characters',
      'error 5: the span from 3 to 3 covers nothing',
    ]);
  });
});

describe('offsets without quoted words', () => {
  it('are corrected where only another unit puts every edge between words', async () => {
    const { shown, said } = await place('😀 gout and flu.', [
      [3, 7],
      [12, 15],
    ]);
    assert.equal(shown, '😀 [gout] and [flu].');
    assert.match(said[0], /count UTF-16 units/);
  });

  it('are left alone within a word', async () => {
    assert.deepEqual(await place('😀 antiviral', [[6, 11]]), { shown: '😀 anti[viral]', said: [] });
  });
});
