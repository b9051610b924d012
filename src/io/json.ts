import * as v from 'valibot';
import { MAX_NESTING, TOO_DEEP_MESSAGE } from '../util/limits';
import { messageOf } from '../util/problems';

export type Checked<Value> = { value: Value; fault?: undefined } | { fault: string };

/** Parses one line of a JSON Lines file and checks its shape. */
export function parseJsonLine<Schema extends v.GenericSchema>(
  schema: Schema,
  line: string,
): Checked<v.InferOutput<Schema>> {
  const parsed = parseJson(line);
  return parsed.fault === undefined ? checkShape(schema, parsed.value) : parsed;
}

/** A longer text has its start checked first, so that endless nesting is refused at once. */
const LONG_TEXT = 100_000;

export function parseJson(text: string): Checked<unknown> {
  if (text.length > LONG_TEXT && isNestedTooDeep(text.slice(0, LONG_TEXT))) {
    return { fault: TOO_DEEP_MESSAGE };
  }
  try {
    const value: unknown = JSON.parse(text);
    return isDeeperThan(value, MAX_NESTING) ? { fault: TOO_DEEP_MESSAGE } : { value };
  } catch (error) {
    return {
      fault: isNestedTooDeep(text) ? TOO_DEEP_MESSAGE : `not valid JSON (${messageOf(error)})`,
    };
  }
}

/** Several times faster than `isNestedTooDeep` on the value's text. */
function isDeeperThan(value: unknown, limit: number): boolean {
  if (typeof value !== 'object' || value === null) {
    return false;
  }
  if (limit === 0 || Array.isArray(value)) {
    return limit === 0 || (value as unknown[]).some((item) => isDeeperThan(item, limit - 1));
  }
  for (const key in value) {
    if (isDeeperThan((value as Record<string, unknown>)[key], limit - 1)) {
      return true;
    }
  }
  return false;
}

/** `JSON.parse` takes any depth, but writing such a value back would overflow the stack. */
export function isNestedTooDeep(text: string): boolean {
  let depth = 0;
  for (let index = 0; index < text.length && depth <= MAX_NESTING; index++) {
    const character = text[index];
    if (character === '"') {
      index = endOfString(text, index);
    } else if (character === '[' || character === '{') {
      depth++;
    } else if (character === ']' || character === '}') {
      depth--;
    }
  }
  return depth > MAX_NESTING;
}

function endOfString(text: string, opening: number): number {
  for (let end = text.indexOf('"', opening + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - backslashes - 1] === '\\') {
      backslashes++;
    }
    if (backslashes % 2 === 0) {
      return end;
    }
  }
  return text.length;
}

export function checkShape<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
): Checked<v.InferOutput<Schema>> {
  const result = v.safeParse(schema, data);
  return result.success ? { value: result.output } : { fault: describeIssue(result.issues[0]) };
}

export function describeIssue(issue: v.BaseIssue<unknown>): string {
  const path = v.getDotPath(issue);
  const subject = path === null ? 'the value' : `"${path}"`;
  if (issue.kind === 'validation') {
    return `${subject} ${issue.message}`;
  }
  if (issue.expected === 'never') {
    return `${subject} is not a known key`;
  }
  if (issue.received === 'undefined') {
    return `${subject} is missing`;
  }
  const expected =
    { Object: 'an object in { }', Array: 'a list in [ ]' }[issue.expected ?? ''] ?? issue.expected;
  return `${subject} must be ${expected}, not ${issue.received}`;
}

export const nonEmptyString = v.pipe(v.string(), v.nonEmpty('must not be empty'));

/** An object that is kept as it is, whatever it holds. */
export const verbatimObject = v.custom<Record<string, unknown>>(
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);

export function newerVersionMessage(found: number, known: number): string {
  return `this is format version ${found}, and this Referent reads up to ${known}; update Referent`;
}

/** An optional key, with the description that the editor shows for it. */
export function option<Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return v.optional(v.pipe(schema, v.description(description)));
}
