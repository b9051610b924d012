import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Parser, Store, Writer } from 'n3';
import { nif } from '../../../src/formats/nif';
import { linkTo } from '../../../src/model/mention';
import { mark, readAs, writeAs } from '../../support/core';
import { comparable, corpora, messagesOf, sliceCodePoints } from './linkedData';

const NIF = 'http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#';
const HEADER = `@prefix nif: <${NIF}> . @prefix its: <http://www.w3.org/2005/11/its/rdf#> . @prefix : <http://kb/> .\n`;

const context = (text, more = '') =>
  `<http://d/1#char=0,> a nif:Context ; nif:isString ${JSON.stringify(text)} ${more} .\n`;

const stretch = (start, end, words, more = '') =>
  `<http://d/1#char=${start},${end}> nif:referenceContext <http://d/1#char=0,> ;
   nif:beginIndex ${start} ; nif:endIndex ${end} ; nif:anchorOf ${JSON.stringify(words)} ; ${more} .\n`;

async function read(...statements) {
  const { documents, problems } = await readAs(nif, HEADER + statements.join(''));
  const [{ text = '', mentions = [] } = {}] = documents;
  const shown = mark(
    text,
    mentions.flatMap(({ spans }) => spans),
  );
  return { documents, mentions, shown, problems: messagesOf(problems) };
}

const asTriples = (turtle) =>
  new Writer({ format: 'N-Triples' }).quadsToString(new Parser().parse(turtle));

