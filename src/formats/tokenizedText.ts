// Cuts a text into tokens and sentences that fit its mentions, for the formats that train taggers.
import type { Document } from '../model/document';
import { isDecided, type Mention } from '../model/mention';
import { sentencesOf } from '../text/sentences';
import { countLeading, extent, type Span } from '../text/span';
import type { CountLoss } from './format';

/** White space as Python's `str.isspace` has it, which spaCy checks its tokens against. */
const BLANK = String.raw`\t-\r\x1c-\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000`;
const MARKS = String.raw`[\p{M}\u00ad\u200c\u200d]*`;
const WITHOUT_SPACES = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
const LETTER = String.raw`(?!${WITHOUT_SPACES})[\p{L}\p{N}]${MARKS}`;

/** A word, a number such as 1,000.5, or any other character. Long runs are cut to spare the stack. */
const TOKEN = new RegExp(
  String.raw`(?:${LETTER}|(?<=\d)[.,](?=\d)){1,1000}|[^${BLANK}]${MARKS}`,
  'gu',
);

/** A mention, with the indexes of its first and last token. */
export interface TokenSpan {
  mention: Mention;
  first: number;
  last: number;
}

export interface TokenizedText {
  tokens: Span[];
  /** In text order. A discontinuous mention includes its gaps. */
  spans: TokenSpan[];
  /** The indexes of the tokens that start a sentence. No sentence starts within a mention. */
  sentenceStarts: Set<number>;
}

/** `mentions` are those to write. `isWritable` can leave out tokens that the format cannot hold. */
export function tokenize(
  document: Document,
  mentions: Mention[],
  lose: CountLoss,
  isWritable: (token: string) => boolean = () => true,
): TokenizedText {
  const { text = '' } = document;
  const edges = mentions.flatMap(({ spans }) => spans.flatMap(({ start, end }) => [start, end]));
  const tokens = tokensBetween(text, edges).filter(({ start, end }) =>
    isWritable(text.slice(start, end)),
  );
  const spans = mentions
    .flatMap((mention) => onTokens(mention, tokens, lose) ?? [])
    .sort((a, b) => a.first - b.first || b.last - a.last);
  return { tokens, spans, sentenceStarts: sentenceStartsOf(document, tokens, spans) };
}

/** No token crosses one of the edges. */
function tokensBetween(text: string, edges: number[]): Span[] {
  const tokens: Span[] = [];
  let from = 0;
  for (const to of [...new Set([...edges, text.length])].sort((a, b) => a - b)) {
    for (const { 0: token, index } of text.slice(from, to).matchAll(TOKEN)) {
      tokens.push({ start: from + index, end: from + index + token.length });
    }
    from = to;
  }
  return tokens;
}

function firstTokenFrom(tokens: Span[], offset: number): number {
  return countLeading(tokens.length, (index) => tokens[index].start < offset);
}

function onTokens(mention: Mention, tokens: Span[], lose: CountLoss): TokenSpan | undefined {
  const { start, end } = extent(mention.spans);
  const [first, last] = [firstTokenFrom(tokens, start), firstTokenFrom(tokens, end) - 1];
  if (first > last) {
    lose('mentions of nothing but white space');
    return undefined;
  }
  if (tokens[first].start !== start || tokens[last].end !== end) {
    lose('white space at the edges of spans');
  }
  return { mention, first, last };
}

function sentenceStartsOf(document: Document, tokens: Span[], spans: TokenSpan[]): Set<number> {
  const { text = '', sections, sentences } = document;
  const parts = sentences?.length ? sentences : sentencesOf(text, { start: 0, end: text.length });
  const offsets = [...sections, ...parts].flatMap(({ start, end }) => [start, end]);
  const starts = new Set([0, ...offsets.map((offset) => firstTokenFrom(tokens, offset))]);
  let covered = 0;
  for (const { first, last } of spans) {
    for (covered = Math.max(covered, first); covered < last; covered++) {
      starts.delete(covered + 1);
    }
  }
  starts.delete(tokens.length);
  return starts;
}

/**
 * Chooses mentions that share no token, in text order. Of two that overlap, it prefers a continuous
 * one, then the longer, as spaCy's `filter_spans` does, and then a person's.
 */
export function withoutOverlaps({ tokens, spans }: TokenizedText): TokenSpan[] {
  const hasGaps = ({ mention }: TokenSpan) => Number(mention.spans.length > 1);
  const ranked = spans.toSorted(
    (a, b) =>
      hasGaps(a) - hasGaps(b) ||
      b.last - b.first - (a.last - a.first) ||
      Number(isDecided(b.mention)) - Number(isDecided(a.mention)),
  );
  const taken = new Uint8Array(tokens.length);
  const chosen: TokenSpan[] = [];
  for (const span of ranked) {
    if (!taken.subarray(span.first, span.last + 1).includes(1)) {
      taken.fill(1, span.first, span.last + 1);
      chosen.push(span);
    }
  }
  return chosen.sort((a, b) => a.first - b.first);
}
