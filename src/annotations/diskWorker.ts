// The thread behind `DiskThread`.
import { parentPort } from 'node:worker_threads';
import { fileError, type Problem } from '../util/problems';
import { perform, type DiskRequest } from './disk';

export interface DiskAnswer {
  id: number;
  result?: unknown;
  problem?: Problem;
}

async function answer(id: number, request: DiskRequest): Promise<DiskAnswer> {
  try {
    return { id, result: await perform(request) };
  } catch (error) {
    return { id, problem: fileError(request.parameters[0], error).problem };
  }
}

parentPort?.on('message', ({ id, request }: { id: number; request: DiskRequest }) => {
  void answer(id, request).then((message) => parentPort?.postMessage(message));
});
