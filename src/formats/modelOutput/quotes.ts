// Compares a model's quotes with the text. A tokenizer gives back other spacing, case and accents.
import { quote, type Span } from '../../text/span';

/** Removes the marks by which tokenizers show where a word starts or goes on. */
export function withoutPieceMarks(quoted: string): string {
  return quoted
    .replace(/^##(?=.)/, '')
    .replace(/ ##/g, '')
    .replace(/▁|^Ġ/g, ' ')
    .trim();
}

/** What a tokenizer writes for a character that it lacks. Byte-level pieces garble all but ASCII. */
const UNKNOWN = /\[UNK\]|<unk>|\ufffd|[ÂÃâ][\u00a1-\u0143]/;

function comparable(words: string): string {
  return words
    .normalize('NFKD')
    .replace(/[\s\p{M}]/gu, '')
    .toLowerCase();
}

export function isQuoteAt(text: string, spans: Span[], quoted: string): boolean {
  const covered = quote(text, spans);
  return (
    spans.every(({ end }) => end <= text.length) &&
    (covered === quoted ||
      UNKNOWN.test(quoted) ||
      comparable(covered) === comparable(withoutPieceMarks(quoted)))
  );
}
