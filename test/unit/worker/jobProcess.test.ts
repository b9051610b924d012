import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { constants, getPriority } from 'node:os';
import path from 'node:path';
import { distFolder, root } from '../../../scripts/lib/paths';
import { Cancelled } from '../../../src/util/cancelling';
import { JobProcess } from '../../../src/worker/jobProcess';
import { InputError } from '../../../src/util/problems';
import { eventually, makeFolder } from '../../support/workspace';

const PROCESS = path.join(distFolder, 'jobs.js');
const WORKER = path.join(distFolder, 'worker.js');
const NO_SIGNAL = new AbortController().signal;
const TELL_PID = `tell('progress', String(process.pid));`;
const BUSY = `${TELL_PID} for (;;);`;

const started = [];

/** A worker that counts its starts and runs `script`, in which `work()` does the real job and `tell` calls its context. */
function workerThat(script, { processFile = PROCESS, idleMs = undefined } = {}) {
  const folder = makeFolder({
    starts: '',
    'kb.tsv': 'id\tname\nX:1\tgout\n',
    'worker.cjs': `
      const fs = require('node:fs');
      fs.appendFileSync(__dirname + '/starts', 'x');
      const isFirst = fs.readFileSync(__dirname + '/starts').length === 1;
      const { parentPort } = require('node:worker_threads');
      const tell = (m, ...a) => parentPort.postMessage({ t: 'q', m, a });
      const work = () => require(${JSON.stringify(WORKER)});
      ${script}`,
  });
  const messages = [];
  const context = {
    report: ({ message }) => messages.push(message),
    progress: () => undefined,
  };
  const file = path.join(folder, 'worker.cjs');
  const warn = (message) => messages.push(message);
  const jobProcess = new JobProcess({ process: processFile, worker: file }, { warn, idleMs });
  started.push(jobProcess);
  function run({ signal = NO_SIGNAL, kb = 'kb.tsv', ...more } = {}) {
    const request = { knowledgeBases: [{ path: path.join(folder, kb) }] };
    return jobProcess.run({ name: 'compile', request }, { ...context, ...more }, signal);
  }
  /** For a script that first tells the id of its process. */
  async function runUntilBusy(options) {
    let job;
    const pid = await new Promise((progress) => (job = run({ ...options, progress })));
    return { job, pid: Number(pid) };
  }
  const starts = () => readFileSync(path.join(folder, 'starts')).length;
  return { file, messages, jobProcess, run, runUntilBusy, starts };
}

/** Runs `script` in a process that stands for the editor, where `run(context)` runs a job. */
function inEditor(worker, script, env = {}) {
  const program = `
    const { JobProcess } = require('./src/worker/jobProcess.ts');
    const files = { process: process.argv[1], worker: process.argv[2] };
    const jobProcess = new JobProcess(files, { warn: console.log });
    const run = (context) => jobProcess.run({}, context, new AbortController().signal);
    ${script}`;
  const args = ['--require=tsx/cjs', '-e', program, PROCESS, worker.file];
  const options = { cwd: root, encoding: 'utf8', env: { ...process.env, ...env }, timeout: 60_000 };
  return execFileSync(process.execPath, args, options).trim().split(/\r?\n/);
}

function hasEnded(pid) {
  return eventually(() => assert.throws(() => process.kill(pid, 0), { code: 'ESRCH' }));
}

