import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { distFolder, root } from '../../../scripts/lib/paths';
import { Cancelled, runJob } from '../../../src/project/runJob';
import { makeFolder } from '../../support/workspace';

const WORKER = path.join(distFolder, 'worker.js');
const NO_SIGNAL = new AbortController().signal;

/** A worker that counts its starts and runs `script`, in which `work()` does the real job. */
function workerThat(script) {
  const folder = makeFolder({
    starts: '',
    'kb.tsv': 'id\tname\nX:1\tgout\n',
    'worker.cjs': `
      const fs = require('node:fs');
      fs.appendFileSync(__dirname + '/starts', 'x');
      const isFirst = fs.readFileSync(__dirname + '/starts').length === 1;
      const post = (message) => require('node:worker_threads').parentPort.postMessage(message);
      const work = () => require(${JSON.stringify(WORKER)});
      ${script}`,
  });
  const heard = [];
  const context = {
    report: ({ message }) => heard.push(message),
    progress: () => undefined,
    restarted: (message) => heard.push(message),
  };
  const file = path.join(folder, 'worker.cjs');
  const job = {
    name: 'compile',
    request: { knowledgeBases: [{ path: path.join(folder, 'kb.tsv') }] },
  };
  return {
    file,
    heard,
    run: (more = {}, signal = NO_SIGNAL) => runJob(file, job, { ...context, ...more }, signal),
    starts: () => readFileSync(path.join(folder, 'starts')).length,
  };
}

describe('a job', () => {
  it('tells its progress', async () => {
    const steps = [];
    await workerThat('work()').run({ progress: (step) => steps.push(step) });
    assert.match(steps.join('\n'), /^Reading kb\.tsv[^]*Indexing/);
  });

  it('gives its result only when its thread has ended', async () => {
    const started = once(process, 'worker');
    await workerThat('work()').run();
    const [thread] = await started;
    assert.equal(thread.threadId, -1);
  });

  it('gives no result if it is cancelled while its thread ends', async () => {
    const controller = new AbortController();
    process.once('worker', (thread) => thread.once('exit', () => controller.abort()));
    await assert.rejects(workerThat('work()').run({}, controller.signal), Cancelled);
  });

  it('is stopped in the middle of work that never looks up, and is not started again', async () => {
    const worker = workerThat(`post({ type: 'progress', message: 'Busy' }); for (;;);`);
    const ended = once(process, 'worker').then(([thread]) => once(thread, 'exit'));
    const controller = new AbortController();
    await assert.rejects(
      worker.run({ progress: () => controller.abort() }, controller.signal),
      Cancelled,
    );
    await ended;
    assert.deepEqual([worker.starts(), worker.heard], [1, []]);
  });

  it('is started again if its worker dies, and reports each problem once', async () => {
    const worker = workerThat(`
      post({ type: 'problem', problem: { message: 'A bad line' } });
      isFirst ? process.exit(3) : work();`);
    assert.ok((await worker.run()).knowledgeBase);
    assert.deepEqual(worker.heard, [
      'A bad line',
      'A background job stopped unexpectedly (code 3), and has been started again.',
    ]);
  });

  it('is given up in plain words when it runs out of memory twice', () => {
    const worker = workerThat('for (const kept = []; ; ) kept.push(new Array(10_000).fill(0.5));');
    const script = `
      const { runJob } = require('./src/project/runJob.ts');
      runJob(process.argv[1], {}, { restarted: console.log }, new AbortController().signal)
        .catch((error) => console.log(error.message));`;
    // The limit on the heap holds for each thread of a process.
    const args = ['--max-old-space-size=64', '--require=tsx/cjs', '-e', script, worker.file];
    assert.deepEqual(
      execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' }).trim().split(/\r?\n/),
      [
        'A background job ran out of memory, and has been started again.',
        'A background job ran out of memory on its second try, and is given up. Try it with smaller files.',
      ],
    );
    assert.equal(worker.starts(), 2);
  });

  it('is not started again for a fault of its own', async () => {
    const worker = workerThat(`throw new TypeError('a fault');`);
    await assert.rejects(worker.run(), /a fault/);
    assert.equal(worker.starts(), 1);
  });
});
