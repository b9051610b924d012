import * as v from 'valibot';
import type { EmbeddingsSettings } from '../../link/strategies/settings';
import { parseJsonLine } from '../../io/json';
import { askService } from '../trust/service';
import type { TrustSettings } from '../config/linkerSettings';

/** text-embeddings-inference refuses more than 32 texts, unless it is set up otherwise. */
export const EMBEDDINGS_LIMITS = { textsPerRequest: 32, seconds: 30, megabytes: 20 };

export interface Endpoint extends EmbeddingsSettings {
  project: Required<TrustSettings>;
  limits: typeof EMBEDDINGS_LIMITS;
}

const answerSchema = v.object({
  data: v.array(v.object({ index: v.optional(v.number()), embedding: v.array(v.number()) })),
});

/** Returns a vector of length 1 for each text, or throws an error with a message for the user. */
export async function requestEmbeddings(
  { url, model, project, limits }: Endpoint,
  texts: string[],
  signal: AbortSignal,
): Promise<Float32Array[]> {
  const address = new URL(url);
  address.pathname = address.pathname.replace(/(\/embeddings)?\/*$/, '/embeddings');
  const body = JSON.stringify({ model, input: texts });
  const request = { project, purpose: 'embeddings', url: address.href, body, limits } as const;
  return vectorsIn(await askService(request, signal), texts.length);
}

function vectorsIn(answer: string, count: number): Float32Array[] {
  const parsed = parseJsonLine(answerSchema, answer);
  const items = parsed.fault === undefined ? parsed.value.data : [];
  const byIndex = new Map(items.map(({ index, embedding }, place) => [index ?? place, embedding]));
  return Array.from({ length: count }, (_, index) => {
    const embedding = byIndex.get(index) ?? [];
    const length = Math.sqrt(embedding.reduce((sum, value) => sum + value * value, 0));
    if (items.length !== count || length === 0 || !Number.isFinite(length)) {
      throw new Error('the answer does not have an embedding for each text');
    }
    return Float32Array.from(embedding, (value) => value / length);
  });
}