describe('NIF', () => {
  for (const [statement, id, notices] of [
    ['<https://www.w3.org/2005/11/its/rdf#taIdentRef> :Ann', 'http://kb/Ann', 0],
    ['<http://www.w3.org/2002/07/owl#sameAs> :Ann', 'http://kb/Ann', 1],
    ['its:taIdent "Q1"', 'Q1', 1],
    ['its:taIdent "Q1" ; its:taIdentRef :Ann', 'http://kb/Ann', 0],
  ]) {
    it(`finds the link in ${statement}`, async () => {
      const { mentions, problems } = await read(context('Ann Bo'), stretch(0, 3, 'Ann', statement));
      assert.deepEqual([mentions[0].link, problems.length], [linkTo(id), notices]);
    });
  }

  it('keeps the quoted words of a document without a text', async () => {
    const { documents } = await read(stretch(0, 3, 'Ann'));
    assert.match(writeAs(nif, documents).content, /nif:anchorOf "Ann"/);
  });

  it('reads links, classes, confidences and sentences, in any order', async () => {
    const { documents, mentions, shown, problems } = await read(
      stretch(6, 9, 'Bob', 'its:taIdentRef <http://aksw.org/notInWiki/Bob_%26_Co>'),
      stretch(2, 5, 'Ann', 'its:taIdentRef :Ann, :Anne ; its:taClassRef :P ; its:taConfidence 0.5'),
      stretch(0, 12, '😀 Ann Bob Cy', 'a nif:Sentence'),
      stretch(10, 12, 'Cy'),
      context('😀 Ann Bob Cy'),
    );
    assert.deepEqual(problems, []);
    assert.equal(shown, '😀 [Ann] [Bob] [Cy]');
    assert.equal(documents[0].id, 'http://d/1');
    assert.deepEqual(documents[0].sentences, [{ start: 0, end: 13 }]);
    assert.deepEqual(
      mentions.map(({ link, status, sourceLine }) => [link, status, sourceLine]),
      [
        [linkTo('http://kb/Ann', 'http://kb/Anne'), 'SELECTED', 4],
        [{ kind: 'nil', cluster: 'Bob_&_Co' }, 'SELECTED', 2],
        [undefined, 'TO_DISAMBIGUATE', 8],
      ],
    );
    assert.equal(mentions[0].className, 'http://kb/P');
    assert.deepEqual(mentions[0].provenance, { confidence: 0.5 });
  });

  it("reads NIF 2.1's units, and offsets that only the IRI has", async () => {
    const { documents, mentions, shown } = await read(
      '<http://d/#collection> a nif:ContextCollection ; nif:hasContext <http://d/#offset_0_8> .',
      '<http://d/#offset_0_8> a nif:Context ; nif:isString "In Paris" .',
      `<http://d/#offset_3_8> nif:referenceContext <http://d/#char=0,8> ; nif:annotationUnit
        [ its:taIdentRef :Texas ; nif:taIdentConf 0.2 ], [ its:taIdentRef :France ; its:taConfidence 0.7 ] .`,
    );
    assert.equal(documents.length, 1);
    assert.equal(shown, 'In [Paris]');
    assert.deepEqual(mentions[0].link, linkTo('http://kb/France'));
    assert.deepEqual(mentions[0].meanings, [
      { id: 'http://kb/France', probability: 0.7 },
      { id: 'http://kb/Texas', probability: 0.2 },
    ]);
  });

  it('reads a context that is a mention too', async () => {
    const whole = context('Rome', '; nif:beginIndex 0 ; nif:endIndex 4 ; its:taIdentRef :Rome');
    const { documents, shown } = await read(whole);
    assert.equal(shown, '[Rome]');
    assert.equal(documents[0].metadata, undefined);
  });

  it('makes a section of what a lone title leaves', async () => {
    const { documents } = await read(context('Flu\nA cold'), stretch(0, 3, 'Flu', 'a nif:Title'));
    assert.deepEqual(documents[0].sections, [
      { start: 0, end: 3, name: 'title' },
      { start: 3, end: 10, name: 'text' },
    ]);
  });

  it('keeps contexts apart that differ only in their offsets', async () => {
    const { documents, problems } = await read(
      '<http://d#char=0,3> nif:isString "Hi." . <http://d#char=4,10> nif:isString "Oh Al." .',
      '<http://d#char=7,9> nif:referenceContext <http://d#char=4,10> ; nif:anchorOf "Al" .',
    );
    assert.deepEqual(
      documents.map(({ id }) => id),
      ['http://d#char=0,3', 'http://d#char=4,10'],
    );
    assert.deepEqual(documents[1].mentions[0].spans, [{ start: 3, end: 5 }]);
    assert.match(problems[0], /broader context/);
  });

  it('gives a document without text where the context is missing', async () => {
    const { documents, mentions } = await read(stretch(2, 5, 'Ann'));
    assert.equal(documents[0].text, undefined);
    assert.deepEqual(mentions[0].spans, [{ start: 2, end: 5 }]);
  });

  for (const [text, start, cause] of [
    ['"Hi" said\nAnn', 12, 'count the backslashes of Turtle escapes'],
    ['"Hi" said\nAnn', 13, 'count the backslashes of Turtle escapes'],
    ['😀😀 Ann', 5, 'count UTF-16 units, not code points'],
  ]) {
    it(`repairs offsets from ${start} that ${cause}`, async () => {
      const { shown, problems } = await read(context(text), stretch(start, start + 3, 'Ann'));
      assert.equal(shown, text.replace('Ann', '[Ann]'));
      assert.deepEqual(problems, [`warning 3: the offsets ${cause}; they are corrected`]);
    });
  }

  it('skips bad stretches, and says what else it leaves out', async () => {
    const { shown, problems } = await read(
      context('Ann met Bob'),
      stretch(0, 3, 'Ann'),
      stretch(4, 7, 'met', 'a nif:Word ; nif:posTag "VBD"'),
      stretch(8, 11, 'Zoe'),
      ':x nif:referenceContext <http://d/1#char=0,> ; its:taIdentRef :X .\n',
      ':Ann :knows :Bob .\n',
    );
    assert.equal(shown, '[Ann] met Bob');
    assert.deepEqual(problems.sort(), [
      'error 7: the offsets cover "Bob", not "Zoe", and no usual way of counting explains it',
      'error 9: <http://kb/x> lacks a beginIndex or an endIndex',
      'warning 10: statements that are not about a stretch of text are left out',
      'warning 5: words that are no mentions are left out, with their tags',
    ]);
  });

  it('refuses broken Turtle with the line, and loses only the broken line of N-Triples', async () => {
    await assert.rejects(read(context('Ann'), '<a> <b> .\n'), /input:3: not valid Turtle/);
    const triples = asTriples(HEADER + context('Ann Bob') + stretch(4, 7, 'Bob'));
    const { documents, problems } = await readAs(nif, `${triples}<http://a> <http://b> "c .\n`);
    assert.equal(documents[0].mentions[0].sourceLine, 3);
    assert.match(messagesOf(problems).join(), /^error 7: not a valid triple/);
  });

  it('tells a corpus from vocabularies and prose', () => {
    const corpus = HEADER + context('Ann');
    const long = `<http://d> <${NIF}isString> "${'word '.repeat(13000)}`;
    for (const head of [corpus, asTriples(corpus), long]) {
      assert.ok(nif.detect(head));
    }
    for (const head of [
      `${HEADER}:a a skos:Concept ; skos:prefLabel "Context" .`,
      `${HEADER}nif:isString a owl:DatatypeProperty ; rdfs:domain nif:Context .`,
      `# NIF\n\nAn example:\n\n${corpus}`,
    ]) {
      assert.ok(!nif.detect(head), head);
    }
  });

  it('writes back other statements and the language', async () => {
    const first = await read(
      '<http://d/1#char=0,> nif:isString "Ann."@en ; nif:sourceUrl <http://source> .',
      stretch(0, 3, 'Ann', 'its:taClassRef :P, :Q ; its:taSource "v1" ; :rank 2'),
    );
    assert.equal(first.mentions[0].metadata.nif.properties.length, 3);
    const { content, losses } = writeAs(nif, first.documents);
    assert.deepEqual(losses, []);
    assert.match(content, /"Ann\."@en/);
    assert.deepEqual(
      comparable((await readAs(nif, content)).documents),
      comparable(first.documents),
    );
  });

  it('keeps sections, sentences and candidates, and counts what it cannot hold', async () => {
    const spans = [{ start: 0, end: 3 }];
    const meanings = [{ id: 'D2', probability: 0.25, className: 'Disease' }];
    const kept = { spans, status: 'SELECTED', link: linkTo('D1'), meanings };
    const document = {
      id: '7',
      text: 'Flu\nA cold',
      sections: [
        { start: 0, end: 3, name: 'title' },
        { start: 4, end: 10, name: 'abstract' },
      ],
      sentences: spans,
      mentions: [kept],
    };
    const again = await readAs(nif, writeAs(nif, [document]).content);
    assert.deepEqual(comparable(again.documents), [document]);

    const mentions = [
      { spans, status: 'REJECTED', meanings: [] },
      {
        spans: [...spans, { start: 6, end: 10 }],
        status: 'NOT_SURE',
        meanings,
        metadata: { x: 1 },
      },
    ];
    assert.deepEqual(writeAs(nif, [{ ...document, text: undefined, mentions }]).losses, [
      'texts, which the input does not have',
      'metadata "x" of mentions',
      'rejected mentions',
      'gaps in discontinuous mentions',
      'statuses and authors of decisions',
      'candidates of unlinked mentions',
    ]);
  });

  it('round-trips any corpus, with offsets that slice code points', async () => {
    const property = fc.asyncProperty(corpora, async (documents) => {
      const { content, losses } = writeAs(nif, documents);
      const again = await readAs(nif, content);
      assert.deepEqual([losses, again.problems], [[], []]);
      assert.deepEqual(comparable(again.documents), comparable(documents));
      assert.equal(nif.detect(content), documents.length > 0);

      const store = new Store(new Parser().parse(content));
      const get = (subject, name) => store.getObjects(subject, NIF + name, null)[0];
      for (const { subject, object } of store.getQuads(null, `${NIF}anchorOf`, null, null)) {
        const text = get(get(subject, 'referenceContext'), 'isString').value;
        const [start, end] = ['beginIndex', 'endIndex'].map((name) => +get(subject, name).value);
        assert.equal(sliceCodePoints(text, start, end), object.value);
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 100 });
  });
});
