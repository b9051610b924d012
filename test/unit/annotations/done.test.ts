import assert from 'node:assert/strict';
import { formatBackup, parseBackup, restoreBackup } from '../../../src/annotations/backupFormat';
import { linking, windowOn } from '../../support/memoryStore';

const TEXT = 'Gout\nand flu';
const SIDECAR = 'a.txt.referent.jsonl';
// printf 'Gout\nand flu' | sha256sum
const CHECKSUM = 'b725a010a11202f7';

const finish = ({ store }, file, author) =>
  store.apply({
    label: 'done',
    files: [{ file, removed: [], added: [], done: file.finishing(author) }],
  });
const linesOn = (disk) => disk.contents.get(SIDECAR)?.toString().trim().split('\n');

describe('a done mark', () => {
  it('is stored for a text without mentions, and undone without a trace', async () => {
    const window = windowOn();
    const { disk, store, saver } = window;
    const file = await window.open('a.txt', TEXT);
    await finish(window, file, 'annotator-a');
    await finish(window, file, 'annotator-a');
    await saver.flush();
    assert.deepEqual(linesOn(disk), [
      '{"format":"referent-annotations","version":2}',
      `{"done":true,"author":"annotator-a","checksum":"${CHECKSUM}"}`,
    ]);
    await store.undo();
    await saver.flush();
    assert.deepEqual([linesOn(disk), store.undoable()], [undefined, []]);
    await store.redo();
    assert.deepEqual(file.finishedBy, ['annotator-a']);
  });

  it('holds until an edit, again after its undo, and with any line endings', async () => {
    const window = windowOn();
    const file = await window.open('a.txt', TEXT);
    await finish(window, file, 'annotator-a');
    await window.saver.flush();
    file.edit([{ start: 0, end: 0, text: 'No ' }]);
    assert.equal(file.isDone, false);
    file.restore([{ start: 0, end: 3, text: '' }]);
    assert.equal(file.isDone, true);
    const isDoneAs = async (text) => (await windowOn(window.disk).open('a.txt', text)).isDone;
    assert.deepEqual(
      [await isDoneAs('Gout\r\nand flu'), await isDoneAs('Gout\nand flu.')],
      [true, false],
    );
  });

  it('is merged with what another window writes, and undo spares that', async () => {
    const first = windowOn();
    const second = windowOn(first.disk);
    const [a, b] = [await first.open('a.txt', TEXT), await second.open('a.txt', TEXT)];
    await finish(first, a, 'annotator-a');
    await first.saver.flush();
    await second.store.apply({ label: 'link', files: [linking(b, 'flu', 'F')] });
    await finish(second, b, 'annotator-b');
    await second.saver.flush();
    assert.deepEqual(b.finishedBy, ['annotator-a', 'annotator-b']);
    await first.store.undo();
    await first.saver.flush();
    await second.saver.load(b);
    assert.deepEqual([b.finishedBy, b.stored.length], [['annotator-b'], 1]);
  });

  it('that cannot be written is restored from the backup', async () => {
    const window = windowOn();
    const file = await window.open('a.txt', TEXT);
    window.disk.isFull = true;
    await finish(window, file, 'annotator-a');
    await window.saver.flush();
    window.saver.dispose();
    const backup = [...formatBackup(file, window.saver.sidecarOf(file).unsaved)].join('');
    const restarted = await windowOn().open('a.txt', TEXT);
    restoreBackup(restarted, parseBackup('backup', backup));
    assert.deepEqual(restarted.finishedBy, ['annotator-a']);
  });

  it('that is damaged is kept, and reported with its cause', async () => {
    const window = windowOn();
    const lines = ['{"format":"referent-annotations","version":2}', '{"done":true}'];
    window.disk.contents.set(SIDECAR, Buffer.from(lines.join('\n')));
    const file = await window.open('a.txt', TEXT);
    assert.match(window.saver.sidecarOf(file).problems[0].message, /"checksum" is missing/);
    await finish(window, file, 'annotator-a');
    await window.saver.flush();
    assert.equal(linesOn(window.disk).at(-1), lines[1]);
  });
});
