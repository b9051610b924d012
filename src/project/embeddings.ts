import type { Linker } from '../link/linker';
import type { EmbeddingsSettings } from '../link/strategies/settings';
import { ngramSimilarity, type Similarity } from '../link/strategies/similarity';
import { messageOf } from '../text/problems';
import { digestOf } from '../text/digest';
import { EmbeddingsCache } from './embeddingsCache';
import { EMBEDDINGS_LIMITS, requestEmbeddings, type EmbeddingsLimits } from './embeddingsEndpoint';

/** Mentions and labels are short. What is longer is cut, and models would refuse it. */
const MAX_CHARACTERS = 500;
/** More texts than this wait for a later `catchUp`. */
const MAX_WANTED = 10_000;

export interface EmbeddingsOptions {
  /** Whether the workspace is trusted. If not, nothing is sent. */
  isTrusted: boolean;
  /** Hears once, in a sentence, that character n-grams are used instead, and why. */
  notice: (message: string) => void;
  limits?: EmbeddingsLimits;
}

/** A linker that uses the embeddings endpoint of its settings. Without one, the same linker. */
export function withEmbeddings(linker: Linker, options: EmbeddingsOptions): Linker {
  const { embeddings } = linker.resources.settings;
  if (!embeddings) {
    return linker;
  }
  if (!options.isTrusted) {
    options.notice(fallbackNotice('this workspace is not trusted'));
    return linker;
  }
  return linker.with({ similarity: new EndpointSimilarity(embeddings, options) });
}

function fallbackNotice(cause: string): string {
  return `Texts are compared by character n-grams, not by the embeddings endpoint: ${cause}.`;
}

/** Answers from n-grams until it has both vectors, and for good once the endpoint has failed. */
class EndpointSimilarity implements Similarity {
  private readonly cache: EmbeddingsCache;
  private vectors?: Map<string, Float32Array>;
  /** Texts by their digest. */
  private readonly wanted = new Map<string, string>();
  private isStopped = false;
  private queue = Promise.resolve();

  constructor(
    private readonly settings: EmbeddingsSettings,
    private readonly options: EmbeddingsOptions,
  ) {
    this.cache = new EmbeddingsCache(settings);
  }

  between(a: string, b: string): number {
    const [ofA, ofB] = this.isStopped ? [] : [this.vectorOf(a), this.vectorOf(b)];
    if (!ofA || !ofB) {
      return ngramSimilarity.between(a, b);
    }
    const cosine = ofA.reduce((sum, value, index) => sum + value * ofB[index], 0);
    return cosine > 0 ? Math.min(cosine, 1) : 0;
  }

  async catchUp(): Promise<void> {
    // One at a time, so that two documents do not ask for the same texts.
    this.queue = this.queue
      .then(() => this.fetchWanted())
      .catch((error: unknown) => this.giveUp(error));
    await this.queue;
  }

  stop(): void {
    this.isStopped = true;
    this.wanted.clear();
  }

  private vectorOf(whole: string): Float32Array | undefined {
    // Copied, as a slice would keep its whole document alive, and may end in half a character.
    const text = Buffer.from(whole.slice(0, MAX_CHARACTERS)).toString().trim();
    const digest = digestOf(text);
    const vector = this.vectors?.get(digest);
    if (!vector && text !== '' && this.wanted.size < MAX_WANTED) {
      this.wanted.set(digest, text);
    }
    return vector;
  }

  private async fetchWanted(): Promise<void> {
    const { limits = EMBEDDINGS_LIMITS } = this.options;
    while (this.wanted.size > 0) {
      if (!this.vectors) {
        this.vectors = await this.cache.read();
        this.settle([...this.vectors.keys()]);
        continue;
      }
      const batch = [...this.wanted].slice(0, limits.textsPerRequest);
      const texts = batch.map(([, text]) => text);
      const fetched = await requestEmbeddings(this.settings, texts, limits);
      const [earlier] = this.vectors.values();
      const { length } = earlier ?? fetched[0];
      if (fetched.some((vector) => vector.length !== length)) {
        await this.cache.clear();
        throw new Error('its embeddings differ in length from each other or from earlier ones');
      }
      const added = batch.map(([digest], at): [string, Float32Array] => [digest, fetched[at]]);
      added.forEach(([digest, vector]) => this.vectors?.set(digest, vector));
      this.settle(batch.map(([digest]) => digest));
      await this.cache.add(added);
    }
  }

  private settle(digests: string[]): void {
    for (const digest of digests) {
      this.wanted.delete(digest);
    }
  }

  private giveUp(error: unknown): void {
    this.stop();
    this.options.notice(fallbackNotice(messageOf(error)));
  }
}
