import type { Worker } from 'node:worker_threads';
import { errorCode } from '../util/problems';

const OUT_OF_MEMORY = 'ran out of memory';

/** A worker has ended through no fault that its work threw, so another may do better. */
export class WorkerDied extends Error {
  /** The subject is what the user knows the worker as. */
  restartedMessage(subject: string): string {
    return `${subject} ${this.message}, and has been started again.`;
  }

  givenUp(subject: string): Error {
    const advice = this.message === OUT_OF_MEMORY ? ' Try it with smaller files.' : '';
    return new Error(`${subject} ${this.message} on its second try, and is given up.${advice}`);
  }
}

export function unexpectedStop(reason: string): WorkerDied {
  return new WorkerDied(`stopped unexpectedly (${reason})`);
}

/** For a thread that stays, where what it threw is a reason to start another too. */
export function deathOf(cause: Error): WorkerDied {
  return cause instanceof WorkerDied ? cause : new WorkerDied(`failed (${cause.message})`);
}

/** Tells why a worker has ended: `WorkerDied`, or what it threw. It may be called twice. */
export function onEnd(worker: Worker, listener: (cause: Error) => void): void {
  worker.on('error', (error: Error) => {
    listener(isOutOfMemory(error) ? new WorkerDied(OUT_OF_MEMORY) : error);
  });
  worker.on('exit', (code) => listener(unexpectedStop(`code ${code}`)));
}

/** Typed arrays lie outside the heap, and fail in a way of their own. */
function isOutOfMemory(error: Error): boolean {
  return (
    errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed/i.test(error.message)
  );
}
