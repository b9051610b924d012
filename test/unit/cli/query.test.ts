import assert from 'node:assert/strict';
import path from 'node:path';
import { queryWorkspace } from '../../../src/workspace/tasks/query';
import { writeTextDocument } from '../../../src/workspace/corpus/newText';
import { referent } from '../../support/cli';
import { listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const OBO = `format-version: 1.4

[Term]
id: D:1
name: neoplasm

[Term]
id: D:2
name: melanoma
is_a: D:1
`;

async function makeProject() {
  const folder = makeFolder({
    'referent.json': '{"knowledgeBases": [{"path": "kb.obo"}], "exclude": ["drafts/**"]}',
    'kb.obo': OBO,
    'b.txt': 'Notes\r\n😀 melanoma',
    'drafts/c.txt': 'melanoma',
    'gold.pubtator': '7|t|A growth\n7|a|A melanoma.\n7\t2\t8\tgrowth\tDisease\tD:1\n',
    'system.tsv': '7\t2\t7\tD:2\t1.0\tDisease\n',
  });
  const link = { kind: 'concepts', ids: ['D:2'] };
  await writeTextDocument(folder, {
    id: 'a',
    text: 'A mole, no melanoma, a neoplasm.',
    sections: [],
    mentions: [
      { spans: [{ start: 2, end: 6 }], status: 'REVIEWED', link, meanings: [] },
      { spans: [{ start: 11, end: 19 }], status: 'REJECTED', meanings: [] },
    ],
  });
  return folder;
}

describe('referent query', () => {
  let cwd;
  before(async () => (cwd = await makeProject()));
  const lines = (...args) => {
    const { status, stdout, stderr } = referent(['query', ...args], { cwd });
    assert.equal(status, 0, stderr);
    return stdout.split('\n').slice(0, -1);
  };

  it("lists the decisions and suggestions of the project's texts, but no rejection", () => {
    assert.deepEqual(lines('under neoplasm'), [
      'a.txt:1:3\tmole\tD:2\tmelanoma\tREVIEWED',
      'a.txt:1:24\tneoplasm\tD:1\tneoplasm\tSELECTED',
      'b.txt:2:4\tmelanoma\tD:2\tmelanoma\tSELECTED',
    ]);
  });

  it('prints JSON with offsets in code points, once for a text that is named twice', () => {
    assert.deepEqual(lines('D:2', 'b.txt', './b.txt', '--json').map(JSON.parse), [
      {
        document: 'b',
        file: 'b.txt',
        line: 2,
        column: 4,
        spans: [[8, 16]],
        before: 'Notes\n😀 ',
        text: 'melanoma',
        after: '',
        status: 'SELECTED',
        concepts: [{ id: 'D:2', name: 'melanoma' }],
        distance: 0,
      },
    ]);
  });

  it('takes a corpus as it is annotated, unless asked to add suggestions', () => {
    const places = (...args) => lines('neoplasm', ...args).map((line) => line.split('\t')[0]);
    assert.deepEqual(places('gold.pubtator', '--kb', 'kb.obo'), ['gold.pubtator:1:7']);
    assert.deepEqual(places('gold.pubtator', '--suggest'), [
      'gold.pubtator:1:7',
      'gold.pubtator:2:7',
    ]);
    assert.deepEqual(places('system.tsv'), ['system.tsv:1']);
  });

  it('refuses an unknown name, and lists the near ones', () => {
    assert.deepEqual(referent(['query', '?(melanome)'], { cwd }), {
      status: 2,
      stdout: '',
      stderr:
        'error: query, column 3: no concept has the name or id "melanome"\n' +
        'Did you mean:\n  D:2  melanoma\n',
    });
  });
});

describe('querying a workspace', () => {
  it('reads an edited text instead of its file, and counts the hits past the limit', async () => {
    const folder = await makeProject();
    const edited = [{ path: path.join(folder, 'a.txt'), text: '\r\n melanoma', stored: [] }];
    const configPath = path.join(folder, 'referent.json');
    const request = { configPath, query: 'melanoma', edited, limit: 1 };
    const { hits, total, texts } = await queryWorkspace(request, listener());
    assert.deepEqual({ total, texts }, { total: 2, texts: 2 });
    assert.deepEqual(
      hits.map(({ place }) => place.ranges),
      [[{ start: { line: 1, column: 1 }, end: { line: 1, column: 9 } }]],
    );
  });

  it('reports a text whose decisions cannot be read, and goes on', async () => {
    const folder = makeFolder({
      'referent.json': '{"knowledgeBases": [{"path": "kb.obo"}]}',
      'kb.obo': OBO,
      'a.txt': 'melanoma',
      'a.txt.referent.jsonl/file': 'A folder has the name of the sidecar.',
      'b.txt': 'melanoma',
    });
    const context = listener();
    const configPath = path.join(folder, 'referent.json');
    const request = { configPath, query: 'melanoma', edited: [], limit: 9 };
    const { hits } = await queryWorkspace(request, context);
    assert.deepEqual(
      [...hits.map(({ document }) => document), ...context.problems.map(({ file }) => file)],
      ['b', path.join(folder, 'a.txt.referent.jsonl')],
    );
  });
});
