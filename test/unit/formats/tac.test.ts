import assert from 'node:assert/strict';
import path from 'node:path';
import { detectFormat } from '../../../src/formats/registry';
import { tac, tac15 } from '../../../src/formats/tac';
import { linkTo } from '../../../src/model/mention';
import { Input } from '../../../src/io/input';
import { collect, listener, readAs } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const query = (id, name, more) =>
  `<query id="${id}"><name>${name}</name><docid>news</docid>${more}</query>\n`;
const at = (first, last) => `<beg>${first}</beg><end>${last}</end>`;
const queries = (...all) => `<kbpentlink>\n${all.join('')}</kbpentlink>`;

const XML = queries(query('Q1', 'Paris', at(0, 4)), query('Q2', 'Ann', at(10, 12)));
const SPANS = [
  { start: 0, end: 5 },
  { start: 10, end: 13 },
];

async function read(files, named = Object.keys(files)[0]) {
  const { problems, report } = listener();
  const input = await Input.fromFile(path.join(makeFolder(files), named), { report });
  assert.equal(detectFormat(input.head), tac);
  const documents = await collect(tac.read(input));
  const mentions = documents.flatMap((document) => document.mentions);
  const messages = problems.map((p) => `${path.basename(p.file)}:${p.line}: ${p.message}`);
  return { documents, mentions, messages };
}

