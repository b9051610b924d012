// Puts mentions into a text that comes from another file than they do.
import { resolve } from 'node:path';
import { withText, type Document } from '../model/document';
import { isPlaced, type Mention } from '../model/mention';
import { TextAlignment } from '../text/alignment';
import { memoize } from '../util/collections';
import { InputError, type ReportProblem } from '../util/problems';
import { extent, quote } from '../text/span';
import { shorten } from '../util/strings';
import { WordCuts } from './mentionTable/offsets';
import { placeMentions, skipMisplaced, type Counting, type FaultListener } from './placing';
import { conventionByWidth, type OffsetConvention } from './offsetConventions';

/** Two texts that have less than this share in common are not versions of one. */
const MIN_SHARED = 0.5;
/** Aligning takes a few hundred bytes for each character. */
const MAX_ALIGNED_LENGTH = 3_000_000;

/** A mention that cannot be placed is skipped and reported, against the file that it came from. */
export class TextPlacer {
  private readonly listenerFor: (file: string) => FaultListener;
  private readonly cuts = new WordCuts();

  /** `file` is what messages call the mentions' file. By default it is each document's own. */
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

  /** Shows it a document that is to get this text, as evidence of how its file counts ends. */
  preview({ mentions, source }: Document, text: string | undefined): void {
    this.cuts.add(text, source?.hasAssumedEnds ? mentions : []);
  }

  /** Whether `giveText` has anything to check the offsets by, besides the text's length. */
  canCheck(document: Document): boolean {
    return hasQuotes(document) || (document.source?.hasAssumedEnds === true && this.cuts.areUsual);
  }

  /** Gives a document without a text this one, and checks its quoted words against it. */
  giveText(document: Document, text: string): Document {
    const listener = this.listenerOf(document);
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

  /** The mentions of a document, on the same words of another version of its text, `whose` text. */
  moveMentions(document: Document, text: string, whose: string): Mention[] {
    const { id, text: own = '', mentions } = document;
    const listener = this.listenerOf(document);
    if (Math.max(own.length, text.length) > MAX_ALIGNED_LENGTH) {
      const message = `the text of "${id}" differs from ${whose}, and is too long to align with it; give both the same text`;
      throw new InputError(this.file ?? id, undefined, message);
    }
    const alignment = new TextAlignment(own, text);
    const isVersion = alignment.shared >= MIN_SHARED;
    const cause = isVersion
      ? `the text of "${id}" differs from ${whose} there`
      : `the text of "${id}" is another than ${whose}, which starts "${shorten(text.slice(0, 200), 40)}"`;
    return mentions.flatMap((mention) => {
      if (!isPlaced(mention)) {
        return [mention];
      }
      const spans = mention.spans.flatMap((span) => (isVersion && alignment.map(span)) || []);
      if (spans.length === mention.spans.length) {
        const message = `a text differs from ${whose}; its mentions are moved to the same words`;
        listener.warnOnce(mention.sourceLine, message);
        return [{ ...mention, spans }];
      }
      const words = shorten(quote(own, mention.spans));
      return skipMisplaced(mention, `"${words}" cannot be placed: ${cause}`, listener);
    });
  }

  listenerOf({ id, source }: Document): FaultListener {
    const path = source?.annotationPath;
    // The name of a folder would not say which file has the line.
    const isNamed = this.file !== undefined && (path === undefined || path === resolve(this.file));
    return this.listenerFor((isNamed ? this.file : path) ?? id);
  }
}

export function hasQuotes({ mentions }: Document): boolean {
  return mentions.some(({ quoted }) => quoted !== undefined);
}

/** Tools differ in what they count between a title and the line after it. */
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
