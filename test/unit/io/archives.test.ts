import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { formatNamed } from '../../../src/formats/registry';
import { Input } from '../../../src/io/input';
import { readRows } from '../../../src/io/table';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { writeCorpus } from '../../../src/workspace/corpus/exportCorpus';
import { correctionsFileOf } from '../../../src/workspace/corpus/goldFiles';
import { clusterReportOfFiles } from '../../../src/workspace/tasks/clusters';
import { evaluateFiles } from '../../../src/workspace/tasks/evaluation';
import { cell, dateCell, paddedCell, workbookOf, zipOf } from '../../support/archives';
import { collect, listener, vocabularyOf } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const TERMS = 'id,name\nD1,gout\n';
const HEADER = ['document', 'start', 'end', 'mention', 'concept_id'];
const BRAT = { txt: 'Gout hurts.', ann: 'T1\tDisease 0 4\tGout\nN1\tReference T1 MESH:D1\tgout\n' };
/** 2 September 2020. */
const SEPT2 = dateCell(44076);

const fileOf = (name, bytes) => path.join(makeFolder({ [name]: bytes }), name);
const said = (problems) =>
  problems.map(({ file, line = '', message }) => `${path.basename(file)}:${line}: ${message}`);

async function mentionsIn(file, options = {}) {
  const { problems, report } = listener();
  const documents = await collect(readCorpus([file], { report, side: 'gold', ...options }));
  const mentions = documents.flatMap(({ id, mentions }) =>
    mentions.map(({ spans: [{ start, end }], link }) => `${id} ${start}-${end} ${link?.ids}`),
  );
  return { documents, mentions, problems };
}

describe('a ZIP archive', () => {
  it('stands for its one knowledge base, whatever the Finder has added', async () => {
    const files = { 'kb/a.csv': `${TERMS},x\n`, '__MACOSX/kb/._a.csv': '\0', README: 'a, b\nc, d' };
    const { knowledgeBase, problems } = await vocabularyOf(await zipOf(files));
    assert.equal(knowledgeBase.get('D1').name, 'gout');
    assert.deepEqual(said(problems), ['a.csv:3: this row has no id']);
    assert.ok(problems[0].file.endsWith(path.join('kb', 'kb', 'a.csv')));
  });

  it('asks which of two knowledge bases is meant, and takes a path into it', async () => {
    const zip = await zipOf({ 'a.csv': TERMS, 'b.csv.gz': gzipSync('id,name\nD2,flu\n') });
    await assert.rejects(vocabularyOf(zip), /holds "a.csv", "b.csv.gz"; name the one to read/);
    const source = { path: path.join(fileOf('kb.zip', zip), 'b.csv.gz') };
    assert.equal((await vocabularyOf('', { source })).knowledgeBase.get('D2').name, 'flu');
  });

  it('gives the documents of a brat folder the ids that they have unpacked', async () => {
    const zip = await zipOf({
      'README.txt': 'Read me.',
      'data/gold/é.txt': BRAT.txt,
      ['data/gold/é.ann'.normalize('NFD')]: BRAT.ann,
      'data/gold/more/b.txt': BRAT.txt,
      'data/gold/more/b.ann': BRAT.ann,
      '__MACOSX/data/gold/._é.ann': '\0',
    });
    const { documents, mentions, problems } = await mentionsIn(fileOf('gold.zip', zip));
    assert.deepEqual(mentions, ['more/b 0-4 MESH:D1', 'é 0-4 MESH:D1']);
    assert.deepEqual([documents.map(({ text }) => text), problems], [[BRAT.txt, BRAT.txt], []]);
  });

  it('holds texts with sidecars, which the dashboard then leaves alone', async () => {
    const folder = makeFolder({ 'in/a.txt': BRAT.txt, 'in/a.ann': BRAT.ann });
    const { documents } = await mentionsIn(path.join(folder, 'in'));
    documents[0].mentions[0].status = 'REVIEWED';
    const out = path.join(folder, 'out');
    await writeCorpus(
      documents,
      { format: formatNamed('referent'), path: out, isFolder: true },
      () => {},
    );
    const files = readdirSync(out).map((name) => [name, readFileSync(path.join(out, name))]);
    const gold = fileOf('gold.zip', await zipOf(Object.fromEntries(files)));
    assert.deepEqual((await mentionsIn(gold)).mentions, ['a 0-4 MESH:D1']);
    const editable = async (gold) =>
      Object.keys(
        (await evaluateFiles({ gold, systems: [out], details: ['texts'] }, listener())).goldTexts,
      );
    assert.deepEqual([await editable(out), await editable(gold)], [['a'], []]);
  });

  it('is read again after it has changed', async () => {
    const file = fileOf('a.zip', await zipOf({ 'a.txt': 'old' }));
    const read = async () => (await Input.fromFile(file, listener())).text();
    assert.equal(await read(), 'old');
    writeFileSync(file, await zipOf({ 'other.txt': 'newer' }));
    assert.equal(await read(), 'newer');
  });

  it('is refused if it unpacks too far, also if it states a smaller size', async () => {
    const zip = await zipOf({ 'a.csv': Buffer.alloc(51e6, TERMS) });
    await assert.rejects(vocabularyOf(zip), /this archive unpacks to over 200 times its size/);
    // The unpacked size in the central directory.
    zip.writeUInt32LE(1000, zip.lastIndexOf('PK\x01\x02') + 24);
    await assert.rejects(vocabularyOf(zip), /a\.csv: this unpacks to more than the archive states/);
  });

  it('is refused if it is cut off, damaged or locked, or has a path that leads out', async () => {
    const zip = await zipOf({ 'xx/a.csv': TERMS }, false);
    const edited = (from, to) => Buffer.from(zip.toString('latin1').replaceAll(from, to), 'latin1');
    await assert.rejects(vocabularyOf(zip.subarray(0, 60)), /damaged or incomplete/);
    await assert.rejects(vocabularyOf(edited('gout', 'goat')), /a\.csv: .*wrong checksum/);
    await assert.rejects(
      vocabularyOf(edited('xx/', '../')),
      /"..\/a.csv" in this archive leads out/,
    );
    zip[zip.lastIndexOf('PK\x01\x02') + 8] |= 1;
    await assert.rejects(vocabularyOf(zip), /has a password|damaged/);
    const word = await zipOf({ '[Content_Types].xml': '<a/>', 'word/document.xml': '<a/>' });
    await assert.rejects(vocabularyOf(word), /this office format is not read/);
  });

  it('is not read twice with the folder that it was unpacked into', async () => {
    const files = { 'a.txt': BRAT.txt, 'a.ann': BRAT.ann };
    const { mentions, problems } = await mentionsIn(
      makeFolder({ ...files, 'all.zip': await zipOf(files) }),
    );
    assert.equal(mentions.length, 1);
    assert.match(said(problems).join(), /^all.zip:: passed over, as it is an archive/);
  });
});

