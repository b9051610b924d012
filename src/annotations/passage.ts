// The part of a text that the linker reads to answer a question about one mention.
import type { ChoicesRequest } from '../link/choices';
import type { Mention } from '../model/mention';
import { shiftSpan } from '../text/edits';
import { extent, quote, spansKey, type Span } from '../text/span';
import type { AnnotatedFile } from './annotatedFile';

/** How many characters on each side of the mention are read. */
const CONTEXT = 5000;

/** The passage around some spans, where it lies, and the spans counted from its start. */
export function passageAround(text: string, spans: readonly Span[]) {
  const whole = extent(spans);
  const range = { start: Math.max(0, whole.start - CONTEXT), end: whole.end + CONTEXT };
  const passage = text.slice(range.start, range.end);
  return { passage, range, spans: spans.map((span) => shiftSpan(span, -range.start)) };
}

export function choicesRequestFor(file: AnnotatedFile, mention: Mention): ChoicesRequest {
  const { passage, range, spans } = passageAround(file.currentText, mention.spans);
  const distanceOf = (other: Mention) => Math.abs(other.spans[0].start - mention.spans[0].start);
  const neighbours = file
    .shownNear(range)
    .filter((other) => spansKey(other.spans) !== spansKey(mention.spans))
    .sort((a, b) => distanceOf(a) - distanceOf(b))
    .flatMap(({ spans: theirs, link }) =>
      link?.kind === 'concepts' ? { words: quote(file.currentText, theirs), link } : [],
    );
  return { passage, mention: { ...mention, spans }, neighbours };
}
