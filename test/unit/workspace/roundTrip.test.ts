// An export differs from what was imported only where the user has changed it.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { WRITABLE_FORMATS } from '../../../src/formats/registry';
import { linkedIds } from '../../../src/model/mention';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { importRecordOf } from '../../../src/workspace/corpus/importRecord';
import { referent } from '../../support/cli';
import { collect, listener } from '../../support/core';
import { changedLines, convert, judge, relink } from '../../support/roundTrip';
import { jsonLines } from '../../support/summaries';
import { makeFolder } from '../../support/workspace';

const article = (id, gout = 'D006073', flu = 'D007251') =>
  `${id}|t|Gout\n${id}|a|A flu.\n${id}\t0\t4\tGout\tDisease\t${gout}\n${id}\t7\t10\tflu\tDisease\t${flu}\n\n`;

const CORPUS = ['9', '100', '23'].map((id) => article(id)).join('');

const read = (cwd, name) => readFileSync(path.join(cwd, name), 'utf8');
const documentsIn = (cwd, name) => collect(readCorpus([path.join(cwd, name)], listener()));
const idsIn = ({ stdout }) => Array.from(stdout.matchAll(/^(.*)\|t\|/gm), ([, id]) => id);

function imported(files, options = ' --reviewed') {
  const cwd = makeFolder(files);
  convert(cwd, `${Object.keys(files)[0]} --to referent -o texts/${options}`);
  return cwd;
}

const corrections = (...records) =>
  jsonLines({ format: 'referent-corrections', version: 1 }, ...records);

describe('an export of imported gold', () => {
  it('has its documents in order, and only the corrected lines changed', async () => {
    const cwd = imported({ corpus: CORPUS });
    await relink(cwd, 'texts/100.txt', 7, 'MESH:D003139');
    await relink(cwd, 'texts/23.txt', 0, 'MESH:D006073');
    const { stdout } = convert(cwd, 'texts --to pubtator');
    assert.deepEqual(changedLines(CORPUS, stdout), ['100\t7\t10\tflu\tDisease\tD003139']);
  });

  it("writes a corrected id in the corpus's style in every format, and nothing of its own", async () => {
    const cwd = imported({ corpus: CORPUS });
    await relink(cwd, 'texts/9.txt', 7, 'MESH:D003139');
    for (const { name } of WRITABLE_FORMATS) {
      const { stderr } = convert(cwd, `texts/9.txt --to ${name} -o ${name}/`);
      const [{ mentions, metadata }] = await documentsIn(cwd, name);
      assert.deepEqual(mentions.flatMap(linkedIds), ['D006073', 'D003139'], name);
      assert.equal(/referent-import/.test(JSON.stringify([metadata, stderr])), name === 'referent');
    }
  });

  for (const [written, chosen, expected, knowledgeBase] of [
    ['MESH:D1', 'mesh:D2', 'MESH:D2'],
    [
      'http://purl.obolibrary.org/obo/HP_0000001',
      'HP:0000002',
      'http://purl.obolibrary.org/obo/HP_0000002',
    ],
    ['D006073', 'OMIM:114480', 'OMIM:114480'],
    [
      '672',
      'NCBIGene:7157',
      '7157',
      '[Term]\nid: NCBIGene:672\nname: a\n\n[Term]\nid: NCBIGene:7157\nname: b\n',
    ],
  ]) {
    it(`writes ${chosen} as ${expected} beside ${written}`, async () => {
      const project = knowledgeBase && {
        'referent.json': '{"knowledgeBases": [{"path": "kb.obo"}]}',
        'kb.obo': `format-version: 1.4\n\n${knowledgeBase}`,
      };
      const cwd = imported({ corpus: article('1', written, written), ...project });
      await relink(cwd, 'texts/1.txt', 7, chosen);
      assert.equal(convert(cwd, 'texts --to pubtator').stdout, article('1', written, expected));
    });
  }

  it('keeps corpora in one folder apart, with new texts last', async () => {
    const cwd = imported({ train: article('7') + article('2'), test: article('8') + article('1') });
    convert(cwd, 'test --to referent -o texts/ --reviewed');
    writeFileSync(path.join(cwd, 'texts/0.txt'), 'New');
    writeFileSync(
      path.join(cwd, 'texts/0.txt.referent.jsonl'),
      jsonLines({ format: 'referent-annotations', version: 1 }),
    );
    assert.deepEqual(idsIn(convert(cwd, 'texts --to pubtator')), ['8', '1', '7', '2', '0']);
    convert(cwd, 'texts --to referent -o copy/');
    const twice = idsIn(convert(cwd, 'texts copy --to pubtator'));
    assert.deepEqual(twice.slice(0, 5), ['8', '1', '7', '2', '0']);
  });

  for (const text of ['A\r\n😀\r\ngout\r\n', 'A\r\n😀\ngout\r']) {
    it(`gives ${JSON.stringify(text)} its line breaks back, whatever the checkout has`, () => {
      const start = Array.from(text).indexOf('g');
      const annotations = `T1\tDisease ${start} ${start + 4}\tgout\n`;
      const cwd = imported({ 'in/a.ann': annotations, 'in/a.txt': text });
      writeFileSync(path.join(cwd, 'texts/a.txt'), text.replace(/\r\n?/g, '\n'));
      convert(cwd, 'texts --to brat -o out');
      assert.deepEqual([read(cwd, 'out/a.txt'), read(cwd, 'out/a.ann')], [text, annotations]);
    });
  }

  it('follows the record in a stored sidecar of version 1', async () => {
    const [document] = await documentsIn(__dirname, '../../fixtures/stored/v1-import.txt');
    const record = { file: 'a.ann', position: 1, ids: ['MESH:D007251'], lineBreaks: ['\r\n'] };
    assert.deepEqual(importRecordOf(document), record);
  });

  it('keeps a title and an abstract apart after a word in one was mended', async () => {
    const cwd = imported({ corpus: article('1') });
    writeFileSync(path.join(cwd, 'texts/1.txt'), 'Gout\nA flu, too.\n');
    const [{ sections }] = await documentsIn(cwd, 'texts');
    assert.deepEqual(sections, [
      { name: 'title', start: 0, end: 4 },
      { name: 'abstract', start: 5, end: 16 },
    ]);
  });

  it('is read back whole in a project whose texts are in another encoding', async () => {
    const config = '{"knowledgeBases": [], "encoding": "windows-1251"}';
    const corpus = '1|t|Грипп\n1|a|Да\n1\t0\t5\tГрипп\tDisease\tD1\n\n';
    const cwd = imported({ corpus, 'referent.json': config });
    assert.equal(convert(cwd, 'texts --to pubtator').stdout, corpus);
  });
});

