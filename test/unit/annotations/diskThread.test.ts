import assert from 'node:assert/strict';
import { mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { distFolder } from '../../../scripts/lib/paths';
import { AnnotationFile } from '../../../src/annotations/annotationFile';
import { DiskThread } from '../../../src/annotations/diskThread';
import { decide, idsIn, reopened, save } from '../../support/annotations';
import { makeFolder } from '../../support/workspace';

const WORKER = path.join(distFolder, 'disk.js');
const TEXT = 'gout and flu and pox';
const [GOUT, FLU, POX] = [0, 9, 17].map((start) => ({ start, end: start + 3 }));

/** The real worker, but its thread ends when it first replaces a file: just `before`, or just `after`. */
function dyingWorker(when) {
  const code = `
    const fs = require('node:fs');
    const { rename } = fs;
    const dieOnce = (now) => {
      if (now === '${when}' && !fs.existsSync(__dirname + '/died')) {
        fs.writeFileSync(__dirname + '/died', '');
        process.exit(3);
      }
    };
    fs.rename = (from, to, done) => {
      dieOnce('before');
      rename(from, to, (error) => {
        dieOnce('after');
        done(error);
      });
    };
    require(${JSON.stringify(WORKER)});`;
  return path.join(makeFolder({ 'worker.cjs': code }), 'worker.cjs');
}

function open(worker = WORKER, onNotice = () => undefined) {
  const notices = [];
  const disk = new DiskThread(worker, (message) => {
    notices.push(message);
    onNotice();
  });
  const folder = makeFolder({ 'a.txt': TEXT, 'b.txt': TEXT });
  const [file, second] = ['a.txt', 'b.txt'].map(
    (name) => new AnnotationFile(path.join(folder, name), TEXT, disk),
  );
  return { file, second, folder, notices };
}

describe('saving in a thread of its own', () => {
  it('merges with what another window has written', async () => {
    const { file, notices } = open();
    decide(file, GOUT, 'A');
    await save(file);
    const other = await reopened(file);
    decide(other, FLU, 'B');
    await save(other);
    decide(file, POX, 'C');
    await save(file);
    assert.deepEqual(idsIn(await reopened(file)), ['A', 'B', 'C']);
    assert.deepEqual(notices, []);
  });

  it('keeps apart two sidecars that are written at once, in memory that is used again', async () => {
    const { file, second } = open();
    for (let round = 0; round < 30; round++) {
      decide(file, GOUT, `A${round}`);
      decide(second, FLU, `B${round}`);
      await Promise.all([save(file), save(second), file.reload()]);
      assert.deepEqual(idsIn(await reopened(file)), [`A${round}`]);
      assert.deepEqual(idsIn(await reopened(second)), [`B${round}`]);
    }
  });

  it('tells a fault of the disk with its file and cause, and still owes the decision', async () => {
    const { file } = open();
    mkdirSync(file.sidecarPath);
    decide(file, GOUT);
    const message = `${file.sidecarPath}: this is a folder, not a file`;
    await assert.rejects(save(file), { message });
    assert.ok(file.hasUnsavedChanges);
  });

  for (const when of ['before', 'after']) {
    it(`stores a decision once if the thread dies ${when} the rename, and starts another`, async () => {
      const { file, folder, notices } = open(dyingWorker(when));
      decide(file, GOUT, 'A');
      await save(file);
      decide(file, FLU, 'B');
      await save(file);
      assert.deepEqual(idsIn(await reopened(file)), ['A', 'B']);
      assert.deepEqual(readdirSync(folder), ['a.txt', 'a.txt.referent.jsonl', 'b.txt']);
      assert.deepEqual(notices, [
        'The thread that saves decisions stopped unexpectedly (code 3). Saving goes on.',
      ]);
    });

    it(`keeps only the later of two decisions on a term if it dies between them, ${when} the rename`, async () => {
      const { file } = open(dyingWorker(when), () => decide(file, GOUT, 'B'));
      decide(file, GOUT, 'A');
      await save(file);
      await save(file);
      assert.deepEqual(idsIn(file), ['B']);
      assert.deepEqual(idsIn(await reopened(file)), ['B']);
    });
  }

  // Node refuses the second name at once, and finds out about the first in the thread.
  for (const worker of [path.join(distFolder, 'missing.js'), 'missing.js']) {
    it(`saves without a thread if none can be started, ${path.isAbsolute(worker) ? 'in the end' : 'at once'}`, async () => {
      const { file, notices } = open(worker);
      decide(file, GOUT, 'A');
      await save(file);
      assert.deepEqual(idsIn(await reopened(file)), ['A']);
      assert.equal(notices.length, 1);
    });
  }
});
