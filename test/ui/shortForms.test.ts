import assert from 'node:assert/strict';
import { enterMode } from '../support/annotating';
import {
  openFile,
  openProject,
  press,
  records,
  screenshot,
  stores,
  useWorkbench,
  whenIdle,
} from '../support/ui';

async function acceptAll(count: number) {
  await openFile('a.txt');
  await whenIdle();
  await enterMode();
  await whenIdle();
  await screenshot(`short-forms-${count}`);
  for (let left = count; left > 0; left--) {
    await press('a');
    await whenIdle();
  }
}

describe('suggestions in other forms', () => {
  useWorkbench();

  it('accepts both members of a gapped list', async () => {
    await openProject({
      'referent.json': '{"knowledgeBases": [{"path": "kb.dict"}], "linking": {"lists": "gapped"}}',
      'kb.dict': 'I||inner hair cell\nO||outer hair cell\n',
      'a.txt': 'We counted inner and outer hair cells.',
    });
    await acceptAll(2);
    await stores('a.txt', ['inner and outer hair cells=I', 'outer hair cells=O']);
    assert.deepEqual(records('a.txt')[0].spans, [
      [11, 16],
      [27, 37],
    ]);
  });

  it('reaches an inflected surname far from the full name, in German', async () => {
    await openProject({
      'referent.json': '{"knowledgeBases": [{"path": "kb.dict"}], "language": "de"}',
      'kb.dict': 'M||Angela Merkel\nE||Essen\nK||Köln\n',
      'a.txt': `Angela Merkel will essen.\n${'Es regnet sehr. '.repeat(150)}\nMerkels Zug hält in Koeln.`,
    });
    await acceptAll(3);
    await stores('a.txt', ['Angela Merkel=M', 'Merkels=M', 'Koeln=K']);
  });
});
