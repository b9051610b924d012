import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { webAnnotation } from '../../../src/formats/webAnnotation';
import { linkTo } from '../../../src/model/mention';
import { Input } from '../../../src/io/input';
import { collect, listener, mark, readAs, writeAs } from '../../support/core';
import { makeFolder } from '../../support/workspace';
import { comparable, corpora, messagesOf, sliceCodePoints } from './linkedData';

const TEXT = '😀 Paris, or Paris\nin Texas';
const SOURCE = { id: 'http://d/1', value: TEXT };

const position = (start, end) => ({ type: 'TextPositionSelector', start, end });
const quote = (exact, more = {}) => ({ type: 'TextQuoteSelector', exact, ...more });
const tag = (value) => ({ type: 'TextualBody', purpose: 'tagging', value });

function on(selector, more = {}, source = SOURCE) {
  return { type: 'Annotation', target: { source, selector }, ...more };
}

async function read(value) {
  const { documents, problems } = await readAs(webAnnotation, JSON.stringify(value, null, 1));
  const mentions = documents.flatMap((document) => document.mentions);
  const shown = mark(
    TEXT,
    mentions.flatMap(({ spans }) => spans),
  );
  return { documents, mentions, shown, problems: problems.map(({ message }) => message) };
}

async function readInFolder(folder) {
  const { problems, report } = listener();
  const input = await Input.fromFile(path.join(folder, 'in', 'notes.json'), { report });
  return { documents: await collect(webAnnotation.read(input)), problems };
}

