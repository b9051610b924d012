import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';
import type { Linker } from '../link/linker';
import { withEmbeddings } from './embeddings';

const KEY = 'referent.isTrusted';

/** Tells the workers that start from now on whether the workspace is trusted. */
export function setWorkersTrust(isTrusted: boolean): void {
  setEnvironmentData(KEY, isTrusted);
}

/**
 * The linker with its embeddings endpoint, for a job. A worker uses it only on the editor's word.
 * The command line runs jobs on its own thread, and does what its user has asked for.
 */
export function withEmbeddingsInJob(linker: Linker, notice: (message: string) => void): Linker {
  const isTrusted = isMainThread || getEnvironmentData(KEY) === true;
  return withEmbeddings(linker, { isTrusted, notice });
}
