// The part of a text that the linker reads to answer a question about one mention.
import type { ChoicesRequest } from '../link/choices';
import type { Mention } from '../model/mention';
import { shiftSpan } from '../text/edits';
import { asRead, plainWords } from '../text/runningText';
import { extent, spansKey, type Span } from '../text/span';
import type { AnnotatedFile } from './annotatedFile';

/** How many characters on each side of the mention are read. */
const CONTEXT = 5000;

/** The running text around some spans, and the spans counted from its start. */
export function passageAround(source: string, inSource: readonly Span[]) {
  const { text, spans } = asRead(source, inSource);
  const { start, end } = around(spans);
  return { passage: text.slice(start, end), spans: spans.map((span) => shiftSpan(span, -start)) };
}

function around(spans: readonly Span[]): Span {
  const { start, end } = extent(spans);
  return { start: Math.max(0, start - CONTEXT), end: end + CONTEXT };
}

export function choicesRequestFor(file: AnnotatedFile, mention: Mention): ChoicesRequest {
  const { passage, spans } = passageAround(file.currentText, mention.spans);
  const distanceOf = (other: Mention) => Math.abs(other.spans[0].start - mention.spans[0].start);
  const neighbours = file
    .shownNear(around(mention.spans))
    .filter((other) => spansKey(other.spans) !== spansKey(mention.spans))
    .sort((a, b) => distanceOf(a) - distanceOf(b))
    .flatMap(({ spans: theirs, link }) =>
      link?.kind === 'concepts' ? { words: plainWords(file.currentText, theirs), link } : [],
    );
  return { passage, mention: { ...mention, spans }, neighbours };
}
