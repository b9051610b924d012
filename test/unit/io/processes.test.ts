import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { parseSidecar } from '../../../src/formats/sidecar';
import { decide, decided, reopened, save, sidecarOf, syncOf } from '../../support/annotations';
import { makeFolder } from '../../support/workspace';

const words = (count, form = (word) => word) =>
  Array.from({ length: count }, (_, index) => form(`w${index}`)).join(' ');
const filesBeside = (file) => readdirSync(path.dirname(file.textPath)).sort();
const BOTH_FILES = ['a.txt', 'a.txt.referent.jsonl'];

describe('saving, with real processes', () => {
  let script;
  before(() => {
    // Bundled, because hundreds of starts through tsx would take minutes.
    script = path.join(makeFolder(), 'writer.js');
    const entryPoints = [path.join(__dirname, '../../support/sidecarWriter.ts')];
    buildSync({ entryPoints, outfile: script, bundle: true, platform: 'node' });
  });

  async function writer(file, first, step, launcher = []) {
    const [program, ...args] = [...launcher, process.execPath, script, file.textPath, first, step];
    const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
    await once(child, 'message');
    return child;
  }

  it('loses nothing when two write at the same moment', async () => {
    const file = await decided(words(120));
    const children = await Promise.all([writer(file, 0, 2), writer(file, 1, 2)]);
    children.forEach((child) => child.send('go'));
    await Promise.all(children.map((child) => once(child, 'exit')));
    assert.equal((await reopened(file)).mentions().length, 120);
    assert.deepEqual(filesBeside(file), BOTH_FILES);
  });

  it('leaves a whole file after each of 200 kills, and clears up after them @slow', async function () {
    // Starting 200 processes takes long on a busy machine.
    this.timeout(10 * 60_000);
    async function killRepeatedly() {
      const file = await decided(words(50, (word) => `[${word}]`));
      let interrupted = 0;
      for (let round = 0; round < 100; round++) {
        const child = await writer(file, round % 50, 0);
        child.send('go');
        await once(child, 'message');
        await delay(round % 7);
        child.kill('SIGKILL');
        await once(child, 'exit');
        const { records, unread } = parseSidecar('f', sidecarOf(file));
        assert.deepEqual([records.length, unread], [50, []]);
        interrupted += filesBeside(file).length - BOTH_FILES.length;
      }
      assert.ok(interrupted > 0, 'no kill fell within a write');
      await syncOf(file).reload();
      decide(file, { start: 0, end: 2 });
      await save(file);
      assert.deepEqual(filesBeside(file), BOTH_FILES);
    }
    await Promise.all([killRepeatedly(), killRepeatedly()]);
  });

  it('is not held up by an old lock from another machine', async () => {
    const file = await decided('gout');
    const lock = path.join(path.dirname(file.textPath), '.a.txt.referent.jsonl.lock');
    mkdirSync(lock);
    writeFileSync(path.join(lock, 'elsewhere-1-0'), 'half');
    utimesSync(path.join(lock, 'elsewhere-1-0'), 0, 0);
    decide(file, { start: 0, end: 4 });
    await save(file);
    assert.deepEqual(filesBeside(file), BOTH_FILES);
  });

  it('leaves the old file when the room runs out within a write', async function () {
    if (process.platform === 'win32') {
      this.skip();
    }
    const file = await decided(words(50, (word) => `[${word}]`));
    const before = sidecarOf(file);
    // A limit on the size of files binds root too.
    const child = await writer(file, 0, 50, ['sh', '-c', 'ulimit -f 1; exec "$@"', 'sh']);
    child.send('go');
    assert.match((await once(child, 'message'))[0], /a\.txt\.referent\.jsonl: .*too large/);
    assert.equal(sidecarOf(file), before);
    assert.deepEqual(filesBeside(file), BOTH_FILES);
  });
});
