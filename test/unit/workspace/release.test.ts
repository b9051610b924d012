import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { WRITABLE_FORMATS } from '../../../src/formats/registry';
import { declaredVersion, versionInPath } from '../../../src/kb/declaredVersion';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import {
  parseShares,
  PARTS,
  splitDocuments,
  type Split,
} from '../../../src/workspace/release/split';
import { convertFiles } from '../../../src/workspace/tasks/convert';
import { referent } from '../../support/cli';
import { collect, listener } from '../../support/core';
import { convert } from '../../support/roundTrip';
import { jsonLines } from '../../support/summaries';
import { makeFolder, writeFiles } from '../../support/workspace';

const SPLIT = { shares: { train: 80, dev: 10, test: 10 }, seed: 0 };

const documentsWith = (texts) =>
  texts.map((text, index) => ({ id: `d${index}`, text, sections: [], mentions: [] }));
const numbered = (count) => Array.from({ length: count }, (_, index) => `Text ${index}`);
const sizesOf = (parts) => PARTS.map((part) => parts[part].length);

describe('a split', () => {
  for (const [count, shares, sizes] of [
    [30, '80/10/10', [24, 3, 3]],
    [3, '80/10/10', [1, 1, 1]],
    [10, '0.8, 0, 0.2', [8, 0, 2]],
    [10, '80-10-10', [8, 1, 1]],
    [100, '7:1:2', [70, 10, 20]],
    [4, '0% 50% 50%', [0, 2, 2]],
  ] as const) {
    it(`of ${count} texts by ${shares} has ${sizes.join(', ')}`, () => {
      const split = { shares: parseShares(shares) as Split['shares'], seed: 1 };
      assert.deepEqual(sizesOf(splitDocuments(documentsWith(numbered(count)), split)), sizes);
    });
  }

  it('names what is wrong with the shares', () => {
    assert.match(parseShares('80/10/20') as string, /add up to 100, but 80\/10\/20 gives 110/);
    assert.match(parseShares('80/20') as string, /80\/0\/20/);
    assert.match(parseShares('110/-5/-5') as string, /^expected/);
  });

  it('has each document once and equal texts together, in any order of the input', () => {
    const text = fc.tuple(fc.nat(12), fc.constantFrom(' ', '\r\n', '  ')).map(([number, blank]) => {
      return `Text${blank}${number}`;
    });
    const holds = (texts, seed) => {
      const documents = documentsWith(texts);
      const parts = splitDocuments(documents, { ...SPLIT, seed });
      assert.deepEqual(splitDocuments(documents.toReversed(), { ...SPLIT, seed }), parts);
      assert.deepEqual(new Set(Object.values(parts).flat()), new Set(documents));
      const numbersIn = (some) => new Set(some.map((one) => /\d+/.exec(one.text)[0])).size;
      const perPart = Object.values(parts).map(numbersIn);
      assert.equal(perPart[0] + perPart[1] + perPart[2], numbersIn(documents));
      assert.equal(perPart.filter(Boolean).length, Math.min(3, numbersIn(documents)));
    };
    fc.assert(fc.property(fc.array(text, { maxLength: 40 }), fc.nat(), holds), { seed: 4 });
  });

  it('changes with the seed', () => {
    const [one, other] = [1, 2].map((seed) =>
      splitDocuments(documentsWith(numbered(100)), { ...SPLIT, seed }),
    );
    assert.notDeepEqual(one.test, other.test);
  });
});