describe('a job', () => {
  afterEach(() => started.splice(0).forEach((jobProcess) => jobProcess.dispose()));

  it('reports its progress', async () => {
    const steps = [];
    await workerThat('work()').run({ progress: (step) => steps.push(step) });
    assert.match(steps.join('\n'), /^Reading kb\.tsv[^]*Indexing/);
  });

  it('returns a vocabulary that threads can share, whatever it prints', async () => {
    const { knowledgeBase } = await workerThat(`console.log('noise'); work()`).run();
    assert.equal(knowledgeBase.summary.concepts, 1);
    assert.ok(knowledgeBase.byName.buffer instanceof SharedArrayBuffer);
  });

  it('leaves no result file behind, and uses the temporary folder if the cache is not writable', () => {
    const worker = workerThat('work()');
    const request = { knowledgeBases: [{ path: path.join(worker.file, '../kb.tsv') }] };
    const script = `jobProcess
      .run({ name: 'compile', request: ${JSON.stringify(request)} }, { progress() {} }, new AbortController().signal)
      .then(({ knowledgeBase }) => console.log(String(knowledgeBase.summary.concepts)))
      .finally(() => jobProcess.dispose());`;
    const temporary = makeFolder();
    const env = { REFERENT_CACHE: worker.file, TMPDIR: temporary, TEMP: temporary };
    assert.deepEqual(inEditor(worker, script, env), ['1']);
    assert.doesNotMatch(readdirSync(temporary).join(), /result/);
  });

  it('names the input that it refuses', async () => {
    await assert.rejects(
      workerThat('work()').run({ kb: 'absent.tsv' }),
      (error) => error instanceof InputError && /absent\.tsv: no such file/.test(error.message),
    );
  });

  it('has all threads of its process give way to the editor', async () => {
    const worker = workerThat(BUSY);
    const { job, pid } = await worker.runUntilBusy();
    job.catch(() => undefined);
    const tasks = `/proc/${pid}/task`;
    for (const thread of existsSync(tasks) ? readdirSync(tasks) : [pid]) {
      assert.ok(getPriority(Number(thread)) >= constants.priority.PRIORITY_BELOW_NORMAL);
    }
  });

  it('is stopped in the middle of work that never yields, and is not started again', async () => {
    // The second job waits until the first has let go of a port, which it does only by ending.
    const worker = workerThat(`
      const server = require('node:net').createServer();
      if (isFirst) {
        server.listen(0, '127.0.0.1', () => {
          fs.writeFileSync(__dirname + '/port', String(server.address().port));
          ${BUSY}
        });
      } else {
        const port = Number(fs.readFileSync(__dirname + '/port'));
        server.on('error', () => setTimeout(() => server.listen(port, '127.0.0.1'), 10));
        server.listen(port, '127.0.0.1', work);
      }`);
    const controller = new AbortController();
    const { job } = await worker.runUntilBusy({ signal: controller.signal });
    const other = worker.run();
    controller.abort();
    await assert.rejects(job, Cancelled);
    assert.ok((await other).knowledgeBase);
    assert.deepEqual([worker.starts(), worker.messages], [2, []]);
  });

  it('is started again if its worker dies, and reports each problem once', async () => {
    const worker = workerThat(`
      tell('report', { message: 'A bad line' });
      isFirst ? process.exit(3) : work();`);
    assert.ok((await worker.run()).knowledgeBase);
    assert.deepEqual(worker.messages, [
      'A bad line',
      'A background job stopped unexpectedly (code 3), and has been started again.',
    ]);
  });

  it('is started again if its whole process dies', async () => {
    const worker = workerThat(`if (isFirst) { ${BUSY} } work();`);
    const { job, pid } = await worker.runUntilBusy();
    process.kill(pid, 'SIGKILL');
    assert.ok((await job).knowledgeBase);
    assert.match(
      worker.messages.join(),
      /^A background job stopped unexpectedly \(.*started again\.$/,
    );
  });

  it('is given up if its process ends as it starts', async () => {
    const ending = path.join(makeFolder({ 'jobs.cjs': 'process.exit(7)' }), 'jobs.cjs');
    await assert.rejects(
      workerThat('work()', { processFile: ending }).run(),
      /\(code 7\) on its second try/,
    );
  });

  it('is given up in plain words when it runs out of memory twice', () => {
    const worker = workerThat('for (const kept = []; ; ) kept.push(new Array(10_000).fill(0.5));');
    const script = `run({})
      .catch((error) => console.log(error.message))
      .finally(() => jobProcess.dispose());`;
    assert.deepEqual(inEditor(worker, script, { NODE_OPTIONS: '--max-old-space-size=64' }), [
      'A background job ran out of memory, and has been started again.',
      'A background job ran out of memory on its second try, and is given up. Try it with smaller files.',
    ]);
    assert.equal(worker.starts(), 2);
  });

  it('is not started again for a fault of its own', async () => {
    const worker = workerThat('work()');
    await assert.rejects(worker.jobProcess.run({ name: 'compile' }, {}, NO_SIGNAL), TypeError);
    assert.equal(worker.starts(), 1);
  });

  it('has its process end when it is idle, and the next job start another', async () => {
    const worker = workerThat(`${TELL_PID} work();`, { idleMs: 1 });
    for (const starts of [1, 2]) {
      const { job, pid } = await worker.runUntilBusy();
      assert.ok((await job).knowledgeBase);
      await hasEnded(pid);
      assert.deepEqual([worker.starts(), worker.messages], [starts, []]);
    }
  });

  it('ends with the extension, and none starts after that', async () => {
    const worker = workerThat(BUSY);
    const { job, pid } = await worker.runUntilBusy();
    worker.jobProcess.dispose();
    await assert.rejects(job, Cancelled);
    await assert.rejects(worker.run(), Cancelled);
    await hasEnded(pid);
    assert.equal(worker.starts(), 1);
  });

  it('does not outlive an editor that crashes', () => {
    const script = `run({ progress: () => { console.log('busy'); process.exit(); } });`;
    // The job's process has the editor's stderr, so this returns only when both have ended.
    assert.deepEqual(inEditor(workerThat(BUSY), script), ['busy']);
  });
});
