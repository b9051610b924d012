// A TEI or JATS file is annotated as it is, so its offsets count tags. Whatever works on words uses its
// running text, and maps the result back. The content tells, so this also holds after an export.
import { memoize } from '../util/collections';
import { withoutOuterSpace } from './sentences';
import { quote, type Span } from './span';
import { XmlTextParser, type Element } from './xml/parse';
import type { Pieces } from './xml/pieces';
import { isXmlText, readProlog, type Prolog } from './xml/prolog';

/** What a reader sees of an XML source, with a blank line between blocks. */
export class RunningText {
  readonly text: string;
  /** In the order of their starts. */
  readonly elements: readonly Element[];
  private readonly pieces: Pieces;

  constructor(
    readonly source: string,
    readonly prolog: Prolog,
  ) {
    ({ pieces: this.pieces, elements: this.elements } = new XmlTextParser(source, prolog));
    this.text = this.pieces.toString();
  }

  /** The running text within a span of the source. Empty if there is none. */
  toText(span: Span): Span {
    return withoutOuterSpace(this.text, this.pieces.toText(span));
  }

  /** The source from the first character of a span to its last, with the tags between them. */
  toSource(span: Span): Span {
    return this.pieces.toSource(span);
  }

  /** Undefined unless each of the spans has running text. */
  spansToText(spans: readonly Span[]): Span[] | undefined {
    const mapped = spans.map((span) => this.toText(span));
    return mapped.every(({ start, end }) => start < end) ? mapped : undefined;
  }

  spansToSource(spans: readonly Span[]): Span[] {
    return spans.map((span) => this.toSource(span));
  }
}

/** One version of a text is asked for many times in a row. */
const parse = memoize(
  (source: string) => {
    const prolog = readProlog(source);
    return prolog && new RunningText(source, prolog);
  },
  { capacity: 1 },
);

/** Undefined for a text that is neither TEI nor JATS. */
export function runningTextOf(source: string): RunningText | undefined {
  return isXmlText(source) ? parse(source) : undefined;
}

/** The running text and the spans in it, to show them in context. Without one, returns its arguments. */
export function asRead(
  source: string,
  spans: readonly Span[],
): { text: string; spans: readonly Span[] } {
  const running = runningTextOf(source);
  const inText = running?.spansToText(spans);
  return running && inText ? { text: running.text, spans: inText } : { text: source, spans };
}

/** Like `quote`, but as a reader sees the words: without tags, and with references resolved. */
export function plainWords(source: string, spans: readonly Span[]): string {
  const written = quote(source, spans);
  if (!/[<&\n]/.test(written)) {
    return written;
  }
  const read = asRead(source, spans);
  return quote(read.text, read.spans);
}

/** Runs a function from spans to spans on the running text, if the spans lie in one. */
export function onRunningText<Result extends Span[] | undefined>(
  source: string,
  spans: readonly Span[],
  work: (text: string, spans: readonly Span[]) => Result,
): Result {
  const running = runningTextOf(source);
  const inText = running?.spansToText(spans);
  if (!running || !inText) {
    return work(source, spans);
  }
  const result = work(running.text, inText);
  return (result && running.spansToSource(result)) as Result;
}
