import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { root } from '../../../scripts/lib/paths';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

const records = (stdout) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const REGISTER = readFileSync(path.join(root, 'test/fixtures/stored/v1.register.jsonl'), 'utf8');
const TABLE = 'id,name,synonyms,parents\noak,Oak,wood,tree\ntree,Tree,wood,\n';

describe('referent concepts', () => {
  it('prints concept JSON, with numbers that the register keeps', () => {
    const cwd = makeFolder({ 'kb.csv': TABLE, ids: REGISTER });
    const run = () =>
      records(referent(['concepts', 'oak', '--kb', 'kb.csv', '--register', 'ids'], { cwd }).stdout);
    const edge = {
      P: { URL: 'is_a', Name: '', ID: 9 },
      O: { URL: 'tree', Name: 'Tree', ID: 8 },
      L: 0,
    };
    const expected = [{ URL: 'oak', Name: 'Oak', ID: 7, Edges: [edge], Ambiguous: false }];
    assert.deepEqual(run(), expected);
    writeFileSync(
      path.join(cwd, 'kb.csv'),
      'id,name,parents\nelm,Elm,\ntree,Tree,\noak,Oak,tree\n',
    );
    assert.deepEqual(run(), expected);
    assert.ok(readFileSync(path.join(cwd, 'ids'), 'utf8').startsWith(REGISTER));
  });

  it('leaves a newer or damaged register untouched', () => {
    for (const [ids, message] of [
      [REGISTER.replace('"version":1', '"version":2'), /ids:1: .*version 2/],
      [`${REGISTER}{"number":7,"id":"elm"}\n`, /ids:4: the number 7/],
    ]) {
      const cwd = makeFolder({ 'kb.csv': TABLE, ids });
      assert.match(
        referent(['concepts', '--kb', 'kb.csv', '--register', 'ids'], { cwd }).stderr,
        message,
      );
      assert.equal(readFileSync(path.join(cwd, 'ids'), 'utf8'), ids);
    }
  });

  it('marks an ambiguous concept, and reads its own output', () => {
    const cwd = makeFolder({ 'kb.csv': TABLE });
    const { stdout } = referent(['concepts', '--kb', 'kb.csv'], { cwd });
    assert.deepEqual(
      records(stdout).map(({ Name, Ambiguous, Edges }) => [Name, Ambiguous, Edges.length]),
      [
        ['Oak', false, 1],
        ['Tree', false, 0],
        ['wood', true, 2],
      ],
    );
    writeFileSync(path.join(cwd, 'out'), stdout);
    assert.equal(referent(['concepts', '--kb', 'out'], { cwd }).stdout, stdout);
  });
});

describe('referent import-semix', () => {
  const SKOS = 'http://www.w3.org/2004/02/skos/core#';
  const files = {
    'semix/semix.toml': `[file]\npath = "\${SEMIX_TEST_DATA}/kb.ttl"\ntype = "Turtle"\nambigs = "Discard"
[predicates]\ndistinct = ["${SKOS}prefLabel"]\ninverted = ["http://e/has"]\nrules = []\n`,
    'semix/data/kb.ttl': `@prefix : <http://e/> . @prefix s: <${SKOS}> .
:oak s:prefLabel "oak{,en}", "timber" ; s:altLabel "quercus" . :wood s:prefLabel "timber" ; :has :oak .`,
    'a.txt': 'An oaken quercus, oaks and timber.',
  };
  beforeEach(() => (process.env.SEMIX_TEST_DATA = 'data'));
  after(() => delete process.env.SEMIX_TEST_DATA);

  it('writes a config that does what the TOML says', () => {
    const cwd = makeFolder(files);
    const { stderr } = referent(['import-semix', 'semix/semix.toml'], { cwd });
    assert.match(stderr, /semix.toml:8: "predicates.rules" .* did you mean "rule"/);
    const found = referent(['annotate', 'a.txt', '--to', 'pubtator'], { cwd });
    assert.deepEqual(
      [...found.stdout.matchAll(/\t\d+\t\d+\t(\w+)/g)].map(([, text]) => text),
      ['oaken'],
    );
    const [oak] = records(referent(['concepts', 'http://e/oak'], { cwd }).stdout);
    assert.deepEqual(
      oak.Edges.map(({ P, O }) => [P.URL, O.URL]),
      [['http://e/has', 'http://e/wood']],
    );
  });

  it('replaces a config only when asked to', () => {
    const cwd = makeFolder({ ...files, 'referent.json': 'mine' });
    assert.equal(referent(['import-semix', 'semix/semix.toml'], { cwd }).status, 2);
    assert.equal(readFileSync(path.join(cwd, 'referent.json'), 'utf8'), 'mine');
    assert.equal(referent(['import-semix', 'semix/semix.toml', '--force'], { cwd }).status, 0);
  });

  it('names a variable that is not set', () => {
    delete process.env.SEMIX_TEST_DATA;
    const { stderr } = referent(['import-semix', 'semix/semix.toml'], { cwd: makeFolder(files) });
    assert.match(stderr, /semix.toml:2: .*SEMIX_TEST_DATA/);
  });
});
