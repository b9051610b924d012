import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../util/problems';
import { cachesWritten } from '../io/cache';
import type { JobContext } from '../util/jobContext';
import type { Job, WorkerMessage } from './jobMessages';
import { JOBS } from './jobs';
import { serveLinker } from './linkerService';
import { useEditorEncodings } from '../workspace/corpus/textEncoding';
import { relayRequests } from './serviceRelay';

const PROGRESS_INTERVAL_MS = 100;

function post(message: WorkerMessage, transfer: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, transfer);
}

function createContext(): JobContext {
  let last = { message: '', time: 0 };
  return {
    report: (problem) => post({ type: 'problem', problem }),
    progress(message, share) {
      if (message !== last.message || Date.now() - last.time >= PROGRESS_INTERVAL_MS) {
        last = { message, time: Date.now() };
        post({ type: 'progress', message, share });
      }
    },
  };
}

/** The memory behind a result's typed arrays, which is handed over instead of copied. */
function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) {
    // Small ones may lie in Node's shared pool, which cannot be handed over.
    const { buffer } = value;
    return buffer instanceof ArrayBuffer && buffer.byteLength > Buffer.poolSize ? [buffer] : [];
  }
  const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isRecord ? Object.values(value).flatMap(buffersIn) : [];
}

async function runJob(): Promise<void> {
  const { name, request, encodings = [] } = workerData as Job & { request: never };
  useEditorEncodings(encodings);
  try {
    const result = await JOBS[name](request, createContext());
    await cachesWritten();
    post({ type: 'done', result }, [...new Set(buffersIn(result))]);
  } catch (error) {
    if (!(error instanceof InputError)) {
      throw error;
    }
    post({ type: 'refused', problem: error.problem });
  }
}

if (parentPort) {
  relayRequests(parentPort);
}
if (workerData === 'linker' && parentPort) {
  serveLinker(parentPort);
} else {
  void runJob();
}
