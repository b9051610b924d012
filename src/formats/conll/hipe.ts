// HIPE 2020 and 2022: a header names the columns. Mentions come from the literal-sense columns.
import type { Input } from '../../io/input';
import { parseLink } from '../links';
import { splitAtTabs, type Layout, type Token, type TokenMention } from './layout';
import { chunksOf, isBlank, OUTSIDE, parseTag, tagFault, type Chunk } from './tags';

const TAG_COLUMN = 'NE-COARSE-LIT';
const LINK_COLUMN = 'NEL-LIT';
const MAIN_COLUMNS = ['TOKEN', TAG_COLUMN, LINK_COLUMN, 'MISC'];

export function hipeLayout(lines: string[], split = splitAtTabs): Layout | undefined {
  const header = lines.slice(0, 5).map(split).find(isHeader);
  if (!header) {
    return undefined;
  }
  const names = header.map(columnName);
  const [wordAt, tagAt, linkAt, miscAt] = MAIN_COLUMNS.map((name) => names.indexOf(name));
  const tagOf = (cells: string[]) => ({
    ...(parseTag(cells[tagAt]) ?? OUTSIDE),
    link: isBlank(cells[linkAt]) ? undefined : cells[linkAt],
  });
  return {
    name: 'hipe',
    split,
    isHeader,
    needsHeader: true,
    wordOf: (cells) => cells[wordAt] ?? '',
    faultOf: (cells) => {
      if (cells.length < 2) {
        return 'expected cells with tabs between them';
      }
      const tag = cells[tagAt];
      return isBlank(tag) || parseTag(tag) ? undefined : tagFault(tag, tagAt);
    },
    endsSentence: (cells) => /EndOfSentence|PySBDSegment/.test(cells[miscAt] ?? ''),
    mentionsOf: (tokens, input) => {
      const chunks = chunksOf(tokens, tagOf, input);
      reportStrayCells(tokens, chunks, names, input);
      return chunks.map((chunk) => toMention(chunk, tokens, names));
    },
  };
}

function columnName(cell: string): string {
  return cell.toUpperCase().replace(/[ _]/g, '-');
}

function isHeader(cells: string[]): boolean {
  const has = (name: string) => cells.some((cell) => columnName(cell) === name);
  return has('TOKEN') && (has(TAG_COLUMN) || has(LINK_COLUMN));
}

function toMention(chunk: Chunk, tokens: Token[], names: string[]): TokenMention {
  const { first, last, label, link = '' } = chunk;
  const ranked = link.split('|').filter((id) => !isBlank(id));
  const own = tokens.slice(first, last + 1);
  const columns = names
    .map((name, at) => [name, own.map(({ cells }) => cells[at] ?? '_')] as const)
    .filter(([name, cells]) => cells.some((cell) => isExtra(name, cell)));
  return {
    first,
    last,
    className: label,
    link: parseLink(ranked[0] ?? ''),
    // HIPE runs rank candidates without scores, so use the reciprocal rank.
    meanings: ranked.length > 1 ? ranked.map((id, at) => ({ id, probability: 1 / (at + 1) })) : [],
    metadata: columns.length > 0 ? { conll: Object.fromEntries(columns) } : undefined,
  };
}

/** Whether a cell is worth keeping as metadata. Most of MISC only describes page layout. */
function isExtra(name: string, cell: string): boolean {
  return name === 'MISC'
    ? /Partial|LED/.test(cell)
    : !MAIN_COLUMNS.includes(name) && !isBlank(cell);
}

function reportStrayCells(tokens: Token[], chunks: Chunk[], names: string[], input: Input): void {
  const isInMention = new Uint8Array(tokens.length);
  for (const { first, last } of chunks) {
    isInMention.fill(1, first, last + 1);
  }
  for (const { cells, line } of tokens.filter((_, index) => !isInMention[index])) {
    const name = names.find((each, at) => !MAIN_COLUMNS.includes(each) && !isBlank(cells[at]));
    if (name !== undefined) {
      input.warnOnce(line, `${name} is left out where ${TAG_COLUMN} has no mention`);
    }
  }
}
