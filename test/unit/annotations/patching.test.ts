import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { emptySidecar, formatRecord, formatSidecar } from '../../../src/formats/sidecar';
import { formatBackup, parseBackup } from '../../../src/annotations/backup';
import { patchSidecar } from '../../../src/annotations/sidecarFile';
import { Anchors } from '../../../src/text/anchor';
import {
  decide,
  decided,
  idsIn,
  reopened,
  replace,
  save,
  sidecarOf,
} from '../../support/annotations';

describe('writing only the lines that have changed', () => {
  it('gives the bytes of writing them all', () => {
    const anchors = new Anchors('é gout ü flu '.repeat(10));
    const record = fc
      .tuple(fc.nat(12), fc.nat(2), fc.constantFrom('a', 'ö'))
      .map(([at, more, note]) => ({
        anchor: anchors.create([{ start: 9 * at, end: 9 * at + more + 1 }]),
        mention: { status: 'REJECTED', meanings: [], note },
      }));
    const content = (records) => formatSidecar({ ...emptySidecar(), records });
    const records = fc.array(record);
    const property = fc.property(records, records, records, (kept, removed, added) => {
      const before = Buffer.from(content([...kept, ...removed]));
      const after = patchSidecar(before, removed.map(formatRecord), added.map(formatRecord));
      assert.equal(Buffer.concat(after).toString(), content([...kept, ...added]));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('still owes a decision that is made during a write', async () => {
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
    for (const piece of formatBackup(file)) {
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
