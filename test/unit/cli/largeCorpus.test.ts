import assert from 'node:assert/strict';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

describe('annotating a corpus that is large enough for a second thread', () => {
  it('gives what a pipe gives, which is linked on one @slow', () => {
    const count = 3000;
    const lines = Array.from({ length: count }, (_, id) => {
      const text = `${'Tea. '.repeat(150 + (id % 99))}A cyst of the liver (CL). Renal and liver cyst, CL.`;
      return `${JSON.stringify({ id, text })}\n`;
    });
    const input = lines.join('');
    const cwd = makeFolder({ 'corpus.jsonl': input, kb: 'R||renal cyst\nL||liver cyst\n' });

    const fromFile = referent(['annotate', 'corpus.jsonl', '--kb', 'kb'], { cwd });
    const fromPipe = referent(['annotate', '-', '--kb', 'kb'], { cwd, input });

    assert.deepEqual([fromFile.status, fromFile.stderr], [0, '']);
    assert.ok(fromFile.stdout === fromPipe.stdout);
    const documents = fromFile.stdout.trim().split('\n');
    assert.equal(documents.length, count);
    assert.deepEqual(
      JSON.parse(documents.at(-1)).mentions.map(({ text, ids }) => `${text}: ${ids}`),
      ['cyst of the liver: L', 'CL: L', 'Renal and liver cyst: R,L', 'CL: L'],
    );
  });
});
