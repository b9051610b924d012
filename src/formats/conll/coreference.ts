// CoNLL-2012 and SemEval-2010: the last column opens and closes mentions, as in "(1|(2)" and "1)".
import { addTo } from '../../util/collections';
import type { Input } from '../../io/input';
import { isWholeNumber, type Layout, type Token, type TokenMention } from './layout';

const BRACKET = /(\(?)([^()|]+)(\)?)/g;

/** A file with more columns than this has annotations besides words and chains. */
const BARE_COLUMN_COUNT = 5;

export const coreference: Layout = {
  name: 'coreference',
  split: (line) => line.trim().split(/[ \t]+/),
  wordOf,
  faultOf,
  mentionsOf,
};

/** Finds the word. The CoNLL scorer reads only the last column, so many files omit the others. */
function wordOf(cells: string[]): string {
  if (cells.length < 3) {
    return '_';
  }
  if (cells.length >= BARE_COLUMN_COUNT && isWholeNumber(cells[1]) && isWholeNumber(cells[2])) {
    return cells[3];
  }
  return isWholeNumber(cells[0]) ? cells[1] : cells[Math.min(3, cells.length - 2)];
}

function bracketsOf(cells: string[]) {
  const cell = cells.at(-1) ?? '-';
  return Array.from(/^[-_*]$/.test(cell) ? [] : cell.matchAll(BRACKET), (match) => ({
    opens: match[1] !== '',
    chain: match[2],
    closes: match[3] !== '',
  }));
}

function faultOf(cells: string[]): string | undefined {
  const isValid = bracketsOf(cells).every(({ opens, closes }) => opens || closes);
  return isValid && !cells[0].startsWith('#')
    ? undefined
    : `expected "-" or chains such as "(1" and "1)" in the last column, not "${cells.at(-1)}"`;
}

function mentionsOf(tokens: Token[], input: Input, documentId: string): TokenMention[] {
  const mentions: TokenMention[] = [];
  const openings = new Map<string, number[]>();
  for (const [index, { cells, line }] of tokens.entries()) {
    if (cells.length > BARE_COLUMN_COUNT) {
      input.warnOnce(line, 'only the words and the chains in the last column are read');
    }
    for (const { opens, chain, closes } of bracketsOf(cells)) {
      if (opens) {
        addTo(openings, chain, index);
      }
      const first = closes ? openings.get(chain)?.pop() : undefined;
      if (first !== undefined) {
        // Chain numbers are local to a document, but NIL cluster ids are global to the corpus.
        const cluster = `${documentId}#${chain}`;
        mentions.push({ first, last: index, link: { kind: 'nil', cluster }, meanings: [] });
      } else if (closes) {
        input.skip(line, `a mention of chain ${chain} ends here, but none has begun`);
      }
    }
  }
  for (const [chain, indexes] of openings) {
    for (const index of indexes) {
      input.skip(tokens[index].line, `a mention of chain ${chain} begins here and never ends`);
    }
  }
  // The reference scorer keeps a repeated mention in the chain that begins first.
  const ranks = new Map(
    Array.from(openings.keys(), (chain, rank) => [`${documentId}#${chain}`, rank]),
  );
  const rankOf = ({ link }: TokenMention) =>
    (link?.kind === 'nil' && ranks.get(link.cluster ?? '')) || 0;
  return mentions.sort((a, b) => a.first - b.first || b.last - a.last || rankOf(a) - rankOf(b));
}
