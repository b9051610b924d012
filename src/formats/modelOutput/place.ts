// Turns what a model said into mentions of a text.
import type { Document, PendingMention } from '../../model/document';
import { isPlaced, linkTo, type Mention } from '../../model/mention';
import { Offsets } from '../../text/offsets';
import { extent, quote, type Span } from '../../text/span';
import { hashText } from '../../util/hash';
import { counted, shorten } from '../../util/strings';
import { placeMentions, skipMisplaced, type FaultListener } from '../placing';
import { findOccurrences } from './occurrences';
import { groupPieces, groupTokens } from './pieces';
import { isQuoteAt, withoutPieceMarks } from './quotes';

/** Past the end of any text that can be read. */
const NOWHERE = 2 ** 29;

/**
 * Returns the document with this text, and with its pending mentions placed there. A system keeps
 * those that have no place, marked as `unlocated`. On any other side they are reported and left out.
 */
export function placePending(
  { pending = [], ...document }: Document,
  text: string | undefined,
  listener: FaultListener,
  { isTokenized = false } = {},
): Document {
  const grouped = groupAll(pending, text, listener, isTokenized);
  const hasOffsets = ({ spans }: Mention) => spans.length > 0;
  const { placed, lost } =
    text === undefined
      ? { placed: grouped.filter(hasOffsets).map(asMention), lost: [] }
      : checkOffsets(grouped.filter(hasOffsets), text, listener);
  const sought = [...lost, ...grouped.filter((mention) => !hasOffsets(mention))];
  const mentions = [...document.mentions, ...placed, ...locate(sought, text, placed, listener)];
  return { ...document, text, mentions };
}

function asMention({ piece, context, occurrence, mayBeId, ...mention }: PendingMention): Mention {
  return mention;
}

function groupAll(
  pending: PendingMention[],
  text: string | undefined,
  listener: FaultListener,
  isTokenized: boolean,
) {
  const pieces = pending.filter(({ piece }) => piece);
  const others = pending.filter(({ piece }) => !piece);
  if (pieces.length === 0 || pieces.some(({ spans, quoted }) => quoted ?? spans.length > 0)) {
    return pieces.length === 0 ? others : [...others, ...groupPieces(pieces, text, isTokenized)];
  }
  const offsets = new Offsets(text ?? '', 'codePoints');
  const tokens = Array.from(text?.matchAll(/\S+/g) ?? [], ({ 0: token, index }) => {
    return offsets.toFile({ start: index, end: index + token.length });
  });
  if (tokens.length !== pieces.length) {
    const against =
      text === undefined
        ? 'no tokens and no text'
        : `${counted(tokens.length, 'token')} in the text`;
    listener.skip(
      pieces[0].sourceLine,
      `there are ${counted(pieces.length, 'tag')}, but ${against}`,
    );
    return others;
  }
  return [...others, ...groupTokens(pieces, tokens)];
}

/** `lost` has the mentions whose offsets miss their words in any way of counting. */
function checkOffsets(written: PendingMention[], text: string, listener: FaultListener) {
  const offsets = new Offsets(text, 'codePoints');
  const checked = written.map((mention, index) => {
    const spans = mention.spans.map((span) => offsets.fromFile(span));
    const { quoted } = mention;
    const fits = quoted !== undefined && isQuoteAt(text, spans, quoted);
    return { ...asMention(mention), quoted: fits ? quote(text, spans) : quoted, index };
  });
  const ignore = () => undefined;
  const quiet = {
    side: 'system',
    skip: ignore,
    warn: ignore,
    warnOnce: listener.warnOnce.bind(listener),
  } as const;
  const results = placeMentions(text, checked, { unit: 'codePoints' }, quiet) as typeof checked;
  const byIndex = new Map(results.map(({ index, ...mention }) => [index, mention]));
  const [placed, lost]: Mention[][] = [[], []];
  for (const [index, original] of written.entries()) {
    const mention = byIndex.get(index);
    const { quoted } = checked[index];
    if (
      mention &&
      isPlaced(mention) &&
      (quoted === undefined || isQuoteAt(text, mention.spans, quoted))
    ) {
      placed.push({ ...mention, spans: mention.spans.map((span) => trimmed(text, span)) });
    } else if (quoted !== undefined) {
      lost.push(original);
    } else if (mention?.misplacement !== undefined) {
      const { misplacement, ...rest } = mention;
      placed.push(...skipMisplaced(rest, misplacement, listener));
    }
  }
  return { placed, lost };
}

/** Some tokenizers count the space before a word as part of it. */
function trimmed(text: string, { start, end }: Span): Span {
  const words = text.slice(start, end);
  const first = end - words.trimStart().length;
  return first < end ? { start: first, end: start + words.trimEnd().length } : { start, end };
}

function locate(
  sought: PendingMention[],
  text: string | undefined,
  others: Mention[],
  listener: FaultListener,
): Mention[] {
  if (sought.length === 0) {
    return [];
  }
  const quotes = sought.map((mention) => ({
    ...mention,
    quoted: withoutPieceMarks(mention.quoted ?? ''),
  }));
  const taken = others.filter(isPlaced).map(({ spans }) => extent(spans));
  const places = text === undefined ? [] : findOccurrences(text, quotes, taken);
  // Strings such as "D1" are ids if the text has none of them.
  const areIds = quotes.every(
    ({ quoted, mayBeId }, index) => quoted === '' || (mayBeId && !places[index]),
  );
  return quotes.flatMap(({ quoted, ...pending }, index): Mention[] => {
    const [mention, span] = [asMention(pending), places[index]];
    if (span) {
      if (mention.spans.length > 0) {
        listener.warnOnce(
          mention.sourceLine,
          'offsets that miss the quoted words are moved to the nearest place that has them',
        );
      }
      return [{ ...mention, spans: [span] }];
    }
    if (quoted === '' || areIds) {
      return asIdOnly(
        quoted ? { ...mention, status: 'SELECTED', link: linkTo(quoted) } : mention,
        listener,
      );
    }
    if (text === undefined) {
      listener.skip(
        mention.sourceLine,
        `"${shorten(quoted)}" has no offsets, and there is no text to find it in`,
      );
      return [];
    }
    return asNotInText({ ...mention, quoted }, listener);
  });
}

function asIdOnly(mention: Mention, listener: FaultListener): Mention[] {
  if (listener.side !== 'system') {
    listener.skip(
      mention.sourceLine,
      'an id without words or offsets is no mention; it can only be scored, as a system',
    );
    return [];
  }
  const { link } = mention;
  const misplacement = 'it has only an id';
  return link?.kind === 'concepts'
    ? [{ ...mention, spans: nowhere(link.ids.join('|')), misplacement, unlocated: 'idOnly' }]
    : [];
}

function asNotInText(mention: Mention & { quoted: string }, listener: FaultListener): Mention[] {
  const misplacement = `"${shorten(mention.quoted)}" is not in the text`;
  if (listener.side !== 'system') {
    listener.skip(mention.sourceLine, misplacement);
    return [];
  }
  // This is the model's error and not the file's, so it is scored and not reported.
  return [{ ...mention, spans: nowhere(mention.quoted), misplacement, unlocated: 'notInText' }];
}

/** Spans that match no gold mention. They depend only on the words, so a review outlasts a run. */
function nowhere(words: string): Span[] {
  const start = NOWHERE + (hashText(words) >>> 4);
  return [{ start, end: start + 1 }];
}