describe('an export of corrected gold', () => {
  const flu = { spans: [[7, 10]], text: 'flu', class: 'Disease' };
  const edit = {
    action: 'edit',
    document: '100',
    remove: flu,
    add: { ...flu, ids: ['MESH:D003139'] },
  };

  it('differs in the corrected line, also where a document comes twice', () => {
    const gold = CORPUS + article('9');
    const cwd = makeFolder({ gold, 'gold.corrections.jsonl': corrections(edit) });
    const { stdout } = convert(cwd, 'gold --corrected --to pubtator');
    assert.deepEqual(changedLines(gold, stdout), ['100\t7\t10\tflu\tDisease\tD003139']);
  });

  it('says that no format holds a declaration that two ids are the same', () => {
    const same = { action: 'sameIds', ids: ['D1', 'D2'] };
    const cwd = makeFolder({ gold: CORPUS, 'gold.corrections.jsonl': corrections(same) });
    const { stderr } = convert(cwd, 'gold --corrected --to referent');
    assert.match(stderr, /left out: 1 declaration that two ids are the same/);
  });
});

describe('an export of what nobody has decided', () => {
  /** Two annotators who differ on one link, and on the end of one span. */
  function merged() {
    const second = article('2').replace('7\t10\tflu', '5\t10\tA flu');
    const cwd = makeFolder({ a: article('1') + article('2'), b: article('1', 'D9') + second });
    const { stdout, stderr } = referent(['agreement', 'a', 'b', '-o', 'gold'], { cwd });
    assert.match(stdout + stderr, /2 open disagreements/);
    return cwd;
  }

  it('is refused with the count of open disagreements, and writes nothing', () => {
    const cwd = merged();
    convert(cwd, 'gold --to referent -o gold.jsonl');
    for (const words of [
      'gold --to pubtator',
      'gold --to brat -o out',
      'gold.jsonl --to bioc -o out',
    ]) {
      const { status, stdout, stderr } = referent(['convert', ...words.split(' ')], { cwd });
      assert.deepEqual([status, stdout, existsSync(path.join(cwd, 'out'))], [2, '', false]);
      assert.match(stderr, /2 open disagreements .*--leave-out disagreements/);
    }
  });

  it('leaves open disagreements out if the user says so', () => {
    const { stdout, stderr } = convert(merged(), 'gold --to neleval --leave-out disagreements');
    assert.match(stdout, /^1\t7\t9\tD007251\t.*\n2\t0\t3\tD006073\t.*\n$/);
    assert.match(stderr, /left out: 2 open disagreements/);
  });

  async function partlyReviewed() {
    const cwd = imported({ corpus: CORPUS }, '');
    await relink(cwd, 'texts/9.txt', 0, 'D1');
    await judge(cwd, 'texts/23.txt', 0, { status: 'NOT_SURE' });
    return cwd;
  }

  it('counts suggestions and unsure mentions', async () => {
    const { stdout, stderr } = convert(await partlyReviewed(), 'texts --to pubtator');
    assert.equal(changedLines(CORPUS, stdout).length, 2);
    assert.match(stderr, /taken for gold: 4 suggestions .*--leave-out suggestions/);
    assert.match(stderr, /taken for gold: 1 mention marked Not Sure; --leave-out not-sure/);
  });

  for (const options of ['--leave-out suggestions,not-sure', '--corrected --leave-out not-sure']) {
    it(`leaves them out with ${options}, and the documents that nobody judged`, async () => {
      const result = convert(await partlyReviewed(), `texts --to pubtator ${options}`);
      assert.deepEqual(idsIn(result), ['9', '23']);
      assert.deepEqual(result.stdout.match(/^.*\t.*$/gm), ['9\t0\t4\tGout\tDisease\tD1']);
      assert.match(result.stderr, /left out: 4 suggestions[^]*left out: 1 document with nothing/);
    });
  }

  it('counts lost decisions', () => {
    const cwd = imported({ corpus: CORPUS });
    writeFileSync(path.join(cwd, 'texts/9.txt'), 'Other\nwords');
    assert.match(convert(cwd, 'texts --to pubtator').stderr, /left out: 2 lost decisions/);
  });
});
