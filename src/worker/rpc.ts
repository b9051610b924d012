// The protocol between any two threads or processes: each side calls the other's functions.
import { createBirpc, type BirpcReturn } from 'birpc';
import { Cancelled } from '../util/cancelling';
import { errorCode, InputError, type Problem } from '../util/problems';

/** A `Worker`, a `MessagePort`, or the channel to another process. */
export interface Port {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (message: unknown) => void): unknown;
}

/** The other side's functions. Their arguments and results must be plain data. */
export type Remote<Functions extends object> = BirpcReturn<Functions, object>;

export const OUT_OF_MEMORY = 'ran out of memory';

/** A worker ended in the middle of a call. The message completes a sentence about the worker. */
export class WorkerDied extends Error {}

/** Serves `functions` on a port. Calls start in the order in which they were made, and never time out. */
export function connect<Functions extends object>(
  port: Port,
  functions: object,
): Remote<Functions> {
  return createBirpc<Functions, object>(functions, {
    post: (message) => port.postMessage(message),
    on: (listener) => void port.on('message', listener),
    serialize: (message: { e?: unknown }) =>
      message.e ? { ...message, e: encodeError(message.e) } : message,
    deserialize: (message: { e?: EncodedError }) =>
      message.e ? { ...message, e: decodeError(message.e) } : message,
    timeout: -1,
    bind: 'functions',
  });
}

/** Typed arrays lie outside the heap, so they fail with an error of their own. */
export function isOutOfMemory(error: Error): boolean {
  return (
    errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed/i.test(error.message)
  );
}

/** Copying an error to another thread loses its class, so our own classes are named. */
type EncodedError =
  | { kind: 'input'; problem: Problem }
  | { kind: 'cancelled' }
  | { kind: 'died'; message: string }
  | { kind: 'other'; error: unknown };

function encodeError(error: unknown): EncodedError {
  if (error instanceof InputError) {
    return { kind: 'input', problem: error.problem };
  }
  if (error instanceof Cancelled) {
    return { kind: 'cancelled' };
  }
  if (error instanceof WorkerDied) {
    return { kind: 'died', message: error.message };
  }
  if (error instanceof Error && isOutOfMemory(error)) {
    return { kind: 'died', message: OUT_OF_MEMORY };
  }
  // A DOMException, as `fetch` throws, would arrive as an empty object.
  return { kind: 'other', error: error instanceof DOMException ? new Error(error.message) : error };
}

function decodeError(encoded: EncodedError): unknown {
  switch (encoded.kind) {
    case 'input':
      return new InputError(encoded.problem.file, encoded.problem.line, encoded.problem.message);
    case 'cancelled':
      return new Cancelled();
    case 'died':
      return new WorkerDied(encoded.message);
    case 'other':
      return encoded.error;
  }
}
