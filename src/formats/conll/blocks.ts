// Splits a file with one token on each line into documents.
import type { Input } from '../../io/input';
import { idOfInput } from '../format';
import type { Layout, Token } from './layout';

export interface Block {
  id: string;
  tokens: Token[];
  comments: string[];
}

const ID_COMMENT = /^# ?(?:\w+:)?(?:doc_id|document_id|newdoc id)\s*=(.*)/;
const KEYED_COMMENT = /^# ?[\w:.-]+ =(\s|$)/;

/** If the line starts a document, returns its id, or '' if it gives none. */
export function startOfDocument(line: string): string | undefined {
  const text = line.trim();
  if (text.startsWith('-DOCSTART-')) {
    return /^-DOCSTART-\s*\((.*)\)$/.exec(text)?.[1].trim() ?? '';
  }
  const title = /^# ?begin document\b(.*)/.exec(text)?.[1].trim();
  if (title !== undefined) {
    const [, name = title, part] = /^\((.*)\);? ?(?:part (\d+))?$/.exec(title) ?? [];
    return part === undefined ? name : `${name}_${part}`;
  }
  return text === '# newdoc' ? '' : ID_COMMENT.exec(text)?.[1].trim();
}

export async function* blocksOf(input: Input, layout: Layout): AsyncGenerator<Block> {
  let block: Block | undefined;
  let count = 0;
  let followsBlank = false;
  let awaitsHeader = layout.needsHeader;
  // Comments may precede the id of the document that they describe.
  const comments: string[] = [];
  for await (const { text: line, number } of input.lines()) {
    const cells = layout.split(line);
    // A spreadsheet pads comments and blank lines with empty cells.
    const text = cells.length > 1 && cells.slice(1).every((cell) => cell === '') ? cells[0] : line;
    if (text.trim() === '' || /^# ?end document/.test(text)) {
      followsBlank = true;
      continue;
    }
    const id = startOfDocument(text);
    if (id !== undefined) {
      yield* block ? [block] : [];
      count++;
      block = { id: id || `${idOfInput(input)}-${count}`, tokens: [], comments: [] };
      continue;
    }
    const fault = awaitsHeader ? 'expected the header' : layout.faultOf(cells);
    // A line that starts with "#" may be a valid token, such as a hashtag.
    if (KEYED_COMMENT.test(text) || (fault !== undefined && text.startsWith('#'))) {
      comments.push(text.slice(1).trim());
      continue;
    }
    if (layout.isHeader?.(cells)) {
      awaitsHeader = false;
      continue;
    }
    if (fault !== undefined) {
      input.skip(number, fault);
      if (!block) {
        continue;
      }
    }
    // Keep the word of an invalid line, so that the text is the same as in other files.
    block ??= { id: idOfInput(input), tokens: [], comments: [] };
    for (const comment of comments.splice(0)) {
      block.comments.push(comment);
    }
    const word = layout.wordOf(cells) || '_';
    block.tokens.push({ word, cells: fault ? [] : cells, line: number, followsBlank });
    followsBlank = false;
  }
  yield* block ? [{ ...block, comments: [...block.comments, ...comments] }] : [];
}
