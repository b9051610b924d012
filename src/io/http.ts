// What fetching a page and asking a service have in common.
import { errorCode, messageOf } from '../util/problems';

const NETWORK_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'the server refused the connection',
  ECONNRESET: 'the connection was cut',
  UND_ERR_SOCKET: 'the connection was cut',
  ENOTFOUND: 'there is no host of this name',
  EAI_AGAIN: 'the host could not be looked up; check the network',
};

/** Why an address will not be contacted, if it will not. */
export function addressFault(address: string): string | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    return 'only addresses that start with http:// or https:// are fetched';
  }
  return url.username || url.password ? 'a user name or password is not supported' : undefined;
}

/** `fetch` has decompressed the bytes that are counted here. */
export async function readBody({ body }: Response, megabytes: number): Promise<Buffer> {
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
  return Buffer.concat(chunks);
}

/** Runs one exchange with a server against the clock. What it throws is in plain words. */
export async function withinSeconds<Result>(
  seconds: number,
  exchange: (signal: AbortSignal) => Promise<Result>,
  cancel?: AbortSignal,
): Promise<Result> {
  const request = new AbortController();
  const timer = setTimeout(() => {
    request.abort(new Error(`there was no complete answer within ${seconds} seconds`));
  }, seconds * 1000);
  cancel?.addEventListener('abort', () => request.abort());
  try {
    return await exchange(request.signal);
  } catch (error) {
    throw new Error(causeOf(request.signal.aborted ? request.signal.reason : error), {
      cause: error,
    });
  } finally {
    clearTimeout(timer);
    // Lets go of a body that was refused.
    request.abort();
  }
}

/** `fetch` says only "fetch failed", and keeps the reason inside. */
function causeOf(error: unknown): string {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  return NETWORK_FAULTS[errorCode(cause) ?? ''] ?? messageOf(cause);
}