describe('Web Annotation', () => {
  const first = '😀 [Paris], or Paris\nin Texas';
  const second = '😀 Paris, or [Paris]\nin Texas';
  const css = { type: 'CssSelector', value: 'p' };

  for (const [name, selector, expected, notice] of [
    ['code points', position(2, 7), first],
    ['a fragment', { type: 'FragmentSelector', value: 'char=12,17' }, second],
    ['a quote in context', quote('Paris', { suffix: ' in' }), second],
    ['a quote within offsets', { ...position(9, 20), refinedBy: quote('Paris') }, second],
    ['offsets within offsets', { ...position(9, 20), refinedBy: position(3, 8) }, second],
    ['offsets within a quote', { ...quote('😀 Paris'), refinedBy: position(2, 7) }, first],
    ['a quote within an element', { ...css, refinedBy: quote('Paris', { prefix: 'or' }) }, second],
    ['UTF-16 offsets', [css, position(3, 8), quote('Paris')], first, /count UTF-16 units/],
    [
      'stale offsets',
      [position(50, 55), quote('Paris', { prefix: 'or ' })],
      second,
      /quotes are used/,
    ],
    ['no ambiguous quote', quote('Paris'), TEXT, /stands in 2 places/],
    ['no absent quote', quote('Rome'), TEXT, /"Rome" is not in the text/],
    [
      'no offsets within an element',
      { ...css, refinedBy: position(2, 7) },
      TEXT,
      /count from there/,
    ],
    ['no bad offset', position(-1, 7), TEXT, /whole number, not "-1"/],
    ['no shape', { type: 'SvgSelector' }, TEXT, /SvgSelector does not pick/],
  ]) {
    it(`follows ${name}`, async () => {
      const { shown, problems } = await read(on(selector));
      assert.equal(shown, expected);
      assert.match(problems.join(), notice ?? /^$/);
    });
  }

  it('reads lists, pages and collections, and skips only a bad item', async () => {
    const items = [on(position(2, 7)), null, { type: 'Annotation' }, on(position(12, 17))];
    const page = { type: 'AnnotationPage', items };
    for (const value of [items, page, { type: 'AnnotationCollection', first: page }]) {
      const { mentions, problems } = await read(value);
      assert.deepEqual([mentions.length, problems.length], [2, 2]);
      assert.ok(webAnnotation.detect(JSON.stringify(value)));
    }
    const { problems } = await readAs(webAnnotation, '{\n"items": [7],\n"next": "http://d/2"\n}');
    assert.deepEqual(messagesOf(problems), [
      'error 2: an annotation must be an object in { }',
      'warning 3: pages and annotations that are only named here are not fetched',
    ]);
  });

  it('makes a mention of each target, and one of a composite', async () => {
    const items = [on(position(2, 7)).target, on(position(21, 26)).target];
    assert.equal((await read({ target: items })).mentions.length, 2);
    const { mentions } = await read({ target: { type: 'Composite', items } });
    assert.deepEqual(
      mentions.map(({ spans }) => spans.length),
      [2],
    );
  });

  it('keeps two texts of one name apart', async () => {
    const sources = [SOURCE, { ...SOURCE, value: 'In Rome' }, SOURCE.id];
    const { documents } = await read(sources.map((source) => on(position(0, 7), {}, source)));
    assert.deepEqual(
      documents.map(({ text, mentions }) => [text, mentions.length]),
      [
        [TEXT, 1],
        ['In Rome', 2],
      ],
    );
  });

  it('reads bodies by their purpose, or else by the motivation', async () => {
    const choice = { type: 'Choice', items: ['http://kb/a', 'http://kb/b'] };
    const { mentions, problems } = await read(
      [
        { motivation: 'identifying', body: [choice, { value: 'A city' }] },
        { motivation: 'oa:tagging', body: ['http://kb/a', { value: 'LOC' }] },
        { body: [tag('x'), { purpose: 'classifying', source: 'http://kb/City' }] },
        {
          body: 'http://www.wikidata.org/entity/Q90',
          creator: { type: 'Software', name: 'Tagger' },
        },
        { body: 'http://blog/post' },
        { body: [tag('http://kb/a'), tag('LOC')] },
      ].map((more, index) => on(position(index, 7), more)),
    );
    assert.deepEqual(
      mentions.map(({ link, className, note, status }) => [link, className, note, status]),
      [
        [linkTo('http://kb/a'), undefined, 'A city', 'SELECTED'],
        [linkTo('http://kb/a'), 'LOC', undefined, 'SELECTED'],
        [undefined, 'http://kb/City', undefined, 'TO_DISAMBIGUATE'],
        [linkTo('http://www.wikidata.org/entity/Q90'), undefined, undefined, 'SELECTED'],
        [undefined, undefined, undefined, 'TO_DISAMBIGUATE'],
        [linkTo('http://kb/a'), 'LOC', undefined, 'SELECTED'],
      ],
    );
    assert.deepEqual(problems, [
      'a body without a purpose is no link; give it the purpose "identifying"',
    ]);
    assert.deepEqual(
      mentions[0].meanings.map(({ id }) => id),
      choice.items,
    );
  });

  it("reads Recogito's bodies, and writes them back until the mention changes", async () => {
    const place = { type: 'SpecificResource', purpose: 'identifying', value: 'http://kb/a' };
    const body = [{ ...place, creator: 'http://r/ann' }, tag('city'), tag('capital')];
    const { documents, mentions } = await read([on(position(2, 7), { id: 'http://r/1', body })]);
    const [mention] = mentions;
    assert.deepEqual(
      [mention.link, mention.className, mention.status, mention.provenance],
      [linkTo('http://kb/a'), 'city', 'REVIEWED', { author: 'http://r/ann' }],
    );
    const written = () => JSON.parse(writeAs(webAnnotation, documents).content)[0];
    assert.deepEqual([written().id, written().body], ['http://r/1', body]);

    mention.link = linkTo('http://kb/b');
    assert.deepEqual(written().body, [
      { type: 'SpecificResource', purpose: 'identifying', source: 'http://kb/b' },
      tag('city'),
      tag('capital'),
    ]);
  });

  it("reads Hypothesis's rows, without the page's text", async () => {
    const target = [{ source: 'http://d/2', selector: [position(2, 7), quote('Paris')] }];
    const rows = [{ user: 'acct:ann@h', text: 'Which?', tags: ['LOC'], target }];
    assert.ok(webAnnotation.detect(JSON.stringify({ total: 1, rows })));
    const { documents, mentions, problems } = await read({ total: 1, rows });
    assert.deepEqual([documents[0].id, documents[0].text], ['http://d/2', undefined]);
    const [{ spans, className, note, provenance }] = mentions;
    assert.deepEqual(
      [spans, className, note, provenance],
      [[{ start: 2, end: 7 }], 'LOC', 'Which?', { author: 'acct:ann@h' }],
    );
    assert.match(problems[0], /neither in the file nor beside it/);
  });

  it('takes the text from a file in the same folder, and from nowhere else', async () => {
    const refused = ['../out.txt', '..%2Fout.txt', '..\\out.txt', 'sub/a.txt', 'file:a b.txt'];
    refused.push('link.txt', 'notes.json', 'http://d/a%20b.txt');
    const annotations = ['./a%20b.txt', ...refused].map((name) => on(position(2, 7), {}, name));
    annotations.push({ target: { source: 'http://r/1', label: 'a b.txt', selector: quote('or') } });
    const files = { 'out.txt': TEXT, 'in/sub/a.txt': TEXT, 'in/a b.txt': TEXT };
    const folder = makeFolder({ ...files, 'in/notes.json': JSON.stringify(annotations) });
    if (process.platform !== 'win32') {
      symlinkSync(path.join(folder, 'out.txt'), path.join(folder, 'in', 'link.txt'));
    }
    const { documents } = await readInFolder(folder);
    assert.deepEqual(
      documents.map(({ text }) => text),
      [TEXT, ...refused.map(() => undefined), TEXT],
    );
    assert.equal(documents[0].id, 'a b');
    assert.equal(documents[0].source.textPath, path.join(folder, 'in', 'a b.txt'));
  });

  it('is not detected in a file that only embeds or mentions annotations', () => {
    const annotation = { '@context': 'http://www.w3.org/ns/anno.jsonld', ...on(position(0, 1)) };
    for (const value of [
      { id: '1', text: JSON.stringify(annotation) },
      { id: '1', text: 'a', metadata: { webAnnotation: annotation } },
      { '@context': { Annotation: 'oa:Annotation' } },
    ]) {
      assert.ok(!webAnnotation.detect(JSON.stringify(value)));
    }
    assert.ok(webAnnotation.detect(`[{"target": {"source": {"value": "${'word '.repeat(13000)}`));
  });

  it('keeps decisions and gaps, and counts what it cannot hold', async () => {
    const spans = [
      { start: 3, end: 8 },
      { start: 22, end: 27 },
    ];
    const mentions = [
      { spans, status: 'REVIEWED', link: linkTo('Q1'), meanings: [] },
      { spans: [spans[1]], status: 'NOT_SURE', meanings: [], provenance: { author: 'Ann' } },
    ];
    const documents = [
      { id: '1', text: TEXT, sections: [], mentions },
      { id: '2', sections: [], mentions },
      { id: '3', sections: [], mentions: [] },
    ];
    const again = await readAs(webAnnotation, writeAs(webAnnotation, documents).content);
    assert.deepEqual([comparable(again.documents), again.problems], [documents, []]);

    const lossy = [
      { spans, status: 'REJECTED', meanings: [] },
      { spans, status: 'TO_DISAMBIGUATE', meanings: [{ id: 'Q1', probability: 1 }] },
    ];
    const { losses } = writeAs(webAnnotation, [
      { ...documents[0], sentences: [spans[0]], mentions: lossy },
    ]);
    assert.deepEqual(losses, ['sentences', 'rejected mentions', 'lists of candidates']);
  });

  it('round-trips any corpus, with offsets that slice code points', async () => {
    const property = fc.asyncProperty(corpora, async (documents) => {
      const { content, losses } = writeAs(webAnnotation, documents);
      const again = await readAs(webAnnotation, content);
      assert.deepEqual([losses, again.problems], [[], []]);
      assert.deepEqual(comparable(again.documents), comparable(documents));
      assert.equal(webAnnotation.detect(content), documents.length > 0);

      let text;
      for (const { target } of JSON.parse(content).filter(({ target }) => target.selector)) {
        text = target.source.value ?? text;
        const [{ exact }, { start, end }] = target.selector;
        assert.equal(sliceCodePoints(text, start, end), exact);
      }
    });
    await fc.assert(property, { seed: 6, numRuns: 100 });
  });
});
