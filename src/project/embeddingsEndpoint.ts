import * as v from 'valibot';
import type { EmbeddingsSettings } from '../link/strategies/settings';
import { parseJsonLine } from '../text/json';
import { errorCode, messageOf } from '../text/problems';
import { addressFault } from './fetchText';

/** Fixed, so that a workspace cannot have some other secret sent to its endpoint. */
const KEY_VARIABLE = 'REFERENT_EMBEDDINGS_KEY';

export const EMBEDDINGS_LIMITS = { textsPerRequest: 64, seconds: 30, megabytes: 20 };
export type EmbeddingsLimits = typeof EMBEDDINGS_LIMITS;

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

const answerSchema = v.object({
  data: v.array(v.object({ index: v.optional(v.number()), embedding: v.array(v.number()) })),
});

/** Why nothing will be sent to an address, if so. It never repeats the key. */
export function endpointFault(url: string, key: string | undefined): string | undefined {
  const fault = addressFault(url);
  if (fault || !key) {
    return fault;
  }
  const { protocol, hostname } = new URL(url);
  if (protocol === 'http:' && !LOOPBACK.test(hostname)) {
    return 'a key is sent only over https, or to this computer';
  }
  return /^[!-~]+$/.test(key) ? undefined : `${KEY_VARIABLE} holds characters that no key has`;
}

/** A vector of length 1 for each text. What it throws says why not, in plain words. */
export async function requestEmbeddings(
  { url, model }: EmbeddingsSettings,
  texts: string[],
  limits: EmbeddingsLimits,
): Promise<Float32Array[]> {
  const key = process.env[KEY_VARIABLE]?.trim();
  const fault = endpointFault(url, key);
  if (fault) {
    throw new Error(fault);
  }
  const address = new URL(url);
  address.pathname = address.pathname.replace(/(\/embeddings)?\/*$/, '/embeddings');
  const signal = AbortSignal.timeout(limits.seconds * 1000);
  try {
    const response = await fetch(address, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(key && { authorization: `Bearer ${key}` }),
      },
      body: JSON.stringify({ model, input: texts }),
      // The texts and the key go only where the user has said.
      redirect: 'manual',
      signal,
    });
    return vectorsIn(await readAnswer(response, limits.megabytes), texts.length);
  } catch (error) {
    const late = `there was no complete answer within ${limits.seconds} seconds`;
    throw new Error(signal.aborted ? late : describeFailure(error), { cause: error });
  }
}

async function readAnswer({ ok, status, body }: Response, megabytes: number): Promise<string> {
  if (!ok) {
    await body?.cancel();
    const hint = status === 401 || status === 403 ? `; check ${KEY_VARIABLE}` : '';
    throw new Error(`the server answered ${status}${hint}`);
  }
  const chunks: Uint8Array[] = [];
  let room = megabytes * 1e6;
  const collect = (chunk: Uint8Array) => {
    room -= chunk.length;
    if (room < 0) {
      throw new Error(`the answer is larger than ${megabytes} MB`);
    }
    chunks.push(chunk);
  };
  await body?.pipeTo(new WritableStream({ write: collect }));
  return Buffer.concat(chunks).toString();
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

function describeFailure(error: unknown): string {
  const cause = error instanceof Error ? error.cause : undefined;
  return cause
    ? `the server could not be reached (${errorCode(cause) ?? messageOf(cause)})`
    : messageOf(error);
}
