import type { Linker } from '../../link/linker';
import { ngramSimilarity, type Similarity } from '../../link/strategies/similarity';
import { digestOf } from '../../util/digest';
import { InputError, messageOf } from '../../util/problems';
import { CONFIG_FILE } from '../config/names';
import { EmbeddingsCache } from './embeddingsCache';
import { EMBEDDINGS_LIMITS, requestEmbeddings, type Endpoint } from './embeddingsEndpoint';
import { addressFault } from '../../io/http';
import { permissionFor, requireConsent } from '../trust/trust';
import type { TrustSettings } from '../config/linkerSettings';

/** Mentions and labels are short. A longer text is cut, because models would refuse it. */
const MAX_CHARACTERS = 500;
/** More texts than this wait for a later `fetchMissing`. */
const MAX_WANTED = 10_000;
/** Many servers ignore the model's name, so this word's vector tells whether it is still the same. */
const PROBE = 'referent';
/** One model's vectors for a text differ a little from batch to batch. */
const MIN_SAME_COSINE = 0.999;

export interface EmbeddingsEvents {
  /** Gets a sentence for the user, once, when the endpoint has failed and trigrams take over. */
  onFallback(message: string): void;
  /** Gets each fetched or cached vector when it is first used. */
  onVector?(digest: string, vector: Float32Array): void;
}

/**
 * Returns a linker that uses the embeddings endpoint of its settings, if there is one. Trigrams would
 * give other results, so this throws without consent, and the linker throws if the endpoint fails.
 */
export async function requireEmbeddings(
  linker: Linker,
  settings: TrustSettings,
  limits = EMBEDDINGS_LIMITS,
): Promise<Linker> {
  const endpoint = endpointOf(linker, settings, limits);
  if (!endpoint) {
    return linker;
  }
  await checkEndpoint(endpoint);
  return linker.with({ similarity: new EndpointSimilarity(endpoint) });
}

/** Like `requireEmbeddings`, but the linker falls back to trigrams. For suggestions in the editor. */
export function tryEmbeddings(
  linker: Linker,
  settings: TrustSettings,
  events: EmbeddingsEvents,
): Linker {
  const endpoint = endpointOf(linker, settings, EMBEDDINGS_LIMITS);
  return endpoint ? linker.with({ similarity: new EndpointSimilarity(endpoint, events) }) : linker;
}

function endpointOf(
  { resources }: Linker,
  { configFile = CONFIG_FILE, trust = false }: TrustSettings,
  limits: Endpoint['limits'],
): Endpoint | undefined {
  const { embeddings } = resources.settings;
  return embeddings && { ...embeddings, project: { configFile, trust }, limits };
}

async function checkEndpoint({ url, project }: Endpoint): Promise<void> {
  const fault = addressFault(url);
  if (fault) {
    const message = `the embeddings endpoint cannot be used: ${fault}`;
    throw new InputError(project.configFile, undefined, message);
  }
  await requireConsent(project, permissionFor('embeddings', url));
}

function cosineOf(a: Float32Array, b: Float32Array): number {
  return a.length === b.length ? a.reduce((sum, value, index) => sum + value * b[index], 0) : 0;
}

/** Compares by trigrams until it has both vectors, and always once it has been stopped. */
export class EndpointSimilarity implements Similarity {
  private readonly cache: EmbeddingsCache;
  private vectors?: Map<string, Float32Array>;
  /** The digests of the vectors that `onVector` has been given, or must not be given. */
  private readonly announced = new Set<string>();
  /** The texts whose vectors are missing, by their digest. */
  private readonly wanted = new Map<string, string>();
  private readonly stopping = new AbortController();
  private queue = Promise.resolve();

  constructor(
    private readonly endpoint: Endpoint,
    /** Without these, a failure of the endpoint is thrown. */
    private readonly events?: EmbeddingsEvents,
  ) {
    this.cache = new EmbeddingsCache(endpoint);
  }

  between(a: string, b: string): number {
    const [ofA, ofB] = this.stopping.signal.aborted ? [] : [this.vectorOf(a), this.vectorOf(b)];
    return ofA && ofB
      ? Math.max(0, Math.min(cosineOf(ofA, ofB), 1))
      : ngramSimilarity.between(a, b);
  }

  async fetchMissing(): Promise<boolean> {
    if (this.wanted.size === 0) {
      return false;
    }
    // One at a time, so that two documents do not ask for the same texts.
    const fetched = this.queue
      .then(() => this.fetchWanted())
      .catch((error: unknown) => this.fail(error));
    this.queue = fetched.catch(() => undefined);
    await fetched;
    return true;
  }

  stop(): void {
    this.stopping.abort();
    this.wanted.clear();
  }

  /** For a thread that fetches nothing itself. */
  addVector(digest: string, vector: Float32Array): void {
    this.vectors ??= new Map();
    this.vectors.set(digest, vector);
    this.announced.add(digest);
  }

  private vectorOf(whole: string): Float32Array | undefined {
    // Copied, as a slice would keep its whole document alive, and may end in half a character.
    const text = Buffer.from(whole.slice(0, MAX_CHARACTERS)).toString().trim();
    const digest = digestOf(text);
    const vector = this.vectors?.get(digest);
    if (!vector && text !== '' && this.wanted.size < MAX_WANTED) {
      this.wanted.set(digest, text);
    }
    if (vector && this.events?.onVector && !this.announced.has(digest)) {
      this.announced.add(digest);
      this.events.onVector(digest, vector);
    }
    return vector;
  }

  private async fetchWanted(): Promise<void> {
    if (this.wanted.size === 0) {
      return;
    }
    const vectors = (this.vectors ??= await this.readCache());
    const [{ length }] = vectors.values();
    for (const digest of this.wanted.keys()) {
      if (vectors.has(digest)) {
        this.wanted.delete(digest);
      }
    }
    while (this.wanted.size > 0) {
      const batch = [...this.wanted].slice(0, this.endpoint.limits.textsPerRequest);
      const fetched = await this.request(batch.map(([, text]) => text));
      if (fetched.some((vector) => vector.length !== length)) {
        throw new Error('its embeddings differ in length');
      }
      const added = new Map(batch.map(([digest], at) => [digest, fetched[at]]));
      for (const [digest, vector] of added) {
        vectors.set(digest, vector);
        this.wanted.delete(digest);
      }
      await this.cache.add(added);
    }
  }

  /** Returns the cached vectors if the endpoint still has the same model. The probe's vector is always among them. */
  private async readCache(): Promise<Map<string, Float32Array>> {
    await checkEndpoint(this.endpoint);
    const [[probe], stored] = await Promise.all([this.request([PROBE]), this.cache.read()]);
    const earlier = stored.get(digestOf(PROBE));
    if (earlier && cosineOf(earlier, probe) >= MIN_SAME_COSINE) {
      return stored;
    }
    const vectors = new Map([[digestOf(PROBE), probe]]);
    await this.cache.clear();
    await this.cache.add(vectors);
    return vectors;
  }

  private request(texts: string[]): Promise<Float32Array[]> {
    return requestEmbeddings(this.endpoint, texts, this.stopping.signal);
  }

  private fail(error: unknown): void {
    if (this.stopping.signal.aborted) {
      return;
    }
    const { url, project } = this.endpoint;
    const message = `the embeddings endpoint ${url} failed: ${messageOf(error)}`;
    const failure =
      error instanceof InputError ? error : new InputError(project.configFile, undefined, message);
    if (!this.events) {
      throw failure;
    }
    this.stop();
    this.events.onFallback(`Texts are compared by trigrams for now: ${failure.problem.message}.`);
  }
}
