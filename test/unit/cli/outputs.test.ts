import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  linkSync,
  openSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import path from 'node:path';
import { distFolder } from '../../../scripts/lib/paths';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

const RUN = '1|t|Gout hurts.\n1|a|\n1\t0\t4\tGout\tDisease\tD1\n\n';
const header = (kind) => `{"format":"referent-${kind}","version":1}\n`;
const FILES = {
  'gold/1.txt': 'Gout hurts.',
  'gold/1.txt.referent.jsonl': `${header('annotations')}{"spans":[[0,4]],"text":"Gout","status":"REVIEWED","ids":["D1"],"after":" hurts."}\n`,
  'gold/2.txt': 'Nobody has annotated this yet.',
  'gold.corrections.jsonl': header('corrections'),
  'elsewhere/kept.jsonl': header('reviews'),
  'brat/1.txt': 'Gout hurts.',
  'brat/1.ann': 'T1\tDisease 0 4\tGout\nN1\tReference T1 MESH:D1\tgout\n',
  'run.pubtator': RUN,
  'terms.tsv': 'id\tname\nD1\tgout\n',
  'weights.tsv': 'Disease\tChemical\t0.5\n',
  'project/referent.json': '{"knowledgeBases": [{"path": "own.tsv"}], "curations": ["more.json"]}',
  'project/own.tsv': 'id\tname\nD1\tgout\n',
  'project/more.json': '[]',
  'true.csv': 'record_id,cluster_id\na,1\nb,1\n',
};

function workspace() {
  const cwd = makeFolder(FILES);
  symlinkSync('run.pubtator', path.join(cwd, 'latest.pubtator'));
  symlinkSync('gold/1.txt.referent.jsonl', path.join(cwd, 'shortcut.csv'));
  symlinkSync('brat', path.join(cwd, 'linked'));
  linkSync(path.join(cwd, 'run.pubtator'), path.join(cwd, 'twin.pubtator'));
  return cwd;
}

