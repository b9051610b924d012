// What the tests of KAZU and SemText share.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { referent } from '../../../src/formats/referent';
import { readAs, writeAs } from '../../support/core';

export async function readOne(format, json) {
  const { documents, problems } = await readAs(format, JSON.stringify(json));
  assert.deepEqual(problems, []);
  return documents[0];
}

export function writeOne(format, document) {
  const { content, losses } = writeAs(format, [document]);
  return { json: JSON.parse(content), losses };
}

export async function byWayOf(format, documents) {
  const result = await readAs(format, writeAs(format, documents).content);
  assert.deepEqual(result.problems, []);
  return result.documents;
}

export function mentionAt(spans, fields = {}) {
  return { spans, status: 'TO_DISAMBIGUATE', meanings: [], ...fields };
}

/** Documents as our own format has them, without what a reader kept under its namespace. */
export function comparable(documents, namespace) {
  const withoutKept = (key, value) => {
    if (key !== 'metadata') {
      return value;
    }
    const { [namespace]: _kept, ...others } = value;
    return Object.keys(others).length > 0 ? others : undefined;
  };
  const lines = writeAs(referent, documents).content.trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line, withoutKept));
}

const PIECES = ['a', 'Word', ' ', '😀', 'e\u0301', '\r', '\n', '\r\n', '\t', '"', '\u0001', '東'];
const id = fc.constantFrom('D:1', 'D:2', 'http://example.org/x y', '7');
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const metadata = maybe(fc.constant({ other: { list: [1, null] } }));

const link = fc.oneof(
  fc.record({ kind: fc.constant('concepts'), ids: fc.uniqueArray(id, { minLength: 1 }) }),
  fc.record({ kind: fc.constant('nil'), cluster: maybe(fc.constant('NIL7')) }),
);

const annotation = fc
  .record({
    decision: fc.oneof(
      fc.record({ status: fc.constantFrom('SELECTED', 'REVIEWED'), link }),
      fc.record({ status: fc.constantFrom('TO_DISAMBIGUATE', 'NOT_SURE') }),
    ),
    className: maybe(fc.constantFrom('gene', 'Two words')),
    meanings: fc.uniqueArray(
      fc.record({
        id,
        probability: fc.constantFrom(0, 1 / 3, 0.5, 12, -2),
        className: maybe(fc.constant('gene')),
      }),
      { selector: (meaning) => meaning.id },
    ),
    provenance: fc.record({
      author: maybe(fc.constant('annotator-a')),
      matcher: maybe(fc.constant('exact')),
      strategy: maybe(fc.constant('prior')),
      confidence: maybe(fc.constantFrom(0.25, 1, -3)),
    }),
    note: maybe(fc.constant('two\nlines')),
    metadata,
  })
  .map(({ decision, ...rest }) => ({ ...decision, ...rest }));

/** Any document with a text: its mentions nest, cross, have gaps, and ignore its other parts. */
export const anyDocument = fc
  .array(fc.constantFrom(...PIECES), { minLength: 4, maxLength: 16 })
  .chain((pieces) => {
    const edges = [0, ...pieces.map((_, index) => pieces.slice(0, index + 1).join('').length)];
    const spans = (count) =>
      fc
        .subarray(edges, { minLength: 2 * count, maxLength: 2 * count })
        .map((at) =>
          at.flatMap((start, index) => (index % 2 ? [] : { start, end: at[index + 1] })),
        );
    const anySpans = fc.oneof(spans(1), spans(2));
    const mention = (where) => fc.tuple(where, annotation).map(([at, rest]) => mentionAt(at, rest));
    const first = mention(fc.constant([{ start: 0, end: edges[1] }]));
    return fc.record({
      id: fc.constantFrom('d1', '../a b', '😀\n'),
      text: fc.constant(pieces.join('')),
      sections: fc
        .array(anySpans, { maxLength: 2 })
        .map((lists) => lists.flat().map((span) => ({ ...span, name: 'part' }))),
      sentences: maybe(fc.array(anySpans, { maxLength: 2 }).map((lists) => lists.flat())),
      mentions: fc
        .tuple(first, fc.array(mention(anySpans), { maxLength: 4 }))
        .map(([one, others]) => [one, ...others]),
      metadata,
    });
  });
