// Starts a thread or a process and connects to it. If it dies, open calls reject with `WorkerDied`.
import { fork, type ForkOptions, type SpawnOptions } from 'node:child_process';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { Cancelled } from '../util/cancelling';
import { connect, isOutOfMemory, OUT_OF_MEMORY, WorkerDied, type Port, type Remote } from './rpc';

export interface Connection<Functions extends object> {
  remote: Remote<Functions>;
  /** Ends the worker, whatever it is doing. Open calls reject with `Cancelled` at once. */
  stop(): Promise<void>;
}

/** The thread can call `functions`. */
export function startThread<Functions extends object>(
  file: string,
  functions: object,
  options?: WorkerOptions,
): Connection<Functions> {
  const worker = new Worker(file, options);
  const remote = connect<Functions>(worker, functions);
  worker.on('error', (error: Error) => {
    const cause = isOutOfMemory(error) ? OUT_OF_MEMORY : `failed (${error.message})`;
    remote.$close(new WorkerDied(cause));
  });
  worker.on('exit', (code) => remote.$close(unexpectedStop(`code ${code}`)));
  return {
    remote,
    async stop() {
      remote.$close(new Cancelled());
      await worker.terminate();
    },
  };
}

/** The process can call `functions`. */
export function startProcess<Functions extends object>(
  file: string,
  args: string[],
  functions: object,
): Connection<Functions> {
  const options: ForkOptions & SpawnOptions = {
    // The editor's own options, such as a debugging port, are not for the child.
    execArgv: [],
    // Desktop VS Code runs as Node only with this.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    windowsHide: true,
  };
  const child = fork(file, args, options);
  const port: Port = {
    // Sending fails only if the process has died, and the exit event reports that.
    postMessage: (message) => child.send(message as object, () => undefined),
    on: (event, listener) => child.on(event, listener),
  };
  const remote = connect<Functions>(port, functions);
  child.on('error', (error) => remote.$close(unexpectedStop(error.message)));
  child.on('exit', (code, signal) => remote.$close(unexpectedStop(signal ?? `code ${code}`)));
  return {
    remote,
    stop() {
      remote.$close(new Cancelled());
      child.kill();
      return Promise.resolve();
    },
  };
}

function unexpectedStop(reason: string): WorkerDied {
  return new WorkerDied(`stopped unexpectedly (${reason})`);
}
