// Rebuilds a text from its tokens.
import type { Input } from '../../io/input';
import type { Span } from '../../text/span';
import { codePointsIn } from '../../util/strings';
import { blanks, MAX_PADDING } from '../common/padding';
import type { Layout, Token } from './layout';

interface TokenText {
  text: string;
  /** One for each token. */
  spans: Span[];
  sentences: Span[];
}

/**
 * Without offsets, tokens are joined by exactly one character: a line break after a sentence,
 * otherwise a space. System files omit sentence and spacing markers, and must still get the gold's
 * offsets.
 */
export function textOf(tokens: Token[], layout: Layout, input: Input): TokenText {
  const gaps = layout.offsetsOf && gapsOf(tokens, layout, input);
  const spans: Span[] = [];
  const sentences: Span[] = [];
  let text = '';
  for (const [index, { word, followsBlank }] of tokens.entries()) {
    const isFirst = index === 0;
    const startsSentence =
      isFirst || followsBlank || layout.endsSentence?.(tokens[index - 1].cells);
    const gap = gaps?.[index] ?? (isFirst ? 0 : 1);
    text += blanks(gap, !isFirst && startsSentence === true);
    const span = { start: text.length, end: text.length + word.length };
    text += word;
    spans.push(span);
    if (startsSentence) {
      sentences.push({ ...span });
    }
    sentences[sentences.length - 1].end = span.end;
  }
  return { text, spans, sentences };
}

/**
 * Returns the number of spaces before each token, where offsets give it. It is the same in any
 * unit.
 */
function gapsOf(tokens: Token[], layout: Layout, input: Input): (number | undefined)[] {
  const written = tokens.map(({ cells }) => layout.offsetsOf?.(cells));
  const lengths = tokens.map(({ word }) => codePointsIn(word));
  const isInclusive = written.every((span, at) => !span || span.end - span.start < lengths[at]);
  let previousEnd = 0;
  let padding = 0;
  return tokens.map(({ line }, index) => {
    const span = written[index];
    const gap = span ? span.start - previousEnd : -1;
    previousEnd = span ? span.end + Number(isInclusive) : previousEnd + 1 + lengths[index];
    if (!span || gap < 0 || padding + gap > MAX_PADDING) {
      input.warnOnce(line, 'the offsets do not follow those before; one blank joins such tokens');
      return undefined;
    }
    if (span.end - span.start !== lengths[index]) {
      const cause = isInclusive ? 'have inclusive ends' : "do not count the token's code points";
      input.warnOnce(line, `the offsets ${cause}; they are corrected`);
    }
    padding += gap;
    return gap;
  });
}
