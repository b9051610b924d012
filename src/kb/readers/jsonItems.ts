import type { Input } from '../../io/input';
import { MAX_NESTING, TOO_DEEP_MESSAGE } from '../../util/limits';
import { InputError } from '../../util/problems';

interface JsonItem {
  /** The JSON key of the array that contains the item. */
  key: string;
  json: string;
  line: number;
}

/** A string, a bracket, or a quote whose string is not closed on this line. */
const TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|["{}[\]\n]/g;

/**
 * Streams the source text of the objects in the arrays at nesting level `depth`, so that a large
 * JSON file is never wholly in memory. The caller parses each object.
 */
export async function* jsonItems(input: Input, depth: number): AsyncGenerator<JsonItem> {
  const open: string[] = [];
  let text = '';
  let scanned = 0;
  let line = 1;
  let key = '';
  let item: { start: number; line: number } | undefined;
  const fault = (cause: string) => new InputError(input.name, line, `not valid JSON: ${cause}`);

  for await (const chunk of input.chunks()) {
    const done = item?.start ?? scanned;
    text = text.slice(done) + chunk;
    const tokens = new RegExp(TOKEN);
    tokens.lastIndex = scanned - done;
    item &&= { ...item, start: 0 };
    scanned = text.length;
    for (const { 0: token, index } of text.matchAll(tokens)) {
      if (token === '"') {
        if (text.includes('\n', index)) {
          throw fault('a string is not closed');
        }
        scanned = index;
        break;
      } else if (token === '\n') {
        line++;
      } else if (token === '{' || token === '[') {
        if (open.length === depth && open.at(-1) === ']') {
          item = { start: index, line };
        }
        // Allows twice the limit, so that one slightly too deep item fails alone, in the caller's
        // parser.
        if (open.push(token === '{' ? '}' : ']') > 2 * MAX_NESTING) {
          throw new InputError(input.name, line, TOO_DEEP_MESSAGE);
        }
      } else if (token.startsWith('"')) {
        key = open.length === depth - 1 ? token.slice(1, -1) : key;
      } else if (open.pop() !== token) {
        throw fault(`unexpected "${token}"`);
      } else if (item && open.length === depth) {
        yield { key, json: text.slice(item.start, index + 1), line: item.line };
        item = undefined;
      }
    }
  }
  if (open.length > 0) {
    throw fault('the file ends before its brackets are closed');
  }
}
