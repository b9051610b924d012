import type { Linker } from '../link/linker';
import { tryEmbeddings } from './embeddings';

export function withEmbeddingsInJob(linker: Linker, notice: (message: string) => void): Linker {
  return tryEmbeddings(linker, {}, notice);
}
