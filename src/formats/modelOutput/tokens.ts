// Reads records that have tokens, with a tag for each or with offsets that count tokens.
import type { PendingMention } from '../../model/document';
import { Offsets } from '../../text/offsets';
import type { Span } from '../../text/span';
import { counted } from '../../util/strings';
import { groupTokens } from './pieces';
import { isQuoteAt } from './quotes';
import type { Answer } from './record';

/**
 * Returns the answer with offsets that count the characters of a text: of the one that it is `about`
 * if that has its tokens, or else of the tokens with spaces between them.
 */
export function withoutTokens(answer: Answer, about = answer.text): Answer {
  const { tokens, mentions } = answer;
  const inTokens = mentions.filter(({ countsTokens }) => countsTokens);
  if (inTokens.some(({ spans }) => spans[0].end > (tokens?.length ?? 0))) {
    return withoutTokenOffsets(answer);
  }
  const hasTags = mentions.some(
    ({ piece, quoted, spans }) => piece && !quoted && spans.length === 0,
  );
  if (!tokens || (answer.text !== undefined && !hasTags && inTokens.length === 0)) {
    return answer;
  }
  const inOwnText = about === undefined ? undefined : spansOf(tokens, about);
  const text = inOwnText && about !== undefined ? about : tokens.join(' ');
  const offsets = new Offsets(text, 'codePoints');
  const spans = inOwnText ?? spansOf(tokens, text) ?? [];
  const inFile = spans.map((span) => offsets.toFile(span));
  if (!hasTags) {
    return { ...answer, text, mentions: inCharacters(answer, text, spans, inFile) };
  }
  const failure = `there are ${counted(mentions.length, 'tag')} for ${counted(tokens.length, 'token')}`;
  return mentions.length === tokens.length
    ? { ...answer, text, mentions: groupTokens(mentions, inFile) }
    : { ...answer, text, mentions: [], failure };
}

/** Where the tokens that offsets count are lacking, only the mentions' words can place them. */
function withoutTokenOffsets(answer: Answer): Answer {
  const mentions = answer.mentions.map(({ countsTokens, ...mention }) =>
    countsTokens ? { ...mention, spans: [] } : mention,
  );
  return mentions.every(({ spans, quoted }) => spans.length > 0 || quoted !== undefined)
    ? { ...answer, mentions }
    : { ...answer, mentions: [], failure: 'its offsets count tokens that are not under "tokens"' };
}

function spansOf(tokens: string[], text: string): Span[] | undefined {
  const spans: Span[] = [];
  for (const token of tokens) {
    const start = text.indexOf(token, spans.at(-1)?.end);
    if (start < 0) {
      return undefined;
    }
    spans.push({ start, end: start + token.length });
  }
  return spans;
}

/** Without a text, offsets count tokens, unless they go past the last or their quotes say otherwise. */
function inCharacters(
  answer: Answer,
  text: string,
  tokens: Span[],
  inFile: Span[],
): PendingMention[] {
  const { mentions } = answer;
  const convert = (spans: Span[], places: Span[]) =>
    spans.map(({ start, end }) => ({ start: places[start].start, end: places[end - 1].end }));
  const mayCountTokens = ({ spans, quoted }: PendingMention) =>
    spans.every(({ end }) => end <= tokens.length) &&
    (quoted === undefined || spans.length === 0 || isQuoteAt(text, convert(spans, tokens), quoted));
  const allCountTokens = answer.text === undefined && mentions.every(mayCountTokens);
  return mentions.map(({ countsTokens, ...mention }) =>
    allCountTokens || countsTokens
      ? { ...mention, spans: convert(mention.spans, inFile) }
      : mention,
  );
}
