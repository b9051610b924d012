import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { formatBackup, parseBackup } from '../../../src/annotations/backupFormat';
import {
  decide,
  decided,
  idsIn,
  reopened,
  replace,
  save,
  sidecarOf,
  syncOf,
} from '../../support/annotations';

describe('writing a sidecar', () => {
  it('later writes a decision that is made during a write', async () => {
    const file = await decided('[gout] flu pox');
    decide(file, { start: 5, end: 8 }, 'flu');
    let isWritten = false;
    const writing = save(file).then(() => (isWritten = true));
    let count = 0;
    while (!isWritten) {
      decide(file, { start: 9, end: 12 }, `pox${++count}`);
      await new Promise(setImmediate);
    }
    await writing;
    await save(file);
    assert.deepEqual(idsIn(await reopened(file)), ['C0', 'flu', `pox${count}`]);
  });

  it('renews a decision that an undo brings back after the text has changed', async () => {
    const file = await decided('[gout] and [flu]');
    const removal = { removed: [file.stored[1]], added: [] };
    file.apply(removal);
    replace(file, '‸gout', 'No ');
    await save(file);
    file.apply({ removed: [], added: removal.removed });
    await save(file);
    assert.match(sidecarOf(file), /"spans":\[\[12,15\]\]/);
  });
});

describe('a backup that is written in pieces', () => {
  it('has every place as it was at the start, though the text changes meanwhile', async () => {
    const file = await decided('[gout] '.repeat(1500));
    const digest = createHash('sha256').update(file.currentText).digest('hex');
    let content = '';
    for (const piece of formatBackup(file, syncOf(file).unsaved)) {
      content += piece;
      file.edit([{ start: 0, end: 0, text: 'A ' }]);
    }
    const { places, textDigest } = parseBackup('backup', content);
    assert.equal(textDigest, digest);
    assert.deepEqual(
      places.map(([, spans]) => spans),
      Array.from({ length: 1500 }, (_, index) => [[5 * index, 4 + 5 * index]]),
    );
  });
});
