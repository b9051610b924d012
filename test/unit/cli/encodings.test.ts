import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

const TEXT = 'Пациент: подагра.';
const FILES = {
  'texts/note.txt': iconv.encode(TEXT, 'windows-1251'),
  'texts/note.txt.referent.jsonl':
    '{"format":"referent-annotations","version":1}\n' +
    '{"spans":[[9,16]],"text":"подагра","status":"REVIEWED","ids":["D1"],"before":"Пациент: ","after":"."}\n',
  'terms.tsv': 'id\tname\nD1\tподагра\n',
  'run.pubtator': `note|t|${TEXT}\nnote|a|\nnote\t9\t16\tподагра\tDisease\tD1\n`,
};
const CONFIG = {
  'referent.json': '{"knowledgeBases": [{"path": "terms.tsv"}], "encoding": "windows-1251"}',
};

const run = (command, files = {}) =>
  referent(command.split(' '), { cwd: makeFolder({ ...FILES, ...files }) });

describe('texts that are not in UTF-8', () => {
  it('are refused with the option, and never read as other letters', () => {
    const { status, stdout, stderr } = run('convert texts --to referent');
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /note\.txt:1: this is not valid UTF-8.*--encoding/);
  });

  for (const [how, option, files] of [
    ['--encoding', ' --encoding windows-1251', {}],
    ['referent.json', '', CONFIG],
  ]) {
    it(`keep their decisions if ${how} names the encoding`, () => {
      const { text, mentions } = JSON.parse(
        run(`convert texts --to referent${option}`, files).stdout,
      );
      assert.deepEqual([text, mentions.map(({ spans }) => spans)], [TEXT, [[[9, 16]]]]);
    });
  }

  it("are scored against a run in UTF-8, since the project's encoding is for its texts alone", () => {
    const { systems } = JSON.parse(run('evaluate texts run.pubtator --json', CONFIG).stdout);
    assert.equal(systems[0].measures.strong_link_match.fscore, 1);
  });

  it('have a corpus in UTF-8 beside them, also under the name of a text', () => {
    const files = { ...CONFIG, 'corpus.txt': FILES['run.pubtator'] };
    assert.equal(JSON.parse(run('convert corpus.txt --to referent', files).stdout).text, TEXT);
  });

  it('are searched', () => {
    assert.match(run('query D1', CONFIG).stdout, /note\.txt:1:10\tподагра/);
  });

  it('need the name of a real encoding', () => {
    const { status, stderr } = run('kb', {
      'referent.json': '{"knowledgeBases": [],\n"encoding": "cyril"}',
    });
    assert.equal(status, 2);
    assert.match(stderr, /referent\.json:2: .*is not the name of an encoding/);
  });
});

describe('a knowledge base that is not in UTF-8', () => {
  const files = { 'old.csv': iconv.encode('id,name\nD1,gout\nD2,Ménière’s\n', 'windows-1252') };

  it('is refused at its line, and read with --encoding', () => {
    assert.match(run('kb old.csv', files).stderr, /old\.csv:3: this is not valid UTF-8/);
    assert.match(run('kb old.csv --encoding windows-1252 --search D2', files).stdout, /Ménière’s/);
  });
});

describe('a packed file that is cut off', () => {
  it('gets one message, which says so', () => {
    const bytes = Buffer.from('PK\x03\x04\x14\0\0\0\xe9\xffxl/workbook.xml\x9c', 'latin1');
    const { status, stderr } = run('kb terms.xlsx', { 'terms.xlsx': bytes });
    assert.deepEqual([status, stderr.trim().split('\n').length], [2, 1]);
    assert.match(stderr, /the archive is damaged or incomplete/);
  });
});
