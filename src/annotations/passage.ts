// The part of a text that the linker reads to answer a question about one mention.
import type { ChoicesRequest } from '../link/choices';
import type { Mention } from '../model/mention';
import { shiftSpan } from '../text/edits';
import { asRead, plainWords } from '../text/runningText';
import { extent, spansKey, type Span } from '../text/span';
import type { AnnotatedFile } from './annotatedFile';

/** How many characters on each side of the mention are read. */
const CONTEXT = 5000;
/** Only the links of so many of the nearest mentions are offered. */
const MAX_NEIGHBOURS = 30;

/** Running text, and some spans counted from its start. */
export interface Passage {
  passage: string;
  spans: Span[];
}

/** What the linker suggests for words that a person has marked. */
export interface MarkedWords {
  mention?: Mention;
  /** The words are a label or have been linked before. The candidates of other words are guesses. */
  areKnown: boolean;
}

/** Puts the linker's answer about a passage, if it gave one, on the words in the whole text. */
export function markedAt(spans: Span[], read: MarkedWords | undefined): Required<MarkedWords> {
  return {
    mention: { status: 'TO_DISAMBIGUATE', meanings: [], ...read?.mention, spans },
    areKnown: read?.areKnown ?? false,
  };
}

export function passageAround(source: string, inSource: readonly Span[]): Passage {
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
    .slice(0, MAX_NEIGHBOURS)
    .flatMap(({ spans: theirs, link }) =>
      link?.kind === 'concepts' ? { words: plainWords(file.currentText, theirs), link } : [],
    );
  return { passage, mention: { ...mention, spans }, neighbours };
}
