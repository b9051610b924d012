import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { DistinctIds } from '../../../src/workspace/corpus/distinctIds';
import { referent } from '../../support/cli';
import { AS_TEXTS, readFiles } from '../../support/corpus';
import { jsonLines } from '../../support/summaries';
import { makeFolder } from '../../support/workspace';

const [GOUT, ASTHMA] = ['Gout in sailors.', 'Asthma is rare.'];
const TERMS = 'id\tname\nD1\tgout\nD2\tasthma\n';

describe('a corpus of texts', () => {
  const records = (key) => [
    { id: 'a', [key]: GOUT, year: 1999, url: null },
    { id: 'b', [key]: ASTHMA, year: 2004, url: null },
  ];
  const alike = {
    'extra-key.jsonl': jsonLines(...records('text')),
    'other-key.jsonl': jsonLines(...records('content')),
    'list.json': JSON.stringify(records('text'), null, 2),
    'own-keys.jsonl': jsonLines(
      { doc_id: 'a', text: GOUT, version: 2, format: 'pdf', sections: ['intro'] },
      { doc_id: 'b', text: ASTHMA, mentions: ['@ann'], metadata: null },
    ),
    'corpus.csv': `id,text\na,${GOUT}\nb,${ASTHMA}\n`,
    'padded.txt': `id, text\na, ${GOUT}\nb, ${ASTHMA}\n`,
    'excel.csv': `\ufeffMy texts;;\r\n;;\r\nPMID;Year;Full text\r\na;1999;${GOUT}\r\nb;;${ASTHMA}\r\n`,
    'numbers.tsv': `id\tyear\tmonth\ttext\na\t1999\t3\t${GOUT}\nb\t2004\t5\t${ASTHMA}\n`,
    'from-r.tsv': `"id"\t"text"\n"1"\t"a"\t"${GOUT}"\n"2"\t"b"\t"${ASTHMA}"\n`,
  };
  for (const [name, content] of Object.entries(alike)) {
    it(`is a document a record in ${name}`, async () => {
      const { texts, errors } = await readFiles({ [name]: content }, AS_TEXTS);
      assert.deepEqual(texts, [
        ['a', GOUT],
        ['b', ASTHMA],
      ]);
      assert.equal(errors, '');
    });
  }

  it('is annotated text by text, also without ids', () => {
    const files = { 'no-id.jsonl': jsonLines({ text: GOUT }, { text: ASTHMA }), terms: TERMS };
    const cwd = makeFolder({ ...files, 'corpus.csv': alike['corpus.csv'] });
    const args = ['annotate', 'no-id.jsonl', 'corpus.csv', '--kb', 'terms', '--to', 'neleval'];
    assert.match(
      referent(args, { cwd }).stdout,
      /^(text-\w{12})\t0\t3\tD1\t.+\n(?!\1)text-\w{12}\t0\t5\tD2\t.+\na\t0\t3\tD1\t.+\nb\t0\t5\tD2\t.+\n$/,
    );
  });

  it('joins a title to its abstract, as PubTator does', async () => {
    const { texts, documents } = await readFiles(
      {
        'a.csv': `pmid,title,abstract\n1,${GOUT},${ASTHMA}\n`,
        'b.jsonl': jsonLines({ pmid: 2, title: GOUT, abstract: ASTHMA }),
      },
      AS_TEXTS,
    );
    assert.deepEqual(texts, [
      ['1', `${GOUT}\n${ASTHMA}`],
      ['2', `${GOUT}\n${ASTHMA}`],
    ]);
    for (const { sections } of documents) {
      assert.deepEqual(
        sections.map(({ name, start, end }) => `${name} ${start}-${end}`),
        ['title 0-16', 'abstract 17-32'],
      );
    }
  });

  it('may have texts of many lines, and longer than the head of the file', async () => {
    const text = 'She said "gout", twice.\n'.repeat(5000);
    const content = `id,text\na,"${text.replaceAll('"', '""')}"\nb,${ASTHMA}\n`;
    const { texts } = await readFiles({ 'long.csv': content }, AS_TEXTS);
    assert.deepEqual(texts, [
      ['a', text],
      ['b', ASTHMA],
    ]);
  });

  it('is read in a folder, where a vocabulary is not', async () => {
    const files = {
      'in/corpus.csv': alike['corpus.csv'],
      'in/terms.tsv': TERMS,
      'in/c.txt': 'Flu',
    };
    const { texts } = await readFiles(files, AS_TEXTS, ['in']);
    assert.deepEqual(texts.map(([id]) => id).sort(), ['a', 'b', 'c']);
  });

  it('is refused where two columns could be the text', async () => {
    const files = { 'a.csv': `id,abstract,body\na,${GOUT},${ASTHMA}\n` };
    await assert.rejects(readFiles(files, AS_TEXTS), /"abstract" and "body" could each hold/);
  });

  it('is not converted without the annotations in one of its cells, nor scored', async () => {
    const files = { 'a.csv': `id,text,found\na,${GOUT},"[(0, 4, 'D1')]"\nb,${ASTHMA},[]\n` };
    assert.match((await readFiles(files)).errors, /^error 2: "found" may hold annotations/);
    await assert.rejects(readFiles(files, { side: 'system' }), /no columns of offsets/);
  });
});

