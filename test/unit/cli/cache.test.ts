import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

describe('the cache of compiled knowledge bases', () => {
  let cache, cwd, first;
  beforeEach(() => {
    cache = makeFolder();
    cwd = makeFolder({
      'referent.json': '{"knowledgeBases": [{"path": "kb"}]}',
      kb: 'D1||gout\nD2||flu\nbad line\n',
      'a.txt': 'gout, flus',
    });
    first = run();
  });
  const write = (file, content) => writeFileSync(path.join(cwd, file), content);
  const cacheFile = () => path.join(cache, readdirSync(cache)[0]);
  const run = (env = { REFERENT_CACHE: cache }) =>
    referent(['annotate', 'a.txt', '--to', 'neleval'], { cwd, env });
  const ids = (env) => run(env).stdout.match(/D\d/g);

  it('is used again, reports the same problems, and lies outside the workspace', () => {
    const { ino } = statSync(cacheFile());
    assert.deepEqual(run(), first);
    assert.match(first.stderr, /kb:3: expected/);
    assert.equal(statSync(cacheFile()).ino, ino);
    assert.deepEqual(readdirSync(cwd), ['a.txt', 'kb', 'referent.json']);
  });

  it('does no harm when it is damaged or cannot be written', () => {
    writeFileSync(cacheFile(), 'damaged');
    assert.deepEqual(ids(), ['D1', 'D2']);
    assert.deepEqual(ids({ REFERENT_CACHE: path.join(cwd, 'a.txt') }), ['D1', 'D2']);
  });

  it('is made again when the source, a curation or a setting changes', () => {
    write('kb', 'D3||gout\nD2||flu\nbad line\n');
    assert.deepEqual(ids(), ['D3', 'D2']);
    write('referent.curations.jsonl', '{"action":"drop","text":"gout"}');
    assert.deepEqual(ids(), ['D2']);
    write('referent.json', '{"knowledgeBases": [{"path": "kb", "variants": false}]}');
    assert.equal(ids(), null);
  });

  it('keeps one version of a knowledge base', () => {
    const count = readdirSync(cache).length;
    write('kb', 'D4||flus\n');
    assert.deepEqual(ids(), ['D4']);
    assert.equal(readdirSync(cache).length, count);
  });
});

describe('cache files in which some bytes have been zeroed', () => {
  for (const fromEnd of [1200, 256]) {
    it(`are made again, with the damage ${fromEnd} bytes from their ends`, () => {
      const cwd = makeFolder({
        kb: 'D1||gout\nD2||asthma\nD3||scurvy\nD4||rickets\n',
        gold: '1|t|Podagra.\n1|a|\n1\t0\t7\tPodagra\tIll\tD1\n',
      });
      const env = { REFERENT_CACHE: makeFolder() };
      const args = ['annotate', '--text', 'Podagra and asthma.', '--kb', 'kb', '--learn', 'gold'];
      const run = () => referent([...args, '--to', 'neleval'], { cwd, env });
      const first = run();
      assert.deepEqual(first.stdout.match(/D\d/g), ['D1', 'D2']);
      const files = readdirSync(env.REFERENT_CACHE).map((name) =>
        path.join(env.REFERENT_CACHE, name),
      );
      assert.equal(files.length, 2);
      const damaged = files.map((file) => {
        const bytes = readFileSync(file);
        const start = Math.max(0, bytes.length - fromEnd);
        writeFileSync(file, bytes.fill(0, start, Math.min(bytes.length, start + 256)));
        return bytes;
      });
      assert.deepEqual(run(), first);
      files.forEach((file, index) => assert.ok(!readFileSync(file).equals(damaged[index])));
    });
  }
});

describe('a knowledge base that is so large that parts of it stay in the cache file', () => {
  const definition = 'An ailment. '.repeat(10_000);
  const rows = Array.from({ length: 200 }, (_, n) => `D${n}\tgout ${n} é\t${definition}${n}`);
  const cwd = makeFolder({
    kb: ['id\tname\tdefinition', ...rows].join('\n'),
    'a.txt': 'gout 7 é',
  });

  it('links and is searched, when compiled, when reopened, and without a cache @slow', () => {
    for (const env of [{}, {}, { REFERENT_CACHE: path.join(cwd, 'a.txt') }]) {
      const run = (...args) => referent(args, { cwd, env }).stdout;
      const { results } = JSON.parse(run('kb', 'kb', '--search', 'gout 199', '--json'));
      assert.deepEqual(results[0], {
        id: 'D199',
        name: 'gout 199 é',
        definition: `${definition}199`,
        match: 'prefix',
        label: 'gout 199 é',
      });
      assert.match(run('annotate', 'a.txt', '--kb', 'kb', '--to', 'neleval'), /\tD7\t/);
    }
  });
});