describe('a release', () => {
  const KB = 'format-version: 1.4\ndata-version: 2024-05-01\n\n[Term]\nid: X:1\nname: gout\n';
  const GOUT = { spans: [[0, 4]], status: 'REVIEWED', ids: ['X:1'], class: 'Disease' };
  const record = (index) => ({
    id: `d${index}`,
    text: `Gout ${index}.`,
    mentions: [[], [{ ...GOUT, attributes: { negated: 'true' } }]][index] ?? [GOUT],
  });
  const CORPUS = Array.from({ length: 10 }, (_, index) => record(index));

  const project = (files = {}) =>
    makeFolder({
      'referent.json': JSON.stringify({
        knowledgeBases: [{ path: 'kb.obo' }],
        scheme: { classes: ['Disease'], attributes: [{ name: 'negated' }] },
      }),
      'kb.obo': KB,
      'gold.jsonl': jsonLines(...CORPUS),
      ...files,
    });
  const read = (cwd, file) => readFileSync(path.join(cwd, file), 'utf8');
  const run = (cwd, words) => referent(['convert', ...words.split(' ')], { cwd });
  const release = (cwd, to, more = {}) => {
    const [input, out] = ['gold.jsonl', 'out'].map((name) => path.join(cwd, name));
    const request = { inputs: [input], to, path: out, isFolder: true, split: SPLIT, ...more };
    return convertFiles(request, listener());
  };

  for (const { name } of WRITABLE_FORMATS) {
    it(`as ${name} has the texts that its manifest lists`, async () => {
      const cwd = project();
      await release(cwd, name);
      const { splits } = JSON.parse(read(cwd, 'out/manifest.json'));
      for (const { file, ids, mentions, leftOut } of PARTS.map((part) => splits[part])) {
        const back = await collect(readCorpus([path.join(cwd, 'out', file)], listener()));
        const held = leftOut['documents without mentions'] ? ids.filter((id) => id !== 'd0') : ids;
        assert.equal(back.length, held.length);
        assert.ok(
          leftOut['document ids'] ||
            back.every(({ id }) => held.includes(id.replace(/\.xml$/, ''))),
        );
        assert.equal(back.flatMap((one) => one.mentions).length, mentions);
      }
    });
  }

  it('has a manifest of version 1, and the same bytes from any order of the input', () => {
    const cwd = project({ 'reversed.jsonl': jsonLines(...CORPUS.toReversed()) });
    const { stderr } = convert(cwd, 'gold.jsonl --to table --split 80/10/10 --seed 7 -o a');
    assert.match(stderr, /8 in train, 1 in dev, 1 in test/);
    convert(cwd, 'reversed.jsonl --to table --split 80/10/10 --seed 7 -o b');
    for (const file of ['train.csv', 'dev.csv', 'test.csv', 'manifest.json']) {
      assert.equal(read(cwd, `a/${file}`), read(cwd, `b/${file}`));
    }
    assert.match(read(cwd, 'a/train.csv'), /,X:1,gout,false,/);
    const manifest = JSON.parse(read(cwd, 'a/manifest.json'));
    assert.deepEqual(manifest.total, {
      documents: 10,
      mentions: 9,
      linked: 9,
      nil: 0,
      concepts: 1,
      classes: { Disease: 9 },
      attributes: { negated: { false: 8, true: 1 } },
    });
    const sha256 = createHash('sha256').update(KB).digest('hex');
    assert.deepEqual(manifest.knowledgeBases, [
      { name: 'kb.obo', version: '2024-05-01', files: [{ name: 'kb.obo', sha256 }] },
    ]);
    assert.deepEqual(
      manifest,
      JSON.parse(read(__dirname, '../../fixtures/stored/v1.manifest.json')),
    );
  });

  it('refuses open disputes in every format, and then records them and the agreement', () => {
    const other = CORPUS.with(2, { ...CORPUS[2], mentions: [{ ...GOUT, ids: ['X:2'] }] });
    const cwd = project({ 'a.jsonl': jsonLines(...CORPUS), 'b.jsonl': jsonLines(...other) });
    assert.equal(referent('agreement a.jsonl b.jsonl -o merged'.split(' '), { cwd }).status, 0);
    const { status, stderr } = run(cwd, 'merged --to referent --split 80/10/10 -o out');
    assert.match(stderr, /1 open disagreement would be/);
    assert.deepEqual([status, existsSync(path.join(cwd, 'out'))], [2, false]);
    convert(cwd, 'merged --to conll --split 80/10/10 -o out --leave-out disagreements');
    const { total, remarks, agreement } = JSON.parse(read(cwd, 'out/manifest.json'));
    assert.deepEqual([total.documents, remarks], [10, ['left out: 1 open disagreement']]);
    assert.deepEqual([agreement.annotators.length, agreement.texts], [2, 10]);
  });

  it('replaces an earlier one only when told to, and never mixes with it', async () => {
    const cwd = project();
    const again = { split: { ...SPLIT, seed: 1 } };
    await release(cwd, 'conll');
    assert.notDeepEqual((await release(cwd, 'conll', again)).existing, []);
    await release(cwd, 'brat', { overwrite: true });
    await assert.rejects(
      release(cwd, 'brat', { ...again, overwrite: true }),
      /not part of the new/,
    );
    writeFiles(cwd, { 'out/manifest.json': '{"format": "referent-release", "version": 2}' });
    await assert.rejects(release(cwd, 'conll', { overwrite: true }), /format version 2/);
  });

  for (const [words, message] of [
    ['gold.jsonl --to conll --split 80/10/10', /name a folder with -o/],
    ['gold.jsonl --to conll --seed 1', /--seed goes with --split/],
    ['twins.jsonl --to conll --split 80/10/10 -o out', /1 different text cannot be split/],
    ['bare.tsv --to spacy -o out', /no document has a text/],
  ] as const) {
    it(`refuses "${words}"`, () => {
      const twins = jsonLines(...CORPUS.map((one) => ({ ...one, text: 'Gout' })));
      const cwd = project({ 'twins.jsonl': twins, 'bare.tsv': 'a\t0\t3\tX:1\t1\tDisease\n' });
      const { status, stderr } = run(cwd, words);
      assert.match(stderr, message);
      assert.deepEqual([status, existsSync(path.join(cwd, 'out'))], [2, false]);
    });
  }
});

describe("a knowledge base's version", () => {
  for (const [head, version] of [
    ['<owl:Ontology>\n<owl:versionIRI rdf:resource="http://x/2024/x.owl"/>', 'http://x/2024/x.owl'],
    ['<owl:versionIRI rdf:resource="http://x/1"/>\n<owl:versionInfo>1.2</owl:versionInfo>', '1.2'],
    ['<http://x> a owl:Ontology ;\n  owl:versionInfo "2.0"@en .', '2.0'],
    ['Ontology(<http://x>\n<http://x/3>\n', 'http://x/3'],
    ['{"graphs": [{"meta": {"version": "http://x/4"}, "nodes": []}]}', 'http://x/4'],
    ['# Report created: Fri Jul 06 2012\r\n', 'Fri Jul 06 2012'],
    ['<owl:Class rdf:about="a"><owl:versionInfo>9</owl:versionInfo>', undefined],
    ['id,name\nX:1,gout\n', undefined],
  ]) {
    it(`is ${version}`, () => assert.equal(declaredVersion(head), version));
  }

  it('is in the names that UMLS, SNOMED CT and MeSH ship with', () => {
    const paths = [
      '/kb/umls-2024AB.zip/2024AB/META/MRCONSO.RRF',
      '/kb/Snapshot/Terminology/sct2_Description_Snapshot-en_INT_20250101.txt',
      '/kb/desc2025.xml',
      '/kb/2024AB/terms.tsv',
    ];
    assert.deepEqual(paths.map(versionInPath), ['2024AB', '20250101', '2025', undefined]);
  });
});
