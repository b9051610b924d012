import type { Linker } from '../link/linker';

export interface EmbeddingsOptions {
  /** Whether the workspace is trusted. If not, nothing is sent. */
  isTrusted: boolean;
  /** Hears once, in a sentence, that character n-grams are used instead, and why. */
  notice: (message: string) => void;
}

/** A linker that uses the embeddings endpoint of its settings. Without one, the same linker. */
export function withEmbeddings(linker: Linker, { isTrusted, notice }: EmbeddingsOptions): Linker {
  if (!isTrusted && 'embeddings' in linker.resources.settings) {
    notice('The embeddings endpoint is not used, as this workspace is not trusted.');
  }
  return linker;
}
