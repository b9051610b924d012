import assert from 'node:assert/strict';
import path from 'node:path';
import { parseConfig, starterConfig } from '../../../src/workspace/config/config';

describe('referent.json', () => {
  it('covers .txt and .md files by default, but not the knowledge base', () => {
    for (const content of ['{"knowledgeBases": [{"path": "kb.txt"}]}', starterConfig(['kb.txt'])]) {
      const { covers } = parseConfig(path.resolve('referent.json'), content);
      const files = ['a.txt', 'b/c.MD', 'kb.txt', 'a.ts', 'node_modules/x/README.md', '../a.txt'];
      assert.deepEqual(
        files.filter((file) => covers(path.resolve(file))),
        ['a.txt', 'b/c.MD'],
      );
    }
  });

  const faults = [
    ['{\n"knowledgeBases": []\n"include": []}', '3: not valid JSON: comma expected'],
    ['', '1: not valid JSON: value expected'],
    ['{}', '1: "knowledgeBases" is missing; write [] to work without one'],
    ['{\n"knowledgebases": []}', '2: "knowledgebases" is not a known key'],
    ['{"knowledgeBases": [\n{"path": 3}]}', '2: "knowledgeBases.0.path" must be string, not 3'],
  ];
  it('takes an empty list of knowledge bases', () => {
    assert.deepEqual(parseConfig('f', starterConfig([])).vocabulary.knowledgeBases, []);
  });

  it('names the line of a bad pattern', () => {
    const content =
      '{"knowledgeBases": [{"path": "kb"}],\n"matching": {"patterns": [{"regex": "(a"}]}}';
    assert.throws(() => parseConfig('f', content), /^Error: f:2: the pattern \/\(a\/ is not valid/);
  });

  for (const [content, message] of faults) {
    it(`says ${message}`, () => {
      assert.throws(() => parseConfig('referent.json', content), {
        message: `referent.json:${message}`,
      });
    });
  }
});
