import { MIMEType } from 'node:util';
import * as web from '@exodus/bytes/encoding.js';
import * as sniffer from 'encoding-sniffer/sniffer';
import { htmlToText } from '../text/html';
import { InputError, messageOf } from '../util/problems';
import { addressFault, readBody, withinSeconds } from './http';

const FETCH_LIMITS = { megabytes: 10, seconds: 30 };

export interface FetchOptions {
  /** Overrides the encoding that the server and the page declare. */
  encoding?: string;
  signal?: AbortSignal;
  limits?: typeof FETCH_LIMITS;
}

const HTML_TYPES = ['text/html', 'application/xhtml+xml'];
/** Browsers also accept a `<meta>` that comes after the 1,024 bytes which the standard allows. */
const SNIFFED_HTML_BYTES = 65_536;
/** In plain text, only a byte-order mark declares an encoding. */
const SNIFFED_TEXT_BYTES = 3;

interface Page {
  bytes: Buffer;
  isHtml: boolean;
  charset: string | undefined;
}

/** The readable text at an address that the user gave. Nothing that the page refers to is fetched. */
export async function fetchText(address: string, options: FetchOptions = {}): Promise<string> {
  const { encoding, signal: cancel, limits = FETCH_LIMITS } = options;
  try {
    const fault = addressFault(address) ?? encodingFault(encoding);
    if (fault) {
      throw new Error(fault);
    }
    const get = (signal: AbortSignal) => download(address, limits.megabytes, signal);
    return textOf(await withinSeconds(limits.seconds, get, cancel), encoding);
  } catch (error) {
    throw new InputError(address, undefined, messageOf(error));
  }
}

function encodingFault(name: string | undefined): string | undefined {
  const isUnknown = name !== undefined && !web.normalizeEncoding(name);
  return isUnknown ? `"${name}" is not an encoding of the web` : undefined;
}

/** Throws if the response is an error, or is not text. */
async function download(address: string, megabytes: number, signal: AbortSignal): Promise<Page> {
  const headers = { accept: 'text/html, application/xhtml+xml, text/*;q=0.9' };
  const response = await fetch(address, { headers, signal });
  if (!response.ok) {
    throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
  }
  const header = response.headers.get('content-type');
  const type = header ? new MIMEType(header) : undefined;
  if (type && type.type !== 'text' && !HTML_TYPES.includes(type.essence)) {
    throw new Error(`this is ${type.essence}, not HTML or text`);
  }
  const bytes = await readBody(response, megabytes);
  const isHtml = type
    ? HTML_TYPES.includes(type.essence)
    : /^\s*</.test(bytes.toString('utf8', 0, 1024));
  return { bytes, isHtml, charset: type?.params.get('charset') ?? undefined };
}

function textOf(page: Page, encoding: string | undefined): string {
  const content = decode(page, encoding);
  if (content.includes('\0')) {
    throw new Error('this is binary data, not HTML or text');
  }
  const text = page.isHtml ? htmlToText(content) : content;
  if (text.trim() === '') {
    throw new Error('the page has no text; scripts that would write it are not run');
  }
  return text;
}

/** Node's own decoder gives control characters for the quotes and dashes of Windows-1252. */
function decode({ bytes, isHtml, charset }: Page, userEncoding: string | undefined): string {
  const encoding = sniffer.getEncoding(bytes, {
    userEncoding,
    transportLayerEncodingLabel: charset,
    defaultEncoding: 'UTF-8',
    maxBytes: isHtml ? SNIFFED_HTML_BYTES : SNIFFED_TEXT_BYTES,
  });
  try {
    // Naming the encoding is also the way to get a page that has a few damaged bytes.
    return new web.TextDecoder(encoding, { fatal: userEncoding === undefined }).decode(bytes);
  } catch {
    throw new Error(
      `the page is not valid ${encoding}; name its encoding with "referent fetch --encoding"`,
    );
  }
}
