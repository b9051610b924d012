import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { convertFiles } from '../../../src/workspace/tasks/convert';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { collect, listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const article = (id, id2 = 'D1') =>
  `${id}|t|Gout\n${id}|a|A flu.\n${id}\t0\t4\tGout\tT\t${id2}\n\n`;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

async function convert(folder, input, to, out, more = {}) {
  const context = listener();
  const [inputs, target] = [[path.join(folder, input)], path.join(folder, out)];
  const request = { inputs, to, path: target, isFolder: !out.includes('.'), ...more };
  const result = await convertFiles(request, context);
  return { ...result, said: context.problems.map(({ message }) => message) };
}

const read = (folder, name) => collect(readCorpus([path.join(folder, name)], listener()));

describe('writing a folder', () => {
  it('keeps every id inside it and apart from the others, and gives each back', async () => {
    const ids = [
      '../../x',
      '/etc/x',
      'C:\\x',
      '.git/config',
      'CON',
      'a',
      'A',
      'a/b',
      'é'.repeat(300),
    ];
    const folder = makeFolder({ corpus: ids.map((id) => article(id)).join('') });
    await convert(folder, 'corpus', 'referent', 'out');
    assert.deepEqual(readdirSync(folder), ['corpus', 'out']);
    assert.deepEqual(readdirSync(path.dirname(folder)), [path.basename(folder)]);
    const names = filesIn(path.join(folder, 'out')).map((name) => name.toLowerCase());
    assert.equal(new Set(names).size, names.length);
    assert.deepEqual((await read(folder, 'out')).map(({ id }) => id).sort(), ids.toSorted());
  });

  it('does not follow a link out of it', async () => {
    const folder = makeFolder({ corpus: article('sub/a'), 'out/keep': '' });
    const elsewhere = makeFolder();
    symlinkSync(elsewhere, path.join(folder, 'out', 'sub'), 'junction');
    await assert.rejects(convert(folder, 'corpus', 'brat', 'out'), /this link may lead out/);
    assert.deepEqual(readdirSync(elsewhere), []);
  });

  it('writes nothing if a name is taken, until it may overwrite', async () => {
    const folder = makeFolder({ corpus: article('a') + article('b'), 'out/b.ann': 'mine' });
    const { existing } = await convert(folder, 'corpus', 'brat', 'out');
    assert.deepEqual(existing, [path.join(folder, 'out', 'b.ann')]);
    assert.deepEqual(filesIn(path.join(folder, 'out')), ['b.ann']);
    await convert(folder, 'corpus', 'brat', 'out', { overwrite: true });
    assert.match(readFileSync(existing[0], 'utf8'), /^T1\tT 0 4\tGout/);
  });

  it('writes nothing if a folder has the name of a file', async () => {
    const folder = makeFolder({ corpus: article('a') + article('b'), 'out/b.ann/keep': '' });
    await assert.rejects(
      convert(folder, 'corpus', 'brat', 'out', { overwrite: true }),
      /a folder has the name/,
    );
    assert.deepEqual(readdirSync(path.join(folder, 'out')), ['b.ann']);
  });

  it('never replaces decisions', async () => {
    const folder = makeFolder({ first: article('a'), second: article('a', 'D2') });
    await convert(folder, 'first', 'referent', 'out');
    const again = convert(folder, 'second', 'referent', 'out', { overwrite: true });
    await assert.rejects(again, /never replaced/);
    assert.deepEqual((await read(folder, 'out'))[0].mentions[0].link.ids, ['D1']);
  });

  it('leaves nothing behind when the input breaks off', async () => {
    const folder = makeFolder({ corpus: '{"id":"a","text":"x"}\n{"version":9}\n' });
    await assert.rejects(convert(folder, 'corpus', 'referent', 'out'), /update Referent/);
    assert.deepEqual(readdirSync(folder), ['corpus']);
  });

  it('writes a repeated document once, and two that only share an id both', async () => {
    const folder = makeFolder({ corpus: article('a') + article('a') + article('a', 'D2') });
    const { said } = await convert(folder, 'corpus', 'referent', 'out');
    assert.deepEqual(said, ['the document "a" comes twice alike, and is written once']);
    assert.deepEqual(
      (await read(folder, 'out')).map(({ id }) => id),
      ['a', 'a'],
    );
  });
});

describe('what a format cannot hold', () => {
  for (const [to, out] of [
    ['brat', 'out'],
    ['neleval', 'out.tsv'],
  ]) {
    it(`is counted for ${to}, apart from the problems of the input`, async () => {
      const mentions = [{ spans: [[0, 1]], status: 'REJECTED' }];
      const line = (id) => `${JSON.stringify({ id, text: 'a', mentions })}\n`;
      const folder = makeFolder({ corpus: line('a') + line('b') });
      const { losses, said } = await convert(folder, 'corpus', to, out);
      assert.equal(new Map(losses).get('rejected mentions'), 2);
      assert.deepEqual(said, []);
    });
  }
});

describe('writing a file', () => {
  it('replaces neither decisions nor their text', async () => {
    const folder = makeFolder({ corpus: article('a') });
    await convert(folder, 'corpus', 'referent', 'out');
    for (const name of ['out/a.txt', 'out/a.txt.referent.jsonl']) {
      await assert.rejects(convert(folder, 'corpus', 'neleval', name), /never replaced/);
    }
    assert.deepEqual((await read(folder, 'out'))[0].mentions[0].link.ids, ['D1']);
  });

  it('does not replace what is being read, by whatever path', async () => {
    const files = { 'in/a.txt': 'Gout', 'in/a.ann': 'T1\tT 0 4\tGout\n', 'old.tsv': '' };
    const folder = makeFolder(files);
    symlinkSync(path.join(folder, 'in'), path.join(folder, 'link'), 'junction');
    for (const [input, out] of [
      ['in/a.ann', 'in/a.txt'],
      ['in', 'in/a.ann'],
      ['link/a.ann', 'in/a.ann'],
    ]) {
      await assert.rejects(
        convert(folder, input, 'neleval', out),
        /this is (an|a part of the) input/,
      );
      assert.equal(readFileSync(path.join(folder, out), 'utf8'), files[out]);
    }
    assert.equal((await convert(folder, 'in', 'neleval', 'old.tsv')).mentions, 1);
  });

  it('writes into a pipe, and leaves it one', async function () {
    if (process.platform === 'win32') {
      this.skip();
    }
    const folder = makeFolder({ corpus: article('a') });
    const pipe = path.join(folder, 'out.pipe');
    execFileSync('mkfifo', [pipe]);
    const [content] = await Promise.all([
      readFile(pipe, 'utf8'),
      convert(folder, 'corpus', 'pubtator', 'out.pipe'),
    ]);
    assert.equal(content, article('a'));
    assert.ok(statSync(pipe).isFIFO());
  });
});

describe('an import', () => {
  it('marks gold as reviewed only when asked', async () => {
    const folder = makeFolder({ corpus: article('a') });
    await convert(folder, 'corpus', 'referent', 'open');
    await convert(folder, 'corpus', 'referent', 'gold', { reviewed: true });
    assert.equal((await read(folder, 'open'))[0].mentions[0].status, 'SELECTED');
    assert.equal((await read(folder, 'gold'))[0].mentions[0].status, 'REVIEWED');
  });

  it('takes the texts from elsewhere for a format without any', async () => {
    const folder = makeFolder({ run: 'a\t2\t4\tD1\na\t2\t40\tD1\n', 'texts/a.txt': '😀 flu' });
    assert.equal((await convert(folder, 'run', 'brat', 'out')).withoutText, 1);
    const texts = [path.join(folder, 'texts')];
    const { said } = await convert(folder, 'run', 'pubtator', 'out.pubtator', { texts });
    assert.match(readFileSync(path.join(folder, 'out.pubtator'), 'utf8'), /^a\t2\t5\tflu\t/m);
    assert.deepEqual(said, ['the span ends after the text of "a"']);
  });

  it('counts no rejection as a mention', async () => {
    const mentions =
      '[{"spans":[[0,1]],"status":"REJECTED"},{"spans":[[2,3]],"status":"NOT_SURE"}]';
    const folder = makeFolder({ corpus: `{"id":"a","text":"x y","mentions":${mentions}}\n` });
    assert.equal((await convert(folder, 'corpus', 'bioc', 'out.xml')).mentions, 1);
  });

  it('keeps sections until the text gets other lines, and then says so', async () => {
    const folder = makeFolder({ corpus: article('a') });
    await convert(folder, 'corpus', 'referent', 'out');
    assert.deepEqual((await read(folder, 'out'))[0].sections, [
      { start: 0, end: 4, name: 'title' },
      { start: 5, end: 11, name: 'abstract' },
    ]);
    appendFileSync(path.join(folder, 'out', 'a.txt'), '\n More.');
    const { said } = await convert(folder, 'out', 'referent', 'out.jsonl');
    assert.match(said[0], /sections and sentences are left out/);
    assert.deepEqual((await read(folder, 'out.jsonl'))[0].sections, []);
  });
});

describe('reading a folder', () => {
  const pair = { 'a.txt': 'Gout', 'a.ann': 'T1\tT 0 4\tGout\n' };
  async function readTexts(files, names = [''], format = undefined) {
    const folder = makeFolder(files);
    const paths = names.map((name) => path.join(folder, name));
    const documents = await collect(
      readCorpus(paths, { ...listener(), format, acceptPlainText: true }),
    );
    return documents.map(({ id, text, mentions }) => `${id}: ${text}, ${mentions.length}`);
  }

  it('takes a text that a Web Annotation file names once, under its own id', async () => {
    const selector = { type: 'TextPositionSelector', start: 0, end: 3 };
    const on = (source) => ({ type: 'Annotation', target: { source, selector } });
    const files = {
      'a.txt': 'Flu',
      'b.md': 'Pox',
      'c.txt': 'Gout',
      'z.jsonld': JSON.stringify([on('a.txt'), on('b.md')]),
    };
    assert.deepEqual(await readTexts(files), ['a: Flu, 1', 'b.md: Pox, 1', 'c: Gout, 0']);
  });

  it('takes a pair once if both files are named', async () => {
    assert.deepEqual(await readTexts(pair, ['a.txt', 'a.ann']), ['a: Gout, 1']);
    const decided = { 'a.txt': 'Flu', 'a.txt.referent.jsonl': '' };
    assert.deepEqual(await readTexts(decided, Object.keys(decided)), ['a: Flu, 0']);
  });

  it('takes the texts, and not their annotations, for plain text', async () => {
    assert.deepEqual(await readTexts(pair, [''], 'text'), ['a: Gout, 0']);
  });

  it('goes by content, takes a pair of files once, and tells of a stray', async () => {
    const folder = makeFolder({
      'no-ending': article('a'),
      'b.txt': 'Gout',
      'b.ann': 'T1\tT 0 4\tGout\n',
      'sub/c.txt': 'Nothing yet',
      'sub/c.ann': '',
      'd.data': article('d'),
      'e.data': 'damaged',
      'picture.png': Buffer.from([0x89, 0, 0]),
    });
    const { problems, report } = listener();
    const documents = await collect(readCorpus([folder], { report, acceptPlainText: true }));
    assert.deepEqual(documents.map(({ id }) => id).sort(), ['a', 'b', 'd', 'sub/c']);
    assert.deepEqual(
      problems.map(({ file }) => path.basename(file)),
      ['e.data'],
    );
    assert.equal((await read(folder, 'b.txt'))[0].mentions.length, 1);
  });
});
