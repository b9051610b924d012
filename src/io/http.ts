// The HTTP helpers that fetching a page and calling a service share.
import { errorCode, messageOf } from '../util/problems';

const NETWORK_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'the server refused the connection',
  ECONNRESET: 'the connection was cut',
  UND_ERR_SOCKET: 'the connection was cut',
  ENOTFOUND: 'there is no host of this name',
  EAI_AGAIN: 'the host could not be looked up; check the network',
};

/** Returns the reason why an address may not be contacted, if there is one. */
export function addressFault(address: string): string | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    return 'only addresses that start with http:// or https:// are fetched';
  }
  return url.username || url.password ? 'a user name or password is not supported' : undefined;
}

/** Reads a response's body, and throws if it exceeds the limit after decompression. */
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

/** Runs a request with a timeout. The errors that it throws have messages for users. */
export async function withinSeconds<Result>(
  seconds: number,
  exchange: (signal: AbortSignal) => Promise<Result>,
  cancel?: AbortSignal,
): Promise<Result> {
  const request = new AbortController();
  const timer = setTimeout(() => {
    request.abort(new Error(`there was no complete answer within ${seconds} seconds`));
  }, seconds * 1000);
  const abort = () => request.abort();
  cancel?.addEventListener('abort', abort);
  try {
    cancel?.throwIfAborted();
    return await exchange(request.signal);
  } catch (error) {
    throw new Error(causeOf(request.signal.aborted ? request.signal.reason : error), {
      cause: error,
    });
  } finally {
    clearTimeout(timer);
    cancel?.removeEventListener('abort', abort);
    // Closes the connection if the body was not read.
    request.abort();
  }
}

/** `fetch` says only "fetch failed", and keeps the reason inside. */
function causeOf(error: unknown): string {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  return NETWORK_FAULTS[errorCode(cause) ?? ''] ?? messageOf(cause);
}
