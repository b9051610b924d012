// Parses the start (head) of a JSON file for format detection. The head may end in mid-record.
import { parse, type ParseError } from 'jsonc-parser';
import { memoize } from '../../util/collections';
import { isObject, listOf, type Fields } from './fields';

const SAMPLED_RECORDS = 100;

/** Many formats ask about the same head, one after another. */
const LAST_HEAD = { capacity: 1 };

/** Whether the file starts with a non-empty object, alone or in an array. */
export function startsWithRecord(head: string): boolean {
  return /^\s*(\[\s*)?\{\s*"/.test(head);
}

/**
 * Skips a leading comment or Markdown fence. The right reader can then report it, instead of
 * another reader taking the file for plain text.
 */
function withoutPreamble(head: string): string {
  return head.replace(/^\s*(\/\/|#|```).*/, '');
}

/** Returns the first records of a JSON or JSON Lines file. The last may be incomplete. */
export const firstRecords = memoize((start: string): readonly Fields[] => {
  const head = withoutPreamble(start);
  if (!startsWithRecord(head)) {
    return [];
  }
  const pieces = head.trimStart().startsWith('[') ? [head] : head.split(/[\r\n](?=\{)/);
  return pieces
    .slice(0, SAMPLED_RECORDS)
    .flatMap((piece) => parseAsFarAsPossible(piece))
    .filter(isObject);
}, LAST_HEAD);

/** Returns as much of the first record as the head contains. */
export const firstRecord = memoize((start: string): { record: Fields; isCut: boolean } => {
  const head = withoutPreamble(start);
  const errors: ParseError[] = [];
  const value = startsWithRecord(head) ? parseAsFarAsPossible(head, errors) : undefined;
  const isCut = errors.some((error) => error.offset + error.length >= head.length);
  return { record: firstObject([value].flat()), isCut };
}, LAST_HEAD);

/** Returns the first item of an array if it is an object, otherwise an empty object. */
export function firstObject(list: unknown): Fields {
  const [first] = listOf(list);
  return isObject(first) ? first : {};
}

function parseAsFarAsPossible(text: string, errors?: ParseError[]): unknown {
  try {
    return parse(text, errors);
  } catch {
    // The parser tolerates syntax errors, so only a stack overflow from deep nesting gets here.
    return undefined;
  }
}