describe('a workbook', () => {
  const rowsOf = async (rows, merged) => {
    const input = await Input.fromFile(
      fileOf('a.xlsx', await workbookOf({ A: rows }, merged)),
      listener(),
    );
    return (await collect(readRows(input, '\t'))).map(({ line, cells }) => [line, ...cells]);
  };

  it('gives each cell as it was typed, and each row its number', async () => {
    const rich = '<is><r><t>go</t></r><r><rPr><b/></rPr><t>ut</t></r><rPh><t>x</t></rPh></is>';
    const rows = await rowsOf([
      ['two_x000D_\nlines', '"a"\tb', cell('t="inlineStr"', rich), '5" disk'],
      [],
      [
        9606,
        cell('', '<v>0.30000000000000004</v>'),
        cell('', '<v>1.2345678901E+11</v>'),
        paddedCell(7),
      ],
      [
        cell('t="str"', '<f>A1</f><v>D1</v>'),
        cell('t="b"', '<v>1</v>'),
        cell('t="e"', '<v>#N/A</v>'),
      ],
    ]);
    assert.deepEqual(rows, [
      [1, 'two\r\nlines', '"a"\tb', 'gout', '5" disk'],
      [3, '9606', '0.3', '123456789010', 'HP:0000007'],
      [4, 'D1', 'TRUE', '', ''],
    ]);
  });

  it('repeats a merged cell on each of its rows', async () => {
    const rows = await rowsOf(
      [
        ['D1', 'a'],
        ['', 'b'],
        ['', 'c'],
      ],
      'A1:A2',
    );
    assert.deepEqual(rows, [
      [1, 'D1', 'a'],
      [2, 'D1', 'b'],
      [3, '', 'c'],
    ]);
  });

  it('has its concepts found among notes, empty and hidden sheets, below a title', async () => {
    const { knowledgeBase, problems } = await vocabularyOf(
      await workbookOf({
        About: [
          ['Owner', 'The team'],
          ['Version', 2],
        ],
        Empty: [],
        '(Old)': [
          ['id', 'name'],
          ['D0', 'old'],
        ],
        Terms: [
          ['', 'Our terms, 2031'],
          [],
          ['', 'ID', 'Name', 'Synonyms'],
          ['', 7, 'gout', 'a b\nc d'],
        ],
      }),
    );
    assert.deepEqual(
      knowledgeBase.get('7').labels.map(({ text }) => text),
      ['gout', 'a b', 'c d'],
    );
    assert.deepEqual(said(problems), ['kb:: read "Terms", and passed over "About"']);
  });

  it('has the rows reported whose ids or names Excel has altered', async () => {
    const { knowledgeBase, problems } = await vocabularyOf(
      await workbookOf({
        Genes: [
          ['id', 'name', 'added'],
          [1, 'TP53', SEPT2],
          [2, SEPT2],
          [cell('', '<v>9.00000000000207E+17</v>'), 'core'],
          [cell('t="e"', '<v>#REF!</v>'), 'lost'],
          [cell('', '<f>A2+4</f><v/>'), 'next'],
        ],
      }),
    );
    assert.equal(knowledgeBase.summary.concepts, 1);
    const errors = said(problems.filter(({ severity }) => severity === 'error'));
    assert.deepEqual(
      errors.map((message) => message.split(/[,;]/)[0]),
      [
        'Genes:3: cell B3 holds the date 2020-09-02',
        'Genes:4: cell A4 holds 9.00000000000207E+17',
        'Genes:5: cell A5 has the error #REF!',
        'Genes:6: cell A6 has a formula without a result',
      ],
    );
  });

  it('is a gold if one sheet has mentions, and must have its sheet named if two do', async () => {
    const gold = [
      HEADER,
      [1, 0, 4, 'Gout', 'D1'],
      [1, 5, 10, SEPT2, 'D2'],
      [1, 11, 14, 'flu', SEPT2],
    ];
    const one = await mentionsIn(
      fileOf('a.xlsx', await workbookOf({ Notes: [['a', 'b']], Gold: gold })),
    );
    assert.deepEqual(one.mentions, ['1 0-4 D1', '1 5-10 D2']);
    assert.match(said(one.problems).join('\n'), /^Gold:4: cell E4 holds the date/m);

    const two = fileOf(
      'a.xlsx',
      await workbookOf({ Gold: gold, Run: [HEADER, [1, 0, 4, 'Gout', 'D9']] }),
    );
    await assert.rejects(
      mentionsIn(two),
      /holds "Gold", "Run"; name the one to read, as in "a.xlsx.Gold"/,
    );
    assert.deepEqual((await mentionsIn(path.join(two, 'Run'))).mentions, ['1 0-4 D9']);
    await assert.rejects(
      mentionsIn(path.join(two, 'Rnu')),
      /no such sheet; the workbook has "Gold", "Run"/,
    );
  });

  it('is read in an archive, and in a folder unless it was saved as CSV there', async () => {
    const book = await workbookOf({ A: [HEADER, [1, 0, 4, 'Gout', 'D1']] });
    const csv = `${HEADER.join()}\n1,0,4,Gout,D1\n`;
    for (const place of [
      fileOf('a.zip', await zipOf({ 'a.xlsx': book })),
      makeFolder({ 'a.xlsx': book, '~$a.xlsx': 'lock' }),
      makeFolder({ 'a.xlsx': book, 'a.csv': csv }),
    ]) {
      assert.deepEqual((await mentionsIn(place)).mentions, ['1 0-4 D1']);
    }
  });

  it('holds texts to annotate, whose line breaks are kept', async () => {
    const book = await workbookOf({
      A: [
        ['id', 'text'],
        [1, 'Gout\nhurts.'],
      ],
    });
    const { documents } = await mentionsIn(fileOf('a.xlsx', book), {
      side: undefined,
      acceptPlainText: true,
    });
    assert.deepEqual(
      documents.map(({ id, text }) => [id, text]),
      [['1', 'Gout\nhurts.']],
    );
  });

  it('holds clusters and features, and scores as the same tables do', async () => {
    const tables = {
      reference: [
        ['record_id', 'cluster_id'],
        [1, 'a'],
        [2, 'a'],
        [3, 'b'],
      ],
      prediction: [
        ['record_id', 'cluster_id'],
        [1, 'x'],
        [2, 'y'],
        [3, 'y'],
      ],
      features: [
        ['cluster_id', 'kind'],
        ['a', 'person'],
        ['b', 'place'],
      ],
    };
    const csvs = Object.entries(tables).map(([name, rows]) => [name, rows.join('\n')]);
    const reportOn = (place) => {
      const paths = Object.keys(tables).map((name) => [name, path.join(place, name)]);
      return clusterReportOfFiles(Object.fromEntries(paths), listener());
    };
    const expected = await reportOn(makeFolder(Object.fromEntries(csvs)));
    assert.deepEqual(await reportOn(fileOf('a.xlsx', await workbookOf(tables))), expected);
  });

  it('is refused if one text is repeated in it past the limit', async () => {
    const rows = Array.from({ length: 2000 }, () => ['D1', 'x'.repeat(30_000)]);
    const input = await Input.fromFile(fileOf('a.xlsx', await workbookOf({ A: rows })), listener());
    await assert.rejects(input.text(), /this sheet unpacks to over 200 times its size/);
  });

  it('is never written, and has its corrections beside it', async () => {
    const bytes = await workbookOf({ Gold: [HEADER, [1, 0, 4, 'Gout', 'D1']] });
    const book = fileOf('a.xlsx', bytes);
    const { documents } = await mentionsIn(book);
    for (const out of [book, book + path.sep, path.join(book, 'Gold'), `${book}.zip`]) {
      for (const isFolder of [false, true]) {
        const destination = { format: formatNamed('referent'), path: out, isFolder };
        await assert.rejects(
          writeCorpus(documents, destination, () => {}),
          /never writes them/,
        );
      }
    }
    const inFile = {
      format: formatNamed('brat'),
      path: `${fileOf('a.txt', '')}/x/`,
      isFolder: true,
    };
    await assert.rejects(
      writeCorpus(documents, inFile, () => {}),
      /a\.txt is a file/,
    );
    assert.deepEqual(readFileSync(book), bytes);
    assert.equal(correctionsFileOf(path.join(book, 'Gold')), `${book}.Gold.corrections.jsonl`);
  });
});