describe('an output on the command line', () => {
  for (const [what, command] of Object.entries({
    "the gold's sidecar": 'evaluate gold run.pubtator --errors gold/1.txt.referent.jsonl',
    "the gold's text": 'evaluate gold run.pubtator --html gold/1.txt',
    'a text of the gold without decisions': 'evaluate gold run.pubtator --html gold/2.txt',
    'a sidecar behind a link': 'evaluate run.pubtator run.pubtator --errors shortcut.csv',
    'the file behind a linked input': 'evaluate gold latest.pubtator --html run.pubtator',
    'another name of an input': 'evaluate gold twin.pubtator --html run.pubtator',
    corrections: 'evaluate gold run.pubtator --html gold.corrections.jsonl',
    'the reviews that a gold may come to have':
      'evaluate gold run.pubtator --errors gold.reviews.jsonl',
    'reviews under any name': 'convert run.pubtator --to referent -o elsewhere/kept.jsonl',
    "a brat file's text": 'evaluate brat/1.ann run.pubtator --html brat/1.txt',
    "a brat text's annotations": 'evaluate brat/1.txt run.pubtator --errors brat/1.ann',
    'a file in a linked folder': 'evaluate linked run.pubtator --errors brat/1.ann',
    'the input folder through a link': 'convert brat --to brat -o linked --overwrite',
    'the knowledge base of annotate': 'annotate --text gout --kb terms.tsv -o terms.tsv',
    'the knowledge base of evaluate':
      'evaluate gold run.pubtator --kb terms.tsv --errors terms.tsv',
    'type weights': 'evaluate gold run.pubtator --type-weights weights.tsv --errors weights.tsv',
    "a project's knowledge base": 'convert run.pubtator --to neleval -o project/own.tsv',
    "a project's curations": 'convert run.pubtator --to referent -o project/more.json',
    "a project's settings": 'convert run.pubtator --to referent -o project/referent.json',
    'the gold that is learnt from':
      'annotate --text gout --kb terms.tsv --learn brat -o brat/1.ann',
    'a table of clusters': 'clusters true.csv true.csv --html ./true.csv',
    'the other output': 'evaluate gold run.pubtator --errors report --html ./report',
  })) {
    it(`does not replace ${what}`, () => {
      const cwd = workspace();
      const { status, stderr } = referent(command.split(' '), { cwd });
      assert.equal(status, 2);
      assert.match(stderr, /write the output somewhere else|name the same file/);
      for (const [name, content] of Object.entries(FILES)) {
        assert.equal(readFileSync(path.join(cwd, name), 'utf8'), content, name);
      }
      assert.ok(!existsSync(path.join(cwd, 'gold.reviews.jsonl')));
    });
  }

  it('does not replace the file that stdin comes from', () => {
    const cwd = workspace();
    const args = [
      path.join(distFolder, 'cli.js'),
      ...'convert - --to neleval -o run.pubtator'.split(' '),
    ];
    const stdin = openSync(path.join(cwd, 'run.pubtator'), 'r');
    assert.equal(
      spawnSync(process.execPath, args, { cwd, stdio: [stdin, 'pipe', 'pipe'] }).status,
      2,
    );
    assert.equal(readFileSync(path.join(cwd, 'run.pubtator'), 'utf8'), RUN);
  });

  it("replaces an earlier report, also in the gold's folder", () => {
    const cwd = workspace();
    const args = 'evaluate gold run.pubtator --html gold/report.html --errors errors.csv'.split(
      ' ',
    );
    assert.deepEqual([referent(args, { cwd }).status, referent(args, { cwd }).status], [0, 0]);
  });

  for (const [kind, file, output] of [
    ['a file', 'out.jsonl', ['--to', 'referent', '-o', 'out.jsonl']],
    ['a file in a folder', 'out/1.ann', ['--to', 'brat', '-o', 'out', '--overwrite']],
  ]) {
    it(`keeps the permissions of ${kind} that it replaces`, function () {
      if (process.platform === 'win32') {
        this.skip();
      }
      const cwd = makeFolder({ 'run.pubtator': RUN, [file]: 'old' });
      chmodSync(path.join(cwd, file), 0o666);
      assert.equal(referent(['convert', 'run.pubtator', ...output], { cwd }).status, 0);
      assert.match(readFileSync(path.join(cwd, file), 'utf8'), /Gout/);
      assert.equal(statSync(path.join(cwd, file)).mode & 0o777, 0o666);
    });
  }
});

describe('a folder export on a system that refuses a rename', () => {
  const corpus = ['1', '2', '3'].map((id) => RUN.replaceAll(/^1/gm, id)).join('');

  /** The third rename fails with this code, once. */
  function exportWithFailure(code) {
    const fault = `
      const fs = require('node:fs');
      const { rename } = fs;
      let count = 0;
      fs.rename = (from, to, done) =>
        ++count === 3 ? done(Object.assign(new Error('refused'), { code: '${code}' })) : rename(from, to, done);`;
    const cwd = makeFolder({ 'in.pubtator': corpus, 'fault.cjs': fault, 'out/1.ann': 'old' });
    const env = { NODE_OPTIONS: '--require ./fault.cjs' };
    const { status } = referent('convert in.pubtator --to brat -o out --overwrite'.split(' '), {
      cwd,
      env,
    });
    const names = ['1', '2', '3'].flatMap((id) => [`${id}.ann`, `${id}.txt`]);
    const written = names.filter((name) => existsSync(path.join(cwd, 'out', name)));
    return { status, written, first: readFileSync(path.join(cwd, 'out/1.ann'), 'utf8') };
  }

  it('is whole if the refusal passes', () => {
    const { status, written } = exportWithFailure('EPERM');
    assert.deepEqual([status, written.length], [0, 6]);
  });

  it('leaves the folder as it was if it does not', () => {
    assert.deepEqual(exportWithFailure('EIO'), { status: 2, written: ['1.ann'], first: 'old' });
  });
});