describe('TAC 2009 to 2014', () => {
  for (const [layout, tab, className, confidence] of [
    ['a link alone, after a blank', 'Q1 E0000001\nQ2 NIL\n'],
    ['a type', 'query_id\tentity_id\tentity_type\nQ1\tE0000001\tGPE\nQ2\tNIL\tPER\n', 'GPE'],
    ['a type and flags', 'Q1\tE0000001\tGPE\tNW\tNO\nQ2\tNIL\tPER\tWB\tYES\n', 'GPE'],
    ['quoted cells', '"Q1"\t"E0000001"\t"GPE"\n"Q2"\t"NIL"\t"PER"\n', 'GPE'],
    ['a score', 'Q1\tE0000001\t0.5\nQ2\tNIL\t1\n', undefined, 0.5],
    ['a type and a score', 'Q1\tE0000001\tGPE\t.5\r\n\r\nQ2\tNIL\tPER\t1\r\n', 'GPE', 0.5],
  ]) {
    it(`reads ${layout}, from either file`, async () => {
      for (const named of ['a.xml', 'a.tab']) {
        const { mentions, messages } = await read({ 'a.xml': XML, 'a.tab': tab }, named);
        assert.deepEqual(messages, []);
        assert.deepEqual(
          mentions.map(({ spans, link }) => [spans[0], link]),
          [
            [SPANS[0], linkTo('E0000001')],
            [SPANS[1], { kind: 'nil' }],
          ],
        );
        assert.equal(mentions[0].className, className);
        assert.equal(mentions[0].provenance?.confidence, confidence);
      }
    });
  }

  it('merges the queries of one span, best score first', async () => {
    const xml = queries(query('Q1', 'Paris', at(0, 4)), query('Q2', 'Paris', at(0, 4)));
    const tab = 'Q1\tE1\tPER\t0.2\nQ2\tNIL3\tGPE\t0.7\n';
    const { mentions } = await read({ 'a.xml': xml, 'a.tab': tab });
    assert.equal(mentions.length, 1);
    assert.deepEqual(mentions[0].link, { kind: 'nil', cluster: 'NIL3' });
    assert.deepEqual(mentions[0].meanings, [
      { id: 'NIL3', probability: 0.7, className: 'GPE' },
      { id: 'E1', probability: 0.2, className: 'PER' },
    ]);
  });

  it('tells exclusive ends by the names', async () => {
    const xml = queries(query('Q1', 'Paris', at(0, 5)), query('Q2', 'Ann', at(10, 13)));
    const { mentions, messages } = await read({ 'a.xml': xml, 'a.tab': 'Q1\tNIL\nQ2\tNIL' });
    assert.deepEqual(
      mentions.flatMap(({ spans }) => spans),
      SPANS,
    );
    assert.match(messages.join(), /ends are exclusive/);
  });

  it('makes a document of a query without offsets', async () => {
    const { documents } = await read({
      'a.xml': queries(query('Q1', 'UN', '<entity>E1</entity>')),
    });
    const [{ id, text, mentions, metadata }] = documents;
    assert.deepEqual([id, text, metadata], ['Q1', 'UN', { tac: { docid: 'news' } }]);
    assert.deepEqual([mentions[0].spans, mentions[0].link], [[{ start: 0, end: 2 }], linkTo('E1')]);
  });

  it('reports each bad record in its own file', async () => {
    const xml = XML.replace('</kbp', `${query('Q3', 'x', at('a', 1))}${query('Q1', 'x', '')}</kbp`);
    const tab = 'Q1\tNIL\nQ9\tNIL\nQ2\tNIL\tPER\tNaN\nQ3\tNIL\n';
    const { mentions, messages } = await read({ 'a.xml': xml, 'a.tab': tab });
    assert.equal(mentions.length, 2);
    assert.deepEqual(messages, [
      'a.xml:4: an offset must be a whole number, not "a"',
      'a.xml:5: there is a query "Q1" already',
      'a.tab:2: there is no query "Q9" in the XML file',
      'a.tab:3: a score must be a number such as 0.5, not "NaN"',
      'a.xml:3: 1 of 2 queries have no link in a.tab',
    ]);
  });

  it('finds the other file, or says which is missing', async () => {
    const tab = 'Q1\tNIL\nQ2\tNIL\n';
    assert.deepEqual(tac.mainFilesOf('x/y_KB_links.tab'), ['x/y_queries.xml']);
    assert.deepEqual(tac.mainFilesOf('x/y.txt'), []);
    assert.deepEqual((await read({ 'y_queries.xml': XML, 'y_query_types.tab': tab })).messages, []);
    assert.equal((await read({ 'run1.tab': tab, 'queries.xml': XML })).mentions.length, 2);
    assert.match((await read({ 'a.xml': XML })).messages[0], /no a\.tab beside/);
    await assert.rejects(read({ 'a.tab': tab }), /need their queries beside them, in a\.xml/);
    const twice = await read({ 'queries.xml': XML, 'links.tab': tab, 'queries.tab': tab });
    assert.match(twice.messages[0], /from links\.tab, not from queries\.tab/);
  });

  it('is not detected in other tables', () => {
    for (const head of [
      '',
      'record_id\tcluster_id\nr1\tE0000001\nr2\tE0000001\n',
      'Q1\tParis\tGPE\nQ2\tAnn\tPER\n',
      'doc1\t0\t4\tNIL1\t1.0\tPER\n',
    ]) {
      assert.equal(tac.detect(head) || tac15.detect(head), false, head);
    }
  });
});

describe('TAC 2015', () => {
  it('merges equal places, joins the two types and skips a bad line', async () => {
    const content = [
      'run\tM1\tParis\tnews:a:0-4\tm.01\tPER\tNAM\t0.2',
      'run\tM2\tcity\tblog: 7 - 10\tNIL2\tGPE\tNOM\t1.0\tN\tN\tN',
      'run\tM3\tParis\tnews:a:0-4\tm.02\tGPE\tNAM\t0.9',
      'run\tM4\tx\tnews:a:9-8\tm.03\tGPE\tNAM\t0.9',
    ].join('\n');
    assert.equal(detectFormat(content), tac15);
    const { documents, problems } = await readAs(tac15, content);
    assert.deepEqual(
      documents.flatMap(({ id, mentions }) =>
        mentions.map((m) => [id, m.spans, m.link, m.className]),
      ),
      [
        ['news:a', [{ start: 0, end: 5 }], linkTo('m.02'), 'GPE/NAM'],
        ['blog', [{ start: 7, end: 11 }], { kind: 'nil', cluster: 'NIL2' }, 'GPE/NOM'],
      ],
    );
    assert.deepEqual(
      problems.map(({ line, message }) => [line, message]),
      [[4, 'the span from 9 to 8 covers nothing']],
    );
  });
});