describe('a file in no known format', () => {
  const data = [
    ['docbook.xml', '<book xmlns="http://docbook.org/ns/docbook"><para>Gout</para></book>', /XML/],
    ['jats.txt', '<?xml version="1.0"?>\n<article><p>Gout</p></article>\n', /XML/],
    ['trec.txt', '<DOC>\n<TEXT>Gout</TEXT>\n</DOC>\n<DOC>\n</DOC>\n', /XML/],
    ['nested.txt', '{"docs": [{"id": 1, "text": "Gout"}]}', /JSON/],
    ['python.txt', "{'id': 1, 'text': 'Gout'}\n{'id': 2, 'text': 'Flu'}\n", /JSON/],
    ['strings.jsonl', `"${GOUT}"\n"${ASTHMA}"\n`, /JSON/],
    ['headless.csv', `a,${GOUT}\nb,${ASTHMA}\n`, /a table/],
    ['headless.txt', `101\t${GOUT}\n102\t${ASTHMA}\n`, /a table/],
    ['terms.txt', TERMS, /a table/],
  ];
  for (const [name, content, cause] of data) {
    it(`is no prose: ${name}`, async () => {
      await assert.rejects(readFiles({ [name]: content }, AS_TEXTS), cause);
      const { texts } = await readFiles({ [name]: content }, { ...AS_TEXTS, format: 'text' });
      assert.equal(texts[0][1], content);
    });
  }

  const prose = [
    'Gout is rare, they say.\nAsthma is common, we say.\n',
    'Text, context\nGout is old, they say.\n',
    'Dear Ann,\nI have gout,\nand asthma,\nBob\n',
    '1,000 had gout\n2,000 had asthma\n',
    '痛风,很常见。\n哮喘,很少见。\n',
    '{"Gout": the word} is old, and asthma is not.\n',
    '[1] Gout.\n[2] Asthma.\n',
    '<Ann> I have gout\n<Bob> me too\n',
    '<b>Gout</b> is old.\n',
    '1.\tGout\n2.\tAsthma\n',
    'HAMLET\tI have gout.\nLEAR\tI do not.\n',
    '\tGout is old.\n\tAsthma too.\n',
  ];
  for (const text of prose) {
    it(`is prose: ${JSON.stringify(text)}`, async () => {
      assert.deepEqual((await readFiles({ 'a.txt': text }, AS_TEXTS)).texts, [['a', text]]);
    });
  }

  it('is a text if it has a sidecar, or is Markdown', async () => {
    const xml = '<p>Gout</p>';
    const sidecar = jsonLines(
      { format: 'referent-annotations', version: 1 },
      { spans: [[3, 7]], text: 'Gout', status: 'REVIEWED', ids: ['D1'] },
    );
    const files = { 'a.txt': xml, 'a.txt.referent.jsonl': sidecar, 'b.md': xml };
    const { texts, mentions } = await readFiles(files, AS_TEXTS, ['a.txt', 'b.md']);
    assert.deepEqual(texts, [
      ['a', xml],
      ['b.md', xml],
    ]);
    assert.deepEqual(mentions, ['a: Gout / D1 / REVIEWED']);
  });

  it('is not passed over in silence in a folder', async () => {
    const files = {
      'in/a.txt': GOUT,
      'in/b.txt': '<doc><p>Gout</p></doc>',
      'in/c.xml': '<doc><p>Gout</p></doc>',
      'in/d.xlsx': 'PK\x03\x04\0xl/',
    };
    const { texts, said } = await readFiles(files, AS_TEXTS, ['in']);
    assert.deepEqual(texts, [['a', GOUT]]);
    assert.match(said, /^warning.*no known.*\nwarning.*damaged.*\nerror.*XML[^\n]*$/);
  });

  it('counts as skipped if it ends like the others and does not decode', async () => {
    const line = 'a\t0\t3\tD1\n';
    const files = { 'in/a.tsv': line, 'in/b.tsv': Buffer.from(line, 'utf16le') };
    assert.match((await readFiles(files, {}, ['in'])).errors, /passed over.*name the encoding/);
    const named = { 'in/b.tsv': files['in/b.tsv'] };
    const { mentions } = await readFiles(named, { encoding: 'utf-16le' }, ['in']);
    assert.deepEqual(mentions, ['a: 0-4 / D1 / SELECTED']);
  });
});

