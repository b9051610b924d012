// Reads records that have tokens, with a tag for each or with offsets that count tokens.
import type { PendingMention } from '../../model/document';
import { Offsets } from '../../text/offsets';
import type { Span } from '../../text/span';
import { counted } from '../../util/strings';
import { groupTokens } from './pieces';
import { isQuoteAt } from './quotes';
import type { Answer } from './record';

/** Returns the answer with a text, and with offsets that count its characters. */
export function withoutTokens(answer: Answer): Answer {
  const { tokens, mentions } = answer;
  if (!tokens) {
    return answer;
  }
  const inOwnText = answer.text === undefined ? undefined : spansOf(tokens, answer.text);
  const hasTags = mentions.some(
    ({ piece, quoted, spans }) => piece && !quoted && spans.length === 0,
  );
  if (answer.text !== undefined && !hasTags) {
    return answer;
  }
  const text = inOwnText && answer.text !== undefined ? answer.text : tokens.join(' ');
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
  const countsTokens = ({ spans, quoted }: PendingMention) =>
    spans.every(({ end }) => end <= tokens.length) &&
    (quoted === undefined || spans.length === 0 || isQuoteAt(text, convert(spans, tokens), quoted));
  return mentions.every(countsTokens)
    ? mentions.map((mention) => ({ ...mention, spans: convert(mention.spans, inFile) }))
    : mentions;
}
