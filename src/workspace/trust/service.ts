// Every request to an address that a project names goes through this file.
import { setTimeout as delay } from 'node:timers/promises';
import * as v from 'valibot';
import { parseJsonLine } from '../../io/json';
import { shorten } from '../../util/strings';
import { readBody, withinSeconds } from '../../io/http';
import { keyAdvice, keyFor } from './serviceKeys';
import { permissionFor, requireConsent, type Permission } from './trust';
import type { TrustSettings } from '../config/linkerSettings';

const PATIENT: Patience = { attempts: 6, seconds: 120 };
const MAX_ERROR_LENGTH = 300;

/** Plain data, so that a worker can pass the request to the editor. */
export interface ServiceRequest {
  project: Required<TrustSettings>;
  purpose: Permission['purpose'];
  url: string;
  /** Posted as JSON, or as a form. Without a body, the request is a GET. */
  body?: string;
  isForm?: boolean;
  limits: { seconds: number; megabytes: number };
}

export interface ServiceAnswer {
  status: number;
  retryAfter: string | null;
  /** The target of a redirect. */
  location?: string;
  body: string;
}

/** A signal cannot be passed to another thread, so a relay ignores it. */
export type Send = (request: ServiceRequest, cancel?: AbortSignal) => Promise<ServiceAnswer>;

/** How often a request is sent to a busy server, and the longest wait in between. */
export interface Patience {
  attempts: number;
  seconds: number;
}

export interface AskOptions {
  patience?: Patience;
  send?: Send;
  /** Called when the server names a time to wait, even if that is too long. */
  onBusy?: (seconds: number) => void;
}

/** The server has answered, but not with success. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** Sends one request from this thread. Without consent, throws and sends nothing. */
export const sendWithConsent: Send = async (request, cancel) => {
  const { project, purpose, url, body, isForm, limits } = request;
  const permission = permissionFor(purpose, url);
  await requireConsent(project, permission);
  const key = keyFor(permission);
  const contentType = isForm ? 'application/x-www-form-urlencoded' : 'application/json';
  const headers = {
    accept: 'application/json',
    // Public services refuse clients that do not name themselves.
    'user-agent': 'Referent',
    ...(body !== undefined && { 'content-type': contentType }),
    ...(key && { authorization: `Bearer ${key}` }),
  };
  const method = body === undefined ? 'GET' : 'POST';
  const exchange = async (signal: AbortSignal) => {
    // The consent and the key do not cover the target of a redirect.
    const response = await fetch(url, { method, headers, body, signal, redirect: 'manual' });
    const text = new TextDecoder().decode(await readBody(response, limits.megabytes));
    // Some servers echo a wrong key in their error message, which may be logged.
    const withoutKey = (part: string) => (key ? part.replaceAll(key, '…') : part);
    return {
      status: response.status,
      retryAfter: response.headers.get('retry-after'),
      location: withoutKey(response.headers.get('location') ?? ''),
      body: response.ok ? text : withoutKey(text),
    };
  };
  return withinSeconds(limits.seconds, exchange, cancel);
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
export async function askService(
  request: ServiceRequest,
  signal: AbortSignal,
  { patience = PATIENT, ...options }: AskOptions = {},
): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    signal.throwIfAborted();
    const answer = await (options.send ?? send)(request, signal);
    if (answer.status < 300) {
      return answer.body;
    }
    const seconds = secondsToWait(answer, attempt);
    if (seconds !== undefined && answer.retryAfter) {
      options.onBusy?.(seconds);
    }
    const isTooLong = seconds !== undefined && seconds > patience.seconds;
    if (seconds === undefined || isTooLong || attempt === patience.attempts) {
      throw new Refusal(describeRefusal(request, answer, isTooLong && seconds), answer.status);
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
  { status, body, location }: ServiceAnswer,
  excessiveWait: number | false,
): string {
  const parsed = parseJsonLine(errorSchema, body);
  // A gateway's error page says no more than its status.
  const plain = /^\s*<(!doctype|html)/i.test(body) ? '' : body;
  const words = shorten(parsed.fault === undefined ? parsed.value : plain, MAX_ERROR_LENGTH);
  const target = location ? ` (it leads to ${shorten(location, MAX_ERROR_LENGTH)})` : '';
  const parts = [
    `the server answered ${status}${words && ` (${words})`}`,
    status < 400 && `a redirect is not followed, so name the final address${target}`,
    (status === 401 || status === 403) && keyAdvice(permissionFor(purpose, url)),
    excessiveWait && `it asks to wait ${excessiveWait} seconds`,
  ];
  return parts.filter(Boolean).join('; ');
}
