// Reads the values of a file: JSON, JSON Lines, what Python prints, a saved reply, or a table's rows.
import { parse } from 'jsonc-parser';
import type { Input } from '../../io/input';
import { isNestedTooDeep } from '../../io/json';
import { readRows, type Row } from '../../io/table';
import { LineIndex } from '../../text/offsets';
import { InputError } from '../../util/problems';
import type { Fields } from '../common/fields';
import { firstLines } from '../format';
import { lineFinder, parseLeniently, syntaxError, type JsonRecord } from '../jsonRecords';
import { tableIn, withoutRemarks } from '../structure';
import { asJsonText, bracketedIn, fencesIn, holdsJson, jsonInReply, parseLiteral } from './reply';

const SAMPLED_LINES = 50;

export function startsAsJson(head: string): boolean {
  return /^\s*([[{]|"[[{`])/.test(withoutRemarks(head));
}

/** Whether each line is a value. One of the first two may be broken. */
function hasLines(head: string): boolean {
  const lines = firstLines(withoutRemarks(head), 3);
  const isValue = (line: string) =>
    /^\s*[[{"]/.test(line) && parseLiteral(line).fault === undefined;
  const [first = '', second = ''] = lines;
  return (
    lines.length > 1 &&
    (isValue(first) ||
      (/^\{.*[^[{,:\s]\s*$/.test(first.slice(0, 1) + first.slice(-80)) && isValue(second)))
  );
}

export async function* valuesOf(input: Input): AsyncGenerator<JsonRecord> {
  const table = !startsAsJson(input.head) && tableIn(input.name, input.head);
  if (table) {
    let header: Row | undefined;
    for await (const row of readRows(input, table.separator)) {
      if (header && !row.isComment) {
        yield { value: fieldsOf(header, row), lineAt: () => row.line };
      }
      header ??= isHeader(row) ? row : undefined;
    }
  } else if (startsAsJson(input.head) && hasLines(input.head)) {
    yield* valuesOfLines(input);
  } else {
    yield* valuesOfText(await input.text(), input);
  }
}

function isHeader({ cells, isComment }: Row): boolean {
  return !isComment && cells.filter(Boolean).length > 1;
}

function fieldsOf(header: Row, { cells }: Row): Fields {
  const entries = header.cells.map((key, column) => [key, cells[column] ?? ''] as const);
  return Object.fromEntries(entries.filter(([key, cell]) => key !== '' && cell !== ''));
}

async function* valuesOfLines(input: Input): AsyncGenerator<JsonRecord> {
  for await (const { text, number } of input.lines()) {
    if (!/^\s*($|#|\/\/)/.test(text)) {
      const json = parseLeniently(text, input, number);
      const parsed = json.fault === undefined ? json : parseLiteral(text);
      if (parsed.fault === undefined) {
        yield { value: parsed.value, lineAt: () => number };
      } else {
        input.skip(number, parsed.fault);
      }
    }
  }
}

function* valuesOfText(text: string, input: Input): Generator<JsonRecord> {
  const json = parseLeniently(text, input);
  if (json.fault === undefined) {
    const lineAt = lineFinder(text);
    yield { value: json.value, lineAt: (...path) => lineAt(path) };
    return;
  }
  if (!startsAsJson(text.slice(0, 10_000))) {
    yield* valuesOfReplies(text, input);
    return;
  }
  // A script may have written one indented value after another.
  const lines = new LineIndex(text);
  for (const piece of bracketedIn(text)) {
    const parsed = parseLiteral(piece.text);
    if (parsed.fault !== undefined) {
      throw syntaxError(
        input,
        text.slice(0, piece.offset).replace(/\S/g, ' ') + piece.text,
        parsed.fault,
      );
    }
    yield { value: parsed.value, lineAt: () => lines.positionAt(piece.offset).line + 1 };
  }
}

/** A script may have saved one reply after another, each with its code fence. */
function* valuesOfReplies(text: string, input: Input): Generator<JsonRecord> {
  const fences = fencesIn(text);
  const lines = new LineIndex(text);
  let offset = 0;
  for (const reply of fences.length > 0 ? fences : [text]) {
    offset = text.indexOf(reply, offset);
    const line = lines.positionAt(offset).line + 1;
    offset += reply.length;
    const json = jsonInReply(reply);
    if (json.fault !== undefined && fences.length < 2) {
      throw new InputError(input.name, line, json.fault);
    }
    // A broken reply is passed on as it is, to be reported and to keep its place in the order.
    yield { value: json.fault === undefined ? json.value : reply, lineAt: () => line };
  }
}

/** Returns the first values of a file, as far as its head has them. */
export function valuesInHead(whole: string, name = ''): unknown[] {
  const head = withoutRemarks(whole);
  // Sidecars, corrections and reviews have spans and words too.
  if (/^\s*\{\s*"format":\s*"referent-/.test(head)) {
    return [];
  }
  if (startsAsJson(head)) {
    const pieces = hasLines(head) ? firstLines(head, SAMPLED_LINES) : [head];
    return pieces
      .filter((piece) => !isNestedTooDeep(piece))
      .flatMap((piece) => {
        const value: unknown = parse(/^[\s[{(]*'/.test(piece) ? asJsonText(piece) : piece);
        return value === undefined ? [] : [value];
      });
  }
  const rows = tableIn(name, whole)?.rows ?? [];
  const top = rows.findIndex(isHeader);
  if (top >= 0) {
    return rows.slice(top + 1).map((row) => fieldsOf(rows[top], row));
  }
  const reply =
    holdsJson(head) || /[:\n]\s*(\[\s*)?\{\s*"/.test(head) ? jsonInReply(head) : undefined;
  if (reply && reply.fault === undefined) {
    return [reply.value];
  }
  // The head may end inside a code fence.
  return fencesIn(head)
    .filter((json) => !isNestedTooDeep(json))
    .flatMap((json) => [parse(json) as unknown]);
}
