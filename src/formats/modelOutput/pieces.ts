// Groups tagged word pieces into mentions. A word has the tag of its first piece, as in training and
// in the pipeline's strategy "first". Words are then grouped as seqeval groups them by default.
import type { PendingMention } from '../../model/document';
import { runTogether } from '../../text/characters';
import { Offsets } from '../../text/offsets';
import type { Span } from '../../text/span';
import { sum } from '../../util/collections';
import { chunksOf, parseTag, type Tag } from '../conll/tags';
import { JOINS_PARTICLES } from './occurrences';
import { isQuoteAt, withoutPieceMarks } from './quotes';

/** A word, with the mention that its first piece was read as. */
interface TaggedWord {
  first: PendingMention;
  last: PendingMention;
  span?: Span;
  written: string;
}

/**
 * Returns mentions with offsets in code points, or with only their words if the pieces have no
 * offsets that fit the text. In a text that `isTokenized`, only white space separates words.
 */
export function groupPieces(
  pieces: PendingMention[],
  text?: string,
  isTokenized = false,
): PendingMention[] {
  const hasOffsets = pieces.every(({ spans }) => spans.length > 0);
  if (text !== undefined && hasOffsets) {
    const offsets = new Offsets(text, 'codePoints');
    const placed = pieces.map((piece) => ({ ...piece, spans: [offsets.fromFile(piece.spans[0])] }));
    const fitting = placed.filter(
      ({ spans, quoted }) => quoted === undefined || isQuoteAt(text, spans, quoted),
    );
    if (2 * fitting.length > placed.length) {
      const isNext = (a: TaggedWord, b: TaggedWord) =>
        text.slice(a.span?.end, b.span?.start).trim() === '';
      return mentionsOfWords(wordsInText(placed, text, isTokenized), isNext).map((mention) => {
        return { ...mention, quoted: undefined, spans: [offsets.toFile(mention.spans[0])] };
      });
    }
  }
  const mentions = mentionsOfWords(wordsByMarks(pieces), follows);
  return text === undefined ? mentions : mentions.map((mention) => ({ ...mention, spans: [] }));
}

/** Groups tokens that have one tag each. `spans` has their offsets, which the mentions take over. */
export function groupTokens(tags: PendingMention[], spans: Span[]): PendingMention[] {
  const words = tags.map((tag, index) => ({
    first: tag,
    last: tag,
    span: spans[index],
    written: '',
  }));
  return mentionsOfWords(words, () => true);
}

/** The pipeline leaves out the pieces tagged O, so only the text shows where a word starts and ends. */
function wordsInText(pieces: PendingMention[], text: string, isTokenized: boolean): TaggedWord[] {
  const isInWord = (at: number) => {
    const [left, right] = [text.slice(Math.max(0, at - 2), at), text.slice(at, at + 2)];
    return isTokenized
      ? /\S$/.test(left) && /^\S/.test(right)
      : /^[\udc00-\udfff]/.test(right) ||
          (runTogether(left, right) && !JOINS_PARTICLES.test(right[0]));
  };
  const words: TaggedWord[] = [];
  for (const piece of pieces) {
    const written = text.slice(piece.spans[0].start, piece.spans[0].end);
    const start = piece.spans[0].end - written.trimStart().length;
    if (written.trim() !== '' && !isInWord(start) && start >= (words.at(-1)?.span?.end ?? 0)) {
      let end = start + written.trim().length;
      while (isInWord(end)) {
        end++;
      }
      words.push({ first: piece, last: piece, span: { start, end }, written });
    }
  }
  return words;
}

/** Without the text, "##" marks a later piece of a word, and "▁" or "Ġ" marks the first. */
function wordsByMarks(pieces: PendingMention[]): TaggedWord[] {
  const marksStarts = pieces.some(({ quoted = '' }) => /^[▁Ġ]/.test(quoted));
  const words: TaggedWord[] = [];
  for (const piece of pieces) {
    const { quoted = '', spans } = piece;
    const word = {
      first: piece,
      last: piece,
      span: spans.at(0),
      written: withoutPieceMarks(quoted),
    };
    const before = words.at(-1);
    const touches =
      before !== undefined &&
      follows(before, word) &&
      (word.span ? word.span.start === before.span?.end : marksStarts);
    const continues =
      quoted.startsWith('##') ||
      (touches && !/^[▁Ġ ]/.test(quoted) && runTogether(before.written, word.written));
    if (!continues) {
      words.push(word);
    } else if (before && follows(before, word)) {
      before.written += word.written;
      before.last = piece;
      before.span &&= { start: before.span.start, end: word.span?.end ?? before.span.end };
    }
  }
  return words;
}

function follows(a: TaggedWord, b: TaggedWord): boolean {
  const [last, first] = [a.last.piece?.index, b.first.piece?.index];
  if (last !== undefined && first !== undefined) {
    return first === last + 1;
  }
  return !a.span || !b.span || b.span.start - a.span.end <= 1;
}

function mentionsOfWords(words: TaggedWord[], isNext: (a: TaggedWord, b: TaggedWord) => boolean) {
  const tokens = words.map((word, index) => ({
    word: word.written,
    cells: [word.first.piece?.tag ?? 'O'],
    line: 0,
    followsBlank: index > 0 && !isNext(words[index - 1], word),
  }));
  const tagOf = ([tag]: string[]): Tag => parseTag(tag) ?? { position: 'bare', label: tag };
  return chunksOf(tokens, tagOf, { warnOnce: () => undefined }).map(({ first, last, label }) => {
    const inChunk = words.slice(first, last + 1);
    const { piece, ...mention } = words[first].first;
    const [start, end] = [words[first].span?.start, words[last].span?.end];
    const scores = inChunk.flatMap((word) => word.first.provenance?.confidence ?? []);
    return {
      ...mention,
      spans: start === undefined || end === undefined ? [] : [{ start, end }],
      quoted:
        inChunk
          .map(({ written }) => written)
          .join(' ')
          .trim() || undefined,
      className: label,
      provenance: scores.length > 0 ? { confidence: sum(scores) / scores.length } : undefined,
    } satisfies PendingMention;
  });
}
