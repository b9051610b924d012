import { isMainThread, workerData } from 'node:worker_threads';
import type { Linker } from '../link/linker';
import { withEmbeddings } from './embeddings';

/**
 * The linker with its embeddings endpoint, for a job. A worker uses it only on the editor's word.
 * The command line runs jobs on its own thread, and does what its user has asked for.
 */
export function withEmbeddingsInJob(linker: Linker, notice: (message: string) => void): Linker {
  const job = workerData as { isTrusted?: boolean } | undefined;
  return withEmbeddings(linker, { isTrusted: isMainThread || job?.isTrusted === true, notice });
}
