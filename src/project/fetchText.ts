import { decodeLeniently, encodingOf, isKnownEncoding } from '../text/decode';
import { htmlToText } from '../text/html';
import { errorCode, InputError, messageOf, type ReportProblem } from '../text/problems';

const FETCH_LIMITS = { megabytes: 10, seconds: 30, redirects: 5 };

export interface FetchOptions {
  report: ReportProblem;
  signal?: AbortSignal;
  limits?: typeof FETCH_LIMITS;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const HTML_TYPES = ['text/html', 'application/xhtml+xml'];
const NETWORK_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'the server refused the connection',
  ECONNRESET: 'the connection was cut',
  UND_ERR_SOCKET: 'the connection was cut',
  ENOTFOUND: 'there is no host of this name',
  EAI_AGAIN: 'the host could not be looked up; check the network',
};

/** Why an address will not be fetched, if it will not. */
export function addressFault(address: string, base?: string): string | undefined {
  const url = URL.canParse(address, base) ? new URL(address, base) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    return 'only addresses that start with http:// or https:// are fetched';
  }
  return url.username || url.password ? 'a user name or password is not supported' : undefined;
}

/** The readable text at an address that the user gave. Nothing that the page refers to is fetched. */
export async function fetchText(address: string, options: FetchOptions): Promise<string> {
  const { report, signal, limits = FETCH_LIMITS } = options;
  const request = new AbortController();
  const timer = setTimeout(() => {
    request.abort(new Error(`there was no complete answer within ${limits.seconds} seconds`));
  }, limits.seconds * 1000);
  signal?.addEventListener('abort', () => request.abort());
  try {
    const response = await follow(address, limits.redirects, request.signal);
    const { type, charset } = textTypeOf(response);
    const content = decode(await readBody(response, limits.megabytes), charset, () => {
      report({ severity: 'warning', file: address, message: 'not UTF-8, so read as Windows-1252' });
    });
    const isHtml = type === '' ? /^\s*</.test(content) : HTML_TYPES.includes(type);
    const text = isHtml ? htmlToText(content) : content;
    if (text.trim() === '') {
      throw new Error('the page has no text; scripts that would write it are not run');
    }
    return text;
  } catch (error) {
    const cause = request.signal.aborted ? messageOf(request.signal.reason) : causeOf(error);
    throw new InputError(address, undefined, cause);
  } finally {
    clearTimeout(timer);
    // Lets go of a body that was refused.
    request.abort();
  }
}

async function follow(address: string, redirects: number, signal: AbortSignal): Promise<Response> {
  let base: string | undefined;
  for (let count = 0; count <= redirects; count++) {
    const fault = addressFault(address, base);
    if (fault) {
      throw new Error(base ? `it redirects to ${address}, but ${fault}` : fault);
    }
    base = new URL(address, base).href;
    const headers = { accept: 'text/html, application/xhtml+xml, text/*;q=0.9' };
    const response = await fetch(base, { redirect: 'manual', headers, signal });
    const location = response.headers.get('location');
    if (location === null || !REDIRECTS.includes(response.status)) {
      return response;
    }
    await response.body?.cancel();
    address = location;
  }
  throw new Error(`it redirects more than ${redirects} times`);
}

/** Refuses an answer that is an error, or is not text. */
function textTypeOf({ ok, status, statusText, headers }: Response) {
  if (!ok) {
    throw new Error(`the server answered ${status} ${statusText}`.trim());
  }
  const header = headers.get('content-type')?.toLowerCase() ?? '';
  const type = header.split(';')[0].trim();
  if (type !== '' && !type.startsWith('text/') && !HTML_TYPES.includes(type)) {
    throw new Error(`this is ${type}, not HTML or text`);
  }
  return { type, charset: /charset\s*=\s*["']?([\w-]+)/.exec(header)?.[1] };
}

/** `fetch` has decompressed the bytes that are counted here. */
async function readBody({ body }: Response, megabytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  const reader = body?.getReader();
  let size = 0;
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
    size += next.value.length;
    if (size > megabytes * 1e6) {
      throw new Error(`the page is larger than ${megabytes} MB`);
    }
    chunks.push(next.value);
  }
  return Buffer.concat(chunks);
}

/** Not through `Input`, which would unzip the body once more, without a limit. */
function decode(bytes: Buffer, charset: string | undefined, onGuess: () => void): string {
  const encoding = charset === 'iso-8859-1' ? 'windows-1252' : charset;
  const known = encoding && isKnownEncoding(encoding) ? encoding : undefined;
  const text = decodeLeniently(bytes, encodingOf(bytes, known));
  if (text.includes('\ufffd')) {
    onGuess();
  }
  if (text.includes('\0')) {
    throw new Error('this is binary data, not HTML or text');
  }
  return text;
}

/** `fetch` says only "fetch failed", and keeps the reason inside. */
function causeOf(error: unknown): string {
  const cause = error instanceof Error && error.cause ? error.cause : error;
  return NETWORK_FAULTS[errorCode(cause) ?? ''] ?? messageOf(cause);
}
