import assert from 'node:assert/strict';
import fc from 'fast-check';
import { biocJson } from '../../../src/formats/bioc/json';
import { biocXml } from '../../../src/formats/bioc/xml';
import { detectFormat } from '../../../src/formats/registry';
import { linkTo } from '../../../src/model/mention';
import { quote } from '../../../src/text/span';
import { marked, readAs, writeAs } from '../../support/core';

const PIECES = ['a', 'flu', ' ', ' ', '\n', '\r', '\r\n', '\t', '😀', 'e\u0301', '<&"', '\ufeff'];

const decisions = fc.constantFrom(
  { status: 'TO_DISAMBIGUATE' },
  { status: 'NOT_SURE', note: ' a\r\n<b> ' },
  { status: 'SELECTED', link: linkTo('A:1'), className: 'C', provenance: { confidence: 0.5 } },
  { status: 'REVIEWED', link: linkTo('1', 'http://x.org/?a&b'), provenance: { author: 'A B' } },
  { status: 'SELECTED', link: { kind: 'nil' } },
  { status: 'REVIEWED', link: { kind: 'nil', cluster: 'NIL7' } },
);

const documents = fc.array(fc.constantFrom(...PIECES), { minLength: 1 }).chain((pieces) => {
  const edge = fc.nat(pieces.length).map((count) => pieces.slice(0, count).join('').length);
  const spans = (maxLength) => fc.array(edge, { minLength: 2, maxLength }).map(toSpans);
  const first = { spans: [{ start: 0, end: pieces[0].length }], status: 'TO_DISAMBIGUATE' };
  const mention = fc.tuple(spans(4), decisions).map(([spans, rest]) => ({ spans, ...rest }));
  return fc.record({
    id: fc.constantFrom('1', 'a/b <&> "c"'),
    text: fc.constant(pieces.join('')),
    sections: spans(6).map((all) => all.map((span) => ({ ...span, name: 'part' }))),
    sentences: spans(6),
    mentions: fc.array(mention, { maxLength: 4 }).map((all) => {
      const placed = [first, ...all].filter((each) => each.spans.length > 0);
      return placed.map((each) => ({ ...each, meanings: [] }));
    }),
  });
});

function toSpans(edges) {
  const sorted = edges.toSorted((a, b) => a - b);
  const pairs = sorted.map((start, index) => ({ start, end: sorted[index + 1] }));
  return pairs.filter(({ start, end }, index) => index % 2 === 0 && start < end);
}

function essence({ id, text, sections, mentions }) {
  const described = mentions.map(({ spans, className, status, link, note, provenance }) =>
    JSON.stringify([spans, className, status, link, note, provenance]),
  );
  return { id, text, sections, mentions: described.sort() };
}

/** For each annotation, the code points that its locations cover, and the text that it quotes. */
function sliceJson(content) {
  return JSON.parse(content).documents.flatMap(({ passages }) => {
    const pieces = passages.flatMap((passage) => [passage, ...passage.sentences]);
    return slice(
      pieces,
      pieces.flatMap(({ annotations }) => annotations),
    );
  });
}

function sliceXml(content) {
  const entities = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&#13;': '\r' };
  const plain = (text) => text.replace(/&[^;]+;/g, (entity) => entities[entity]);
  return content.split('<document>').flatMap((xml) => {
    const pieces = [...xml.matchAll(/<offset>(\d+)<\/offset>\s*<text>([^<]*)/g)].map((match) => {
      return { offset: Number(match[1]), text: plain(match[2]) };
    });
    const annotations = [...xml.matchAll(/<annotation (.*?)<text>([^<]*)/gs)].map((match) => {
      const numbers = [...match[1].matchAll(/offset="(\d+)" length="(\d+)"/g)];
      const locations = numbers.map(([, offset, length]) => ({ offset: +offset, length: +length }));
      return { locations, text: plain(match[2]) };
    });
    return slice(pieces, annotations);
  });
}

function slice(pieces, annotations) {
  const points = [];
  for (const { offset, text } of pieces) {
    Array.from(text).forEach((point, index) => (points[offset + index] = point));
  }
  // Blanks between passages and sentences are not in the file.
  const visible = (text) => text.replace(/[ \n]/g, '');
  return annotations.map(({ locations, text }) => {
    const covered = locations.flatMap(({ offset, length }) =>
      points.slice(offset, offset + length),
    );
    return [visible(covered.join('')), visible(text)];
  });
}

for (const [format, sliceWritten] of [
  [biocXml, sliceXml],
  [biocJson, sliceJson],
]) {
  describe(`writing ${format.title}`, () => {
    async function roundTrip(document) {
      const { content, losses } = writeAs(format, [{ id: 'd', sections: [], ...document }]);
      const { documents, problems } = await readAs(format, content);
      assert.deepEqual(problems, []);
      return { read: documents[0], losses };
    }
    const mention = (spans, more) => ({ spans, status: 'TO_DISAMBIGUATE', meanings: [], ...more });

    it('round-trips, with offsets in code points', async () => {
      const property = fc.asyncProperty(fc.array(documents, { maxLength: 3 }), async (written) => {
        const { content, losses } = writeAs(format, written);
        assert.equal(detectFormat(content), format);
        const { documents, problems } = await readAs(format, `\ufeff${content}`);
        assert.deepEqual(problems, []);
        assert.deepEqual(documents.map(essence), written.map(essence));
        const sentencesOf = (all) => all.flatMap(({ sentences = [] }) => sentences);
        const lost = sentencesOf(written).length - sentencesOf(documents).length;
        assert.deepEqual(losses, Array(lost).fill('sentences'));
        const slices = sliceWritten(content);
        assert.equal(slices.length, written.flatMap(({ mentions }) => mentions).length);
        slices.forEach(([covered, quoted]) => assert.equal(covered, quoted));
      });
      await fc.assert(property, { seed: 8, numRuns: 200 });
    });

    it('keeps sentences that only spaces separate', async () => {
      const { text, spans: sentences } = marked('[One 😀.]  [Two.]');
      const { read, losses } = await roundTrip({ text, sentences, mentions: [] });
      assert.deepEqual([read.text, read.sentences, losses], [text, sentences, []]);
    });

    it('keeps offsets without a text, and an empty text', async () => {
      const spans = [{ start: 5, end: 9 }];
      const { read } = await roundTrip({ mentions: [mention(spans)] });
      assert.deepEqual([read.text, read.mentions[0].spans], [undefined, spans]);
      assert.equal((await roundTrip({ mentions: [] })).read.text, undefined);
      assert.equal((await roundTrip({ text: '', mentions: [] })).read.text, '');
    });

    it('moves no offset for a control character', async () => {
      const { text, spans } = marked('\0\f\ud800 [flu]');
      const { read, losses } = await roundTrip({ text, mentions: [mention(spans)] });
      assert.equal(quote(read.text, read.mentions[0].spans), 'flu');
      assert.equal(losses.length, format === biocXml ? 1 : 0);
    });

    it('counts what it cannot hold', async () => {
      const { text, spans } = marked('[flu]');
      const mentions = [
        mention(spans, { status: 'REJECTED' }),
        mention(spans, { meanings: [{ id: 'A', probability: 1 }], metadata: { other: 1 } }),
        mention(spans, { status: 'SELECTED', link: linkTo(' a') }),
      ];
      const { read, losses } = await roundTrip({ text, mentions });
      assert.equal(read.mentions.length, 2);
      assert.deepEqual(losses.sort(), [
        'exact spellings of unusual ids and NIL clusters',
        'lists of candidates',
        'metadata "other" of mentions',
        'rejected mentions',
      ]);
    });
  });
}
