import {
  findNodeAtLocation,
  parseTree,
  printParseErrorCode,
  type JSONPath,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import type { Input } from '../io/input';
import { isNestedTooDeep, parseJson, type Checked } from '../io/json';
import { TOO_DEEP_MESSAGE } from '../util/limits';
import { LineIndex } from '../text/offsets';
import { InputError } from '../util/problems';
import { firstLines } from './format';

export interface JsonRecord {
  value: unknown;
  /** Returns the 1-based line of the value at this path in the record, or else of the record. */
  lineAt(...path: JSONPath): number;
}

/**
 * Yields the records of JSON Lines, the items of a JSON array, or a single object, since tools
 * export all three. Only JSON Lines is streamed and can recover from a broken record.
 */
export async function* readJsonRecords(input: Input): AsyncGenerator<JsonRecord> {
  yield* isJsonLines(input.head) ? readJsonLines(input) : readWholeJson(input);
}

/**
 * If the first line is invalid JSON, the second decides, unless the first clearly continues there.
 */
function isJsonLines(head: string): boolean {
  const [first = '', second] = firstLines(head, 2);
  const isRecord = (line: string) => /^\s*\{/.test(line) && parseJson(line).fault === undefined;
  if (second === undefined || isRecord(first)) {
    return /^\s*\{/.test(first);
  }
  return /^\s*\{/.test(first) && !/[[{,:]\s*$/.test(first.slice(-80)) && isRecord(second);
}

/**
 * Matches strings only to skip them. The closing quote is optional, to avoid rescanning an unclosed
 * one.
 */
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|-?Infinity|-?\d[\d.eE+-]*/g;
const MAYBE_LONG_INTEGER = /[:,[]\s*-?\d{16}/;
/** Written out, since V8 then skips through a text instead of trying each character. */
const MANY_DIGITS = new RegExp(String.raw`\d`.repeat(16));

/** Whether a whole number, given by its digits, is to be read as a string. */
type LengthTest = (digits: string) => boolean;

const isUnsafe: LengthTest = (digits) => !Number.isSafeInteger(Number(digits));

/** Parses JSON as Python writes it: with NaN, Infinity and integers that JavaScript would round. */
export function parseLeniently(
  text: string,
  input: Input,
  line?: number,
  isTooLong = isUnsafe,
): Checked<unknown> {
  const strict = parseJson(text);
  const isOdd = strict.fault !== undefined && /NaN|Infinity/.test(text);
  if (!isOdd && !(MANY_DIGITS.test(text) && MAYBE_LONG_INTEGER.test(text))) {
    return strict;
  }
  const notices = new Set<string>();
  const rewritten = text.replace(STRING_OR_NUMBER, (found) => {
    if (/^(NaN|-?Infinity)$/.test(found)) {
      notices.add('NaN and Infinity are read as null');
      return 'null';
    }
    // Integers that passed through a floating-point column end in ".0".
    const digits = /^(-?\d+)(\.0+)?$/.exec(found)?.[1];
    if (digits !== undefined && isTooLong(digits)) {
      notices.add('whole numbers too long to hold exactly are read as strings');
      return `"${digits}"`;
    }
    return found;
  });
  const lenient = parseJson(rewritten);
  if (lenient.fault !== undefined) {
    return strict;
  }
  notices.forEach((notice) => input.warnOnce(line, notice));
  return lenient;
}

/** Reads a format that always has one record on each line. */
export async function* readJsonLines(
  input: Input,
  isTooLong = isUnsafe,
): AsyncGenerator<JsonRecord> {
  for await (const { text, number } of input.lines()) {
    const parsed = text.trim() === '' ? undefined : parseLeniently(text, input, number, isTooLong);
    if (parsed?.fault !== undefined) {
      input.skip(number, parsed.fault);
    } else if (parsed) {
      yield { value: parsed.value, lineAt: () => number };
    }
  }
}

/** Yields the items of a JSON array, or a file's single object. */
export async function* readWholeJson(
  input: Input,
  isTooLong = isUnsafe,
): AsyncGenerator<JsonRecord> {
  const text = await input.text();
  const parsed = parseLeniently(text, input, undefined, isTooLong);
  if (parsed.fault !== undefined) {
    throw syntaxError(input, text, parsed.fault);
  }
  const lineAt = lineFinder(text);
  if (!Array.isArray(parsed.value)) {
    yield { value: parsed.value, lineAt: (...path) => lineAt(path) };
    return;
  }
  for (const [index, value] of (parsed.value as unknown[]).entries()) {
    yield { value, lineAt: (...path) => lineAt([index, ...path]) };
  }
}

export function lineFinder(text: string): (path: JSONPath) => number {
  if (!/[\r\n]/.test(text.trimEnd())) {
    return () => 1;
  }
  const lines = new LineIndex(text);
  const tree = parseTree(text);
  return (path) => {
    let node: Node | undefined;
    for (let length = path.length; tree && !node; length--) {
      node = findNodeAtLocation(tree, path.slice(0, length));
    }
    return lines.positionAt(node?.offset ?? 0).line + 1;
  };
}

export function syntaxError({ name }: Input, text: string, fault: string): InputError {
  if (isNestedTooDeep(text)) {
    return new InputError(name, undefined, TOO_DEEP_MESSAGE);
  }
  const errors: ParseError[] = [];
  parseTree(text, errors, { disallowComments: true });
  if (errors.length === 0) {
    return new InputError(name, undefined, fault);
  }
  const { line, column } = new LineIndex(text).positionAt(errors[0].offset);
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
  const message = `not valid JSON at column ${column + 1}: ${cause.toLowerCase()}`;
  return new InputError(name, line + 1, message);
}