describe('two texts of one name', () => {
  const wards = { 'ward-a/notes.txt': GOUT, 'ward-b/notes.txt': ASTHMA, 'ward-b/x.txt': 'Flu' };
  const apart = ['ward-a/notes\t0\t3\tD1\n', 'ward-b/notes\t0\t5\tD2\n'];

  it('get their folders before it, whether files or folders are named', () => {
    const cwd = makeFolder({ ...wards, terms: TERMS });
    const annotate = (...inputs) =>
      referent(['annotate', ...inputs, '--kb', 'terms', '--to', 'neleval'], { cwd }).stdout.replace(
        /\t[\d.]+$/gm,
        '',
      );
    assert.equal(annotate('ward-a/notes.txt', 'ward-b/notes.txt'), apart.join(''));
    assert.equal(annotate('ward-b', 'ward-a'), apart.toReversed().join(''));
  });

  it('get as many folders as it takes, and change no other id', async () => {
    const files = { 'a/in/n.txt': GOUT, 'b/in/n.txt': ASTHMA, 'b/in/x.txt': 'Flu' };
    const { texts } = await readFiles(files, AS_TEXTS, ['a/in', 'b/in']);
    assert.deepEqual(
      texts.map(([id]) => id),
      ['a/in/n', 'b/in/n', 'x'],
    );
  });

  it('keep it if they are copies', async () => {
    const { texts } = await readFiles({ 'ann/n.txt': GOUT, 'bob/n.txt': `${GOUT}\n` }, AS_TEXTS);
    assert.deepEqual(
      texts.map(([id]) => id),
      ['n', 'n'],
    );
  });

  it('are numbered within a file, each text once', async () => {
    const records = [GOUT, ASTHMA, GOUT, 'Flu', ASTHMA].map((text) => ({ id: 'a', text }));
    const content = jsonLines({ id: 'a-3', text: 'Mumps' }, ...records);
    const { texts, said } = await readFiles({ 'a.jsonl': content });
    assert.deepEqual(
      texts.map(([id]) => id),
      ['a-3', 'a', 'a-2', 'a', 'a-4', 'a-2'],
    );
    assert.match(said, /different text has the id "a", so this one is "a-2"/);
  });

  it('differ by one letter anywhere, but not by the kind of a space', () => {
    const text = 'Gout in sailors. '.repeat(2000);
    const ids = new DistinctIds();
    const claim = (version) => ids.claim({ id: 'a', text: version }, () => undefined).id;
    const withLetter = (at) => `${text.slice(0, at)}ж${text.slice(at + 1)}`;
    const versions = [text, text.replaceAll('. ', '.\n'), ...[0, 16_384, 33_998].map(withLetter)];
    assert.deepEqual(versions.map(claim), ['a', 'a', 'a-2', 'a-3', 'a-4']);
  });

  it('are found among many others, which keep their ids', () => {
    const ids = new DistinctIds();
    const claim = (id, text) => ids.claim({ id, text }, () => undefined).id;
    const numbers = Array.from({ length: 50_000 }, (_, number) => String(number));
    assert.ok(numbers.every((number) => claim(number, `text ${number}`) === number));
    assert.ok(numbers.every((number) => claim(number, 'other') === `${number}-2`));
  });
});

describe('an input in which every record is skipped', () => {
  const bad = {
    id: '1',
    text: GOUT,
    mentions: [{ spans: '0-4', status: 'SELECTED', ids: ['D1'] }],
  };

  it('ends the command with 2, and leaves the earlier output', () => {
    const cwd = makeFolder({ 'run.jsonl': jsonLines(bad, bad), earlier: 'kept' });
    const args = ['convert', 'run.jsonl', '--to', 'pubtator', '-o', 'earlier'];
    const { status, stderr } = referent(args, { cwd });
    assert.equal(status, 2);
    assert.match(stderr, /run.jsonl:2: .*\n.*run.jsonl: nothing could be read/);
    assert.equal(readFileSync(path.join(cwd, 'earlier'), 'utf8'), 'kept');
  });

  it('is refused beside a good one, and in a folder', async () => {
    const files = {
      'good.jsonl': jsonLines({ id: 'a', text: GOUT }),
      'in/bad.jsonl': jsonLines(bad),
    };
    await assert.rejects(readFiles(files), /bad.jsonl: nothing could be read/);
    await assert.rejects(readFiles(files, {}, ['in']), /in: nothing could be read/);
  });

  it('is refused for scoring if only its texts are left', async () => {
    const files = { run: `1|t|${GOUT}\n1|a|\n1\t5\t9\tMumps\tDisease\tD1\n` };
    await assert.rejects(readFiles(files, { side: 'system' }), /nothing could be read/);
  });

  it('is not the same as an empty one', async () => {
    assert.deepEqual((await readFiles({ run: '' }, { side: 'system' })).documents, []);
  });
});
