// Every request to an address that a project names goes through this file.
import { setTimeout as delay } from 'node:timers/promises';
import * as v from 'valibot';
import { parseJsonLine } from '../../io/json';
import { shorten } from '../../util/strings';
import { readBody, withinSeconds } from '../../io/http';
import { keyAdvice, keyFor } from './serviceKeys';
import { permissionFor, requireConsent, type Permission } from './trust';
import type { TrustSettings } from '../config/linkerSettings';

const MAX_ATTEMPTS = 6;
const MAX_WAIT_SECONDS = 120;
const MAX_ERROR_LENGTH = 300;

/** Plain data, so that a worker can pass the request to the editor. */
export interface ServiceRequest {
  project: Required<TrustSettings>;
  purpose: Permission['purpose'];
  url: string;
  /** JSON, which is posted. */
  body: string;
  limits: { seconds: number; megabytes: number };
}

export interface ServiceAnswer {
  status: number;
  retryAfter: string | null;
  body: string;
}

export type Send = (request: ServiceRequest) => Promise<ServiceAnswer>;

/** Sends one request from this thread. Without consent, throws and sends nothing. */
export const sendWithConsent: Send = async ({ project, purpose, url, body, limits }) => {
  const permission = permissionFor(purpose, url);
  await requireConsent(project, permission);
  const key = keyFor(permission);
  const headers = {
    'content-type': 'application/json',
    ...(key && { authorization: `Bearer ${key}` }),
  };
  return withinSeconds(limits.seconds, async (signal) => {
    // The consent and the key do not cover the target of a redirect.
    const response = await fetch(url, {
      method: 'POST',
      headers,
      body,
      signal,
      redirect: 'manual',
    });
    const text = (await readBody(response, limits.megabytes)).toString();
    return {
      status: response.status,
      retryAfter: response.headers.get('retry-after'),
      // Some servers echo a wrong key in their error message, which may be logged.
      body: key && !response.ok ? text.replaceAll(key, '…') : text,
    };
  });
};

let send = sendWithConsent;

/** For the editor's workers, which leave sending to the editor. */
export function sendThrough(relay: Send): void {
  send = relay;
}

/**
 * Returns the body of a successful response, and retries while the server is busy. The errors that
 * it throws have messages for users.
 */
export async function askService(request: ServiceRequest, signal: AbortSignal): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    signal.throwIfAborted();
    const answer = await send(request);
    if (answer.status < 300) {
      return answer.body;
    }
    const seconds = secondsToWait(answer, attempt);
    if (seconds === undefined || seconds > MAX_WAIT_SECONDS || attempt === MAX_ATTEMPTS) {
      throw new Error(describeRefusal(request, answer, seconds));
    }
    await delay(seconds * 1000, undefined, { signal });
  }
}

/** Undefined unless the server is busy. Retry-After is a number of seconds or a date. */
function secondsToWait({ status, retryAfter }: ServiceAnswer, attempt: number): number | undefined {
  if (status !== 429 && status !== 503) {
    return undefined;
  }
  const asked = Number(retryAfter || NaN);
  const seconds = isNaN(asked) ? (Date.parse(retryAfter ?? '') - Date.now()) / 1000 : asked;
  return isNaN(seconds) ? 2 ** (attempt - 1) : Math.max(0, Math.ceil(seconds));
}

const messageSchema = v.pipe(
  v.object({ message: v.string() }),
  v.transform(({ message }) => message),
);

/** Servers put their error message under "message", under "error", or under both. */
const errorSchema = v.union([
  messageSchema,
  v.pipe(
    v.object({ error: v.union([v.string(), messageSchema]) }),
    v.transform(({ error }) => error),
  ),
]);

function describeRefusal(
  { purpose, url }: ServiceRequest,
  { status, body }: ServiceAnswer,
  seconds = 0,
): string {
  const parsed = parseJsonLine(errorSchema, body);
  const words = shorten(parsed.fault === undefined ? parsed.value : body, MAX_ERROR_LENGTH);
  const parts = [
    `the server answered ${status}${words && ` (${words})`}`,
    status < 400 && 'a redirect is not followed, so name the final address',
    (status === 401 || status === 403) && keyAdvice(permissionFor(purpose, url)),
    seconds > MAX_WAIT_SECONDS && `it asks to wait ${seconds} seconds`,
  ];
  return parts.filter(Boolean).join('; ');
}
