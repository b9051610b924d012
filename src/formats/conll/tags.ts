// Decodes IOB1, IOB2, BIOES, BILOU and BMES tags with one set of rules.
import type { Input } from '../../io/input';
import type { Token } from './layout';

export interface Tag {
  /** `bare` is a class without a prefix, which says only that the token is in some mention. */
  position: 'begin' | 'inside' | 'end' | 'single' | 'outside' | 'bare';
  label?: string;
}

const POSITIONS: Record<string, Tag['position']> = {
  B: 'begin',
  I: 'inside',
  M: 'inside',
  E: 'end',
  L: 'end',
  S: 'single',
  U: 'single',
  O: 'outside',
};

export const OUTSIDE: Tag = { position: 'outside' };

export function parseTag(cell = ''): Tag | undefined {
  const match = /^([BIMELSUO])(?:[-_](.+))?$/i.exec(cell);
  if (!match) {
    return undefined;
  }
  const position = POSITIONS[match[1].toUpperCase()];
  return position === 'outside' ? OUTSIDE : { position, label: match[2] };
}

export function tagFault(cell: string | undefined, column: number): string {
  return `expected a tag such as O or B-LOC in column ${column + 1}, not "${cell ?? ''}"`;
}

/** Whether a cell is empty or holds a placeholder such as "_" or "O". */
export function isBlank(cell = ''): boolean {
  return /^[_O*-]?$/.test(cell);
}

export interface TaggedToken extends Tag {
  /** The link as written. */
  link?: string;
}

/** The tokens of one mention. */
export interface Chunk {
  first: number;
  last: number;
  label?: string;
  link?: string;
}

/**
 * Groups tokens into mentions by their tags, so adjacent mentions with the same link stay separate.
 * Untagged tokens that share a link form one mention.
 */
export function chunksOf(
  tokens: Token[],
  tagOf: (cells: string[]) => TaggedToken,
  input: Pick<Input, 'warnOnce'>,
): Chunk[] {
  const chunks: Chunk[] = [];
  const hasBegin = ({ first }: Chunk) => tagOf(tokens[first].cells).position === 'begin';
  let open: Chunk | undefined;
  for (const [index, { cells, followsBlank, line }] of tokens.entries()) {
    const { position, label, link } = tagOf(cells);
    if (position === 'outside' && link === undefined) {
      open = undefined;
      continue;
    }
    // Warn only if the mention began with B: in IOB1, a sentence often starts with I.
    if (followsBlank && position === 'inside' && open && open.label === label && hasBegin(open)) {
      input.warnOnce(line, 'a blank line stands within a mention, which is split there');
    }
    if (followsBlank || position === 'begin' || position === 'single' || open?.label !== label) {
      open = undefined;
    }
    if (open?.link !== undefined && link !== undefined && link !== open.link) {
      if (position !== 'outside' && position !== 'bare') {
        input.warnOnce(line, 'the link changes within a mention, which is split there');
      }
      open = undefined;
    }
    if (!open) {
      open = { first: index, last: index, label };
      chunks.push(open);
    }
    open.last = index;
    open.link ??= link;
    if (position === 'end' || position === 'single') {
      open = undefined;
    }
  }
  return chunks;
}
