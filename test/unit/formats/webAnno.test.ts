import assert from 'node:assert/strict';
import { formatLink } from '../../../src/formats/links';
import { detectFormat } from '../../../src/formats/registry';
import { webAnno } from '../../../src/formats/webAnno';
import { mark, readAs } from '../../support/core';

const ENTITIES = '#T_SP=de.tudarmstadt.ukp.dkpro.core.api.ner.type.NamedEntity|identifier|value';

/** In rows, spaces stand for tabs. */
function file(...lines) {
  const tabbed = lines.map((line) => (/^\d/.test(line) ? `${line} `.replaceAll(' ', '\t') : line));
  return ['#FORMAT=WebAnno TSV 3.3', ...tabbed, ''].join('\n');
}

async function read(...lines) {
  assert.equal(detectFormat(file(...lines))?.name, 'webanno');
  const { documents, problems } = await readAs(webAnno, file(...lines));
  const [{ text, mentions }] = documents;
  return {
    ...documents[0],
    marked: mark(
      text,
      mentions.flatMap(({ spans }) => spans),
    ),
    labels: mentions.map(({ className = '', link }) => `${className}=${formatLink(link)}`),
    problems: problems.map(({ severity, line }) => `${severity} ${line}`),
  };
}

describe('WebAnno TSV 3', () => {
  it('counts UTF-16 units, and keeps line breaks, tabs and the room between sentences', async () => {
    const { marked, sentences, labels, problems } = await read(
      ENTITIES,
      '#Sentence.id=s1',
      '#Text=😀\\tNew\\r',
      '#Text=York',
      '1-1 0-2 😀 _ _',
      '1-2 3-6 New Q60[1] LOC[1]',
      '1-3 8-12 York Q60[1] LOC[1]',
      '',
      '#Text=a\\\\t Bo',
      '2-1 14-17 a\\t _ _',
      '2-2 18-20 Bo * PER',
    );
    assert.equal(marked, '😀\t[New\r\nYork] \na\\t [Bo]');
    assert.deepEqual(labels, ['LOC=Q60', 'PER=']);
    assert.deepEqual(sentences[0], { start: 0, end: 12, metadata: { webanno: { id: 's1' } } });
    assert.deepEqual(problems, []);
  });

  it('reads stacked spans, parts of tokens and spans across sentences', async () => {
    const { marked, labels, problems } = await read(
      ENTITIES,
      '#Text=anti-Oslo St',
      '1-1 0-9 anti-Oslo _ _',
      '1-1.1 5-9 Oslo Q585[1]|*[2] LOC[1]|ORG[2]',
      '1-2 10-12 St *[2] ORG[2]',
      '#Text=Ives',
      '2-1 13-17 Ives _ _',
      '2-1.1 13-16 Ive *[2] ORG[2]',
    );
    assert.equal(marked, 'anti-[[Oslo] St\nIve]s');
    assert.deepEqual([labels, problems], [['ORG=', 'LOC=Q585'], []]);
  });

  it('keeps equal neighbours apart, and annotations that share a number by mistake', async () => {
    const rows = [
      '1-1 0-1 a Q1 X',
      '1-2 2-3 b Q1 X',
      '1-3 4-5 c *[1] Y[1]',
      '1-4 6-7 d _ _',
      '1-5 8-9 e *[1] Y[1]',
    ];
    assert.equal((await read(ENTITIES, '#Text=a b c d e', ...rows)).marked, '[a] [b] [c] d [e]');
  });

  it('undoes the escapes of values', async () => {
    const { mentions } = await read(
      ENTITIES,
      '#Text=a',
      '1-1 0-1 a http://x.org/A\\_\\[1\\] \\*\\|\\->\\;\\\\',
    );
    assert.deepEqual(
      mentions.map(({ link, className }) => [link.ids, className]),
      [[['http://x.org/A_[1]'], '*|->;\\']],
    );
  });

  it('reads several layers, finds links by their IRIs and leaves grammar out with a notice', async () => {
    const { marked, labels, mentions, problems } = await read(
      '#T_SP=de.tudarmstadt.ukp.dkpro.core.api.lexmorph.type.pos.POS|PosValue',
      '#T_SP=webanno.custom.Gene|',
      '#T_SP=webanno.custom.Finding|comment|negated|term',
      '#Text=TP53 fever',
      '1-1 0-4 TP53 NN * _ _ _',
      '1-2 5-10 fever NN _ unsure false http://x.org/7',
    );
    assert.equal(marked, '[TP53] [fever]');
    assert.deepEqual(labels, ['Gene=', 'Finding=http://x.org/7']);
    assert.equal(mentions[1].note, 'unsure');
    assert.deepEqual(mentions[1].metadata.webanno.features, { negated: 'false' });
    assert.deepEqual(problems, ['warning 2']);
  });

  it('makes chains NIL clusters, without doubling a mention or replacing its link', async () => {
    const { marked, labels, mentions } = await read(
      ENTITIES,
      '#T_CH=webanno.custom.Coref|referenceRelation|referenceType',
      '#Text=Ann her cat it',
      '1-1 0-3 Ann Q1 PER *->1-1 *[1]',
      '1-2 4-7 her _ _ *->1-2|same->2-1 *[1]|noun[2]',
      '1-3 8-11 cat _ _ same->2-1 noun[2]',
      '1-4 12-14 it * PET *->2-2 *[2]',
    );
    assert.equal(marked, '[Ann] [[her] cat] [it]');
    assert.deepEqual(labels, [
      'PER=Q1',
      '=NIL:input#Coref-2',
      '=NIL:input#Coref-1',
      'PET=NIL:input#Coref-2',
    ]);
    assert.deepEqual(mentions[0].metadata.webanno.chains, ['input#Coref-1']);
  });

  it('keeps relations and slots with the addresses that they use', async () => {
    const { marked, mentions, metadata } = await read(
      '#T_SP=webanno.custom.Thing|ROLE_webanno.custom.Thing:part_Link|webanno.custom.Thing',
      '#T_RL=webanno.custom.Near|value|BT_webanno.custom.Thing',
      '#Text=a b c',
      '1-1 0-1 a _[4] _ _ _',
      '1-2 2-3 b _[4] _ _ _',
      '1-3 4-5 c whole 1-1[4] close 1-1[4_0]',
    );
    assert.equal(marked, '[a b] [c]');
    assert.deepEqual(
      mentions.map((mention) => mention.metadata.webanno.address),
      ['1-1[4]', '1-3'],
    );
    assert.deepEqual(Object.values(mentions[1].metadata.webanno.features), ['whole', '1-1[4]']);
    assert.deepEqual(metadata.webanno.relations, [
      { layer: 'webanno.custom.Near', from: '1-1[4]', to: '1-3', features: { value: 'close' } },
    ]);
  });

  const slips = {
    'count code points': ['0-1', '2-4', '5-7', 4],
    'start again in each sentence': ['0-2', '3-5', '0-2', 7],
    'have inclusive ends': ['0-1', '3-4', '6-7', 4],
  };
  for (const [mistake, [a, b, c, line]] of Object.entries(slips)) {
    it(`repairs offsets that ${mistake}, with a notice`, async () => {
      const { marked, problems } = await read(
        ENTITIES,
        '#Text=😀 Al',
        `1-1 ${a} 😀 _ _`,
        `1-2 ${b} Al * X`,
        '#Text=Bo',
        `2-1 ${c} Bo * X`,
      );
      assert.equal(marked.replace('\n', ''), '😀 [Al][Bo]');
      assert.deepEqual(problems, [`warning ${line}`]);
    });
  }

  it('reports bad rows and reads the others', async () => {
    const { marked, problems } = await read(
      ENTITIES,
      '#Text=a b c d',
      '1-1 x a * X',
      '1-2 2-3 b X',
      '1-3 4-5 zebra * X',
      '1-4 6-7 d * X',
    );
    assert.equal(marked, 'a b c [d]');
    assert.deepEqual(
      problems.filter((each) => each.startsWith('error')),
      ['error 4', 'error 5', 'error 6'],
    );
  });

  it('reads a file without layers, and files that were joined', async () => {
    const { documents } = await readAs(webAnno, file('#Text=a', '1-1 0-1 a').repeat(2));
    assert.deepEqual(
      documents.map(({ id, text }) => [id, text]),
      [
        ['input', 'a'],
        ['input-2', 'a'],
      ],
    );
  });

  it('refuses a newer version', async () => {
    await assert.rejects(
      readAs(webAnno, '#FORMAT=WebAnno TSV 4.0\n'),
      /input:1: this is WebAnno TSV 4\.0/,
    );
  });
});
