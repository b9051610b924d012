// Finds the JSON in a language model's reply, and the reply in a chat API's response.
import { parseJson, type Checked } from '../../io/json';
import { shorten } from '../../util/strings';
import { firstName, isEmpty, isObject, listOf, type Fields } from '../common/fields';

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'`;
const BRACKET = new RegExp(String.raw`${STRING}|[[\]{}]`, 'g');
/** What Python's `print` and careless models write, and JSON lacks. Strings are matched to skip them. */
const NOT_JSON = new RegExp(
  String.raw`${STRING}|\b(?:np|numpy)\.\w+\(([^()]*)\)|\b(?:True|False|None|NaN|nan)\b|,(?=\s*[\]})])|[()\u00a0]|//.*`,
  'g',
);
const REPLACEMENTS: Record<string, string> = {
  True: 'true',
  False: 'false',
  None: 'null',
  NaN: 'null',
  nan: 'null',
  '(': '[',
  ')': ']',
};
/** A string in the JSON may hold a fence of its own, as a saved reply does. */
const FENCE =
  /```[ \t]*(?:jsonl?|json5|python|js|javascript)?\s*([[{](?:[^`"]+|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|"|`(?!``))*)(?:```)?/gi;

/** Parses JSON, or a Python literal, with or without commas at the end of its lists. */
export function parseLiteral(text: string): Checked<unknown> {
  const strict = parseJson(text);
  if (strict.fault === undefined) {
    return strict;
  }
  const lenient = parseJson(asJsonText(text));
  return lenient.fault === undefined ? lenient : strict;
}

export function asJsonText(literal: string): string {
  return literal.replace(NOT_JSON, asJson);
}

function asJson(found: string, wrapped: string | undefined): string {
  if (wrapped !== undefined) {
    return asJsonText(wrapped);
  }
  if (!/^["']/.test(found)) {
    return REPLACEMENTS[found] ?? '';
  }
  const inner = found.slice(1, -1).replace(/\\x(..)|\\.|"/g, (sign, hex?: string) => {
    return hex ? `\\u00${hex}` : sign === "\\'" ? "'" : sign === '"' ? '\\"' : sign;
  });
  return `"${inner}"`;
}

export interface Piece {
  text: string;
  offset: number;
  isClosed: boolean;
}

/** Yields each outermost list or object of a text, unparsed. The last may be cut off. */
export function* bracketedIn(text: string): Generator<Piece> {
  const [opening, bracket] = [/[[{]/g, new RegExp(BRACKET)];
  for (let first = opening.exec(text); first; first = opening.exec(text)) {
    let depth = 0;
    bracket.lastIndex = first.index;
    do {
      const [sign] = bracket.exec(text) ?? [];
      if (sign === undefined) {
        yield { text: text.slice(first.index), offset: first.index, isClosed: false };
        return;
      }
      depth += Number(sign === '[' || sign === '{') - Number(sign === ']' || sign === '}');
    } while (depth > 0);
    opening.lastIndex = bracket.lastIndex;
    yield { text: text.slice(first.index, bracket.lastIndex), offset: first.index, isClosed: true };
  }
}

/** Whether a string has JSON at its start or in a code fence. */
export function holdsJson(reply: string): boolean {
  return /^\s*(\[\s*[[\]{("']|\{\s*["'}])/.test(reply) || reply.search(FENCE) >= 0;
}

function withoutReasoning(reply: string): string {
  return reply.split('</think>').at(-1) ?? '';
}

/** Returns the JSON in each code fence, unparsed. */
export function fencesIn(reply: string): string[] {
  return Array.from(withoutReasoning(reply).matchAll(FENCE), ([, json]) => json);
}

/**
 * Returns the JSON of a reply: that of its last code fence, or else what stands between its
 * sentences. Several objects in a row are returned as a list. A model's reasoning is left out.
 */
export function jsonInReply(whole: string): Checked<unknown> {
  const reply = withoutReasoning(whole);
  const direct = /^\s*[[{]/.test(reply) ? parseLiteral(reply) : undefined;
  if (direct && direct.fault === undefined) {
    return direct;
  }
  const fenced = fencesIn(reply).at(-1);
  const pieces = [...bracketedIn(fenced ?? reply)].filter(({ text }) => holdsJson(text));
  if (pieces.length === 0) {
    const cause = reply.trim() === '' ? 'is empty' : `holds no JSON: "${shorten(reply)}"`;
    return { fault: `the answer ${cause}` };
  }
  const values: unknown[] = [];
  for (const { text, isClosed } of pieces) {
    const parsed = isClosed
      ? parseLiteral(text)
      : { fault: 'cut off; was the limit of tokens too low?' };
    if (parsed.fault !== undefined) {
      return { fault: `the answer is ${parsed.fault}` };
    }
    values.push(parsed.value);
  }
  return { value: values.length === 1 ? values[0] : values.flat() };
}

/**
 * Where chat APIs keep their reply: OpenAI's completions and responses, Anthropic's messages, Gemini
 * and Ollama, each alone or in a batch file. A step into a list takes the first item that has a reply.
 */
const REPLY_PATHS = [
  'choices message tool_calls function arguments',
  'choices message function_call arguments',
  'choices message content',
  'choices text',
  'candidates content parts text',
  'message content',
].map((path) => path.split(' '));

function follow(value: unknown, [key, ...rest]: string[]): unknown {
  if (key === undefined) {
    return value ?? undefined;
  }
  const holders = [value]
    .flat()
    .filter(isObject)
    .filter(({ thought }) => thought !== true);
  return holders.map((holder) => follow(holder[key], rest)).find((reply) => reply !== undefined);
}

/** Returns the reply in a chat API's response, or undefined for any other object. */
export function replyIn(response: Fields): unknown {
  const { body, messages, role, content, object, output } = response;
  if (isObject(body)) {
    return replyIn(body);
  }
  const lastMessage = listOf(messages).findLast(
    (each) => isObject(each) && each.role === 'assistant',
  );
  const reply =
    REPLY_PATHS.map((path) => follow(response, path)).find((each) => each !== undefined) ??
    follow(lastMessage, ['content']) ??
    (role === 'assistant' ? content : undefined) ??
    (object === 'response'
      ? (follow(output, ['arguments']) ?? follow(output, ['content']))
      : undefined);
  // A reply may come in parts, of which one is a text or the input of a tool.
  const isInParts = listOf(reply).some(
    (part) => isObject(part) && /text$|^tool_use$/.test(String(part.type)),
  );
  return isInParts ? (follow(reply, ['input']) ?? follow(reply, ['text'])) : reply;
}

/** Returns the message of a failed request, as APIs and their batch files record it. */
export function errorIn(response: unknown): string | undefined {
  if (!isObject(response)) {
    return undefined;
  }
  const { error } = response;
  if (!error || isEmpty(error)) {
    return errorIn(response.response ?? response.result ?? response.body);
  }
  const message = isObject(error)
    ? (errorIn(error) ?? firstName(error.message, error.code))
    : firstName(error);
  return shorten(message ?? JSON.stringify(error), 200);
}
