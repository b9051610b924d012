// What the head of a JSON file shows, for `detect`. It may stop within a record.
import { parse, type ParseError } from 'jsonc-parser';
import { isObject, listOf, type Fields } from './fields';

const SAMPLED_RECORDS = 100;

/** Whether it starts with an object that has a key, alone or in a list. */
export function startsWithRecord(head: string): boolean {
  return /^\s*(\[\s*)?\{\s*"/.test(head);
}

/** A comment or a Markdown fence is no JSON. Its reader says so, where another might take the file for plain texts. */
function withoutPreamble(head: string): string {
  return head.replace(/^\s*(\/\/|#|```).*/, '');
}

/** The first records of a JSON or JSON Lines file. The last may lack its end. */
export function firstRecords(start: string): Fields[] {
  const head = withoutPreamble(start);
  if (!startsWithRecord(head)) {
    return [];
  }
  const pieces = head.trimStart().startsWith('[') ? [head] : head.split(/[\r\n](?=\{)/);
  return pieces
    .slice(0, SAMPLED_RECORDS)
    .flatMap((piece) => parseAsFarAsPossible(piece))
    .filter(isObject);
}

/** As much of the first record as the head shows. */
export function firstRecord(start: string): { record: Fields; isCut: boolean } {
  const head = withoutPreamble(start);
  const errors: ParseError[] = [];
  const value = startsWithRecord(head) ? parseAsFarAsPossible(head, errors) : undefined;
  const isCut = errors.some((error) => error.offset + error.length >= head.length);
  return { record: firstObject([value].flat()), isCut };
}

/** The first item of a list, if it is an object, and else an empty one. */
export function firstObject(list: unknown): Fields {
  const [first] = listOf(list);
  return isObject(first) ? first : {};
}

function parseAsFarAsPossible(text: string, errors?: ParseError[]): unknown {
  try {
    return parse(text, errors);
  } catch {
    // The parser forgives every fault, so only brackets that nest past the stack end here.
    return undefined;
  }
}
