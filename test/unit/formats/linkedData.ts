// Documents for the round trips of the two linked-data formats.
import fc from 'fast-check';
import { compareMentions, linkTo } from '../../../src/model/mention';

const units = ['a', 'B', ' ', '😀', 'e\u0301', '\r', '\n', '\r\n', '\t', '"', '\\', '\0', '\u2028'];
const piece = fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 5 });

const name = fc.oneof(
  piece,
  fc.constantFrom(
    ...['D1', 'MESH:D1', '100%', '%41', '..', 'a.txt', 'a> . <b', 'NIL', 'x_offset_0_1'],
    ...['http://example.org/Zürich_(city)', 'http://example.org/a#b', 'http://example.org/a b'],
    ...['urn:referent:concept:x', 'http://aksw.org/notInWiki/x'],
  ),
);

const link = fc.oneof(
  fc.constant(undefined),
  fc.constant({ kind: 'nil' }),
  name.map((cluster) => ({ kind: 'nil', cluster })),
  fc.uniqueArray(name, { minLength: 1, maxLength: 2 }).map((ids) => linkTo(...ids)),
);

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const claims = fc.record({ link, className: maybe(name), note: maybe(piece) });

/** Mentions start at any piece, the first at offset 0. They nest, and may share a span. */
const document = fc
  .tuple(name, fc.array(piece, { minLength: 1, maxLength: 5 }), fc.array(claims, { maxLength: 7 }))
  .map(([id, pieces, all]) => {
    const edge = (index) => pieces.slice(0, index).join('').length;
    const mentions = all.map((each, index) => {
      const first = index % pieces.length;
      const spans = [{ start: edge(first), end: edge(first + 1 + (index % 2)) }];
      return { ...each, spans, status: each.link ? 'SELECTED' : 'TO_DISAMBIGUATE', meanings: [] };
    });
    return { id, text: pieces.join(''), sections: [], mentions: mentions.sort(compareMentions) };
  });

export const corpora = fc.uniqueArray(document, { selector: ({ id }) => id, maxLength: 3 });

/** Without origins and keys that are undefined. */
export function comparable(value) {
  const isOrigin = (key) => key === 'source' || key === 'sourceLine';
  return JSON.parse(JSON.stringify(value, (key, each) => (isOrigin(key) ? undefined : each)));
}

export function sliceCodePoints(text, start, end) {
  return Array.from(text).slice(start, end).join('');
}

export function messagesOf(problems) {
  return problems.map(({ severity, line, message }) => `${severity} ${line}: ${message}`);
}
