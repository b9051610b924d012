import assert from 'node:assert/strict';
import path from 'node:path';
import { checkLinks, replacementsOf } from '../../../src/workspace/tasks/linkChecks';
import {
  countMentions,
  findReferences,
  indexTexts,
} from '../../../src/workspace/tasks/projectIndex';
import { summarize } from '../../../src/workspace/tasks/textSummary';
import { listener, vocabularyOf } from '../../support/core';
import { annotatedText } from '../../support/sidecars';
import { makeFolder } from '../../support/workspace';

const term = (id, name, more = '') => `[Term]\nid: ${id}\nname: ${name}\n${more}\n\n`;
const obsolete = (id, ...heirs) =>
  term(id, 'old', ['is_obsolete: true', ...heirs.map((heir) => `replaced_by: ${heir}`)].join('\n'));
const KB = [
  'format-version: 1.2\n\n',
  term('X:1', 'gout', 'alt_id: X:10'),
  term('X:2', 'flu'),
  obsolete('X:3', 'X:4'),
  obsolete('X:4', 'X:1'),
  obsolete('X:5', 'X:1', 'X:2'),
  obsolete('X:6'),
].join('');
const NIL = { kind: 'nil', cluster: 'pox' };

describe("indexing a project's texts", () => {
  let folder;
  let request;
  const nameOf = (file) => path.relative(folder, file).replaceAll('\\', '/');
  before(() => {
    folder = makeFolder({
      'referent.json': '{"knowledgeBases": [{"path": "kb.obo"}]}',
      'kb.obo': KB,
      'corpus.txt': '1|t|gout\n1|a|flu\n1\t0\t4\tgout\tDisease\tX:1\n',
      'binary.txt': 'PK\x03\x04\0\0\0\0gout and more gout',
      'sub/b.txt': 'flu\r\nand gout',
      ...annotatedText('a.txt', 'podagra, pox, flu, gout', [
        { words: 'podagra', id: 'X:10' },
        { words: 'pox', link: NIL },
        { words: 'gout', status: 'REJECTED' },
      ]),
    });
    request = { configPath: path.join(folder, 'referent.json'), edited: [] };
  });
  const index = (...within) =>
    indexTexts({ ...request, within: within.map((name) => path.join(folder, name)) });
  const decided = async (...within) =>
    (await index(...within)).map(({ path, decided }) => `${nameOf(path)} ${decided}`);
  const references = async (more) =>
    (await findReferences({ ...request, ...more }, listener())).map(
      ({ path, start }) => `${nameOf(path)} ${start.line}:${start.column}`,
    );

  it('counts decisions, and passes over corpus files', async () => {
    assert.deepEqual(await decided('.'), ['a.txt 3', 'binary.txt 0', 'sub/b.txt 0']);
  });

  it('counts decisions without loading the knowledge base', async () => {
    const other = makeFolder({
      'referent.json': '{"knowledgeBases": [{"path": "missing.obo"}]}',
      ...annotatedText('a.txt', 'gout', [{ words: 'gout', id: 'X:1' }]),
    });
    const configPath = path.join(other, 'referent.json');
    assert.equal((await indexTexts({ configPath, within: [other] }))[0].decided, 1);
  });

  it('locates a lost decision, and does not count it', async () => {
    const other = makeFolder({
      'referent.json': '{"knowledgeBases": []}',
      ...annotatedText('a.txt', 'First gout was seen.\nThen came the flu.', [
        { words: 'gout', id: 'X:1' },
        { words: 'flu', id: 'X:2' },
      ]),
      'a.txt': 'First gout was seen.\nThen came the rain.',
    });
    const configPath = path.join(other, 'referent.json');
    const [summary] = await indexTexts({ configPath, within: [other] });
    assert.equal(summary.decided, 1);
    assert.deepEqual(
      summary.anchorProblems.map(({ kind, place }) => [kind, place.start.line]),
      [['lost', 1]],
    );
  });

  it('counts stored mentions together with the suggestions that they do not hide', async () => {
    const paths = ['a.txt', 'binary.txt', 'sub/b.txt'].map((name) => path.join(folder, name));
    assert.deepEqual(
      (await countMentions({ ...request, paths })).map(([, total]) => total),
      [4, 0, 2],
    );
  });

  it('says why a text cannot be read', async () => {
    const [{ problems }] = await index('binary.txt');
    assert.match(problems[0].message, /archive is damaged/);
  });

  it('reads only the files and folders that are asked for', async () => {
    assert.deepEqual(await decided('sub'), ['sub/b.txt 0']);
  });

  it('finds a concept under any of its ids, and a NIL cluster', async () => {
    const link = { kind: 'concepts', ids: ['X:1'] };
    assert.deepEqual(await references({ link }), ['a.txt 0:0', 'sub/b.txt 1:4']);
    assert.deepEqual(await references({ link: NIL }), ['a.txt 0:9']);
    const edited = [{ path: path.join(folder, 'sub', 'b.txt'), text: 'No gout', stored: [] }];
    assert.deepEqual(await references({ link, edited }), ['a.txt 0:0', 'sub/b.txt 0:3']);
  });
});

describe('checking links', () => {
  let knowledgeBase;
  before(async () => ({ knowledgeBase } = await vocabularyOf(KB)));
  function check(...pairs) {
    const text = pairs.map(([words]) => words.padEnd(9)).join('\n');
    const mentions = pairs.map(([words, id], line) => ({
      spans: [{ start: 10 * line, end: 10 * line + words.length }],
      status: 'REVIEWED',
      link: id ? { kind: 'concepts', ids: [id] } : NIL,
    }));
    return checkLinks(summarize('a.txt', text, mentions).usages, knowledgeBase);
  }

  it('follows replacements to current concepts', () => {
    assert.deepEqual(
      ['X:1', 'X:3', 'X:5', 'X:6', 'X:99'].map((id) => replacementsOf(id, knowledgeBase)),
      [[], ['X:1'], ['X:1', 'X:2'], [], []],
    );
  });

  it('tells obsolete ids from unknown ones, and takes an alternative id', () => {
    assert.deepEqual(
      check(['a', 'X:3'], ['b', 'X:99'], ['c', 'X:10'], ['d']).map(({ kind }) => kind),
      ['obsolete-id', 'unknown-id'],
    );
  });

  it('reports each rarer meaning once, and keeps symbols apart from words', () => {
    const findings = check(
      ['cat', 'X:2'],
      ['cat', 'X:2'],
      ['Cat', 'X:1'],
      ['cat', 'X:10'],
      ['cat', 'X:1'],
      ['CAT'],
    );
    assert.deepEqual(
      findings.map(({ message, related }) => [
        message,
        related.map(({ place }) => place.start.line),
      ]),
      [['“cat” is linked to flu (X:2) 2 times, but to gout (X:1) 3 times.', [2, 3, 4, 1]]],
    );
  });

  it('reports a bad id at each of its places, but at no more than 1,000', () => {
    const findings = check(...new Array(1200).fill(['a', 'X:99']), ['b', 'X:6']);
    assert.deepEqual(
      findings.map(({ place }) => place.start.line),
      [...new Array(1000).keys(), 1200],
    );
  });
});
