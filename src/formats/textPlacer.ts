// Places mentions in a text that comes from a different file.
import { resolve } from 'node:path';
import { withText, type Document } from '../model/document';
import { isPlaced, type Mention } from '../model/mention';
import { TextAlignment } from '../text/alignment';
import { runningTextOf } from '../text/runningText';
import { memoize } from '../util/collections';
import { InputError, type ReportProblem } from '../util/problems';
import { extent, quote, type Span } from '../text/span';
import { collapseSpace, shorten } from '../util/strings';
import { WordCuts } from './mentionTable/offsets';
import { placePending } from './modelOutput/place';
import { placeMentions, skipMisplaced, type Counting, type FaultListener } from './placing';
import { conventionByWidth, type OffsetConvention } from './offsetConventions';

/** Two texts with less than this share in common are not treated as versions of one text. */
const MIN_SHARED = 0.5;
/** A limit, because aligning takes a few hundred bytes for each character. */
const MAX_ALIGNED_LENGTH = 3_000_000;

/** A mention that cannot be placed is skipped and reported, against the file that it came from. */
export class TextPlacer {
  private readonly listenerFor: (file: string) => FaultListener;
  private readonly cuts = new WordCuts();

  /** `file` names the mentions' file in messages. The default is each document's own file. */
  constructor(
    report: ReportProblem,
    private readonly file?: string,
    side?: FaultListener['side'],
  ) {
    this.listenerFor = memoize((name: string) => ({
      ...faultListener(name, report),
      side,
    }));
  }

  /** Call for each document before `giveText`, to collect evidence on how the file counts ends. */
  preview({ mentions, source }: Document, text: string | undefined): void {
    this.cuts.add(text, source?.hasAssumedEnds ? mentions : []);
  }

  /** Whether `giveText` can check the offsets against more than the text's length. */
  canCheck(document: Document): boolean {
    return hasQuotes(document) || (document.source?.hasAssumedEnds === true && this.cuts.areUsual);
  }

  /** Attaches a text to a document that has none, and checks the mentions' quotes against it. */
  giveText(document: Document, text: string): Document {
    const listener = this.listenerOf(document);
    if (document.pending) {
      return placePending(document, text, listener);
    }
    if (this.canCheck(document)) {
      const counting: Counting = hasQuotes(document)
        ? { unit: 'codePoints', extraConventions: () => lineEndConventions(text) }
        : this.cuts.countingFor(text);
      const mentions = placeMentions(text, document.mentions, counting, listener);
      return { ...document, text, mentions };
    }
    const placed = withText(document, text);
    const mentions = placed.mentions.flatMap((mention) =>
      extent(mention.spans).end <= text.length
        ? [mention]
        : skipMisplaced(mention, `the span ends after the text of "${document.id}"`, listener),
    );
    return { ...placed, mentions };
  }

  /**
   * Maps a document's mentions onto another version of its text. `whose` names that version in
   * messages. XML is aligned by its running text, since two versions often differ in their tags.
   */
  moveMentions(document: Document, text: string, whose: string): Mention[] {
    const { id, text: own = '', mentions } = document;
    const listener = this.listenerOf(document);
    const [from, to] = [own, text].map((one) => runningTextOf(one));
    const [before, after] = [from?.text ?? own, to?.text ?? text];
    if (Math.max(before.length, after.length) > MAX_ALIGNED_LENGTH) {
      const message = `the text of "${id}" differs from ${whose}, and is too long to align with it; give both the same text`;
      throw new InputError(this.file ?? id, undefined, message);
    }
    const alignment = new TextAlignment(before, after);
    const moved = (span: Span) => {
      const words = from ? from.spansToText([span])?.at(0) : span;
      const found = words && alignment.map(words);
      return found && (to?.toSource(found) ?? found);
    };
    const isSameInOtherTags = (from ?? to) && collapseSpace(before) === collapseSpace(after);
    const isVersion = alignment.shared >= MIN_SHARED;
    const cause = isVersion
      ? `the text of "${id}" differs from ${whose} there`
      : `the text of "${id}" is another than ${whose}, which starts "${shorten(after.slice(0, 200), 40)}"`;
    return mentions.flatMap((mention) => {
      if (!isPlaced(mention)) {
        return [mention];
      }
      const spans = mention.spans.flatMap((span) => (isVersion && moved(span)) || []);
      if (spans.length === mention.spans.length) {
        const message = `a text differs from ${whose}; its mentions are moved to the same words`;
        if (!isSameInOtherTags) {
          listener.warnOnce(mention.sourceLine, message);
        }
        return [{ ...mention, spans }];
      }
      const words = shorten(quote(own, mention.spans));
      return skipMisplaced(mention, `"${words}" cannot be placed: ${cause}`, listener);
    });
  }

  /** Keeps those of a model's pending mentions that need no text, and reports the others. */
  withoutText(document: Document): Document {
    return placePending(document, undefined, this.listenerOf(document));
  }

  listenerOf(document: Document): FaultListener {
    return this.listenerFor(this.fileOf(document));
  }

  /** The name of a document's file in messages. */
  fileOf({ id, source }: Document): string {
    const path = source?.annotationPath;
    // If `file` is a folder, name the document's own file instead.
    const isNamed = this.file !== undefined && (path === undefined || path === resolve(this.file));
    return (isNamed ? this.file : path) ?? id;
  }
}

export function hasQuotes({ mentions }: Document): boolean {
  return mentions.some(({ quoted }) => quoted !== undefined);
}

/** Conventions for tools that count the space between a title and the next line differently. */
function lineEndConventions(text: string): OffsetConvention[] {
  const lineBreak = text.indexOf('\n');
  const titleEnd = text.slice(0, Math.max(0, lineBreak)).trimEnd().length;
  const skipping = (cause: string, from: number, to: number) =>
    conventionByWidth(cause, text, (_, index) => (index >= from && index < to ? 0 : 1));
  return lineBreak < 0
    ? []
    : [
        skipping('do not count the blanks that end the first line', titleEnd, lineBreak),
        skipping('do not count the first line break', lineBreak, lineBreak + 1),
      ];
}

function faultListener(file: string, report: ReportProblem): FaultListener {
  const said = new Set<string>();
  const warn = (line: number | undefined, message: string) =>
    report({ severity: 'warning', file, line, message });
  return {
    skip: (line, message) => report({ severity: 'error', file, line, message }),
    warn,
    warnOnce(line, message) {
      if (!said.has(message)) {
        said.add(message);
        warn(line, message);
      }
    },
  };
}
