// Converts the offsets in a file to spans of the text, checking them against the quoted words.
import type { Mention } from '../model/mention';
import { runTogether } from '../text/characters';
import { editDistance } from '../text/distance';
import type { Input } from '../io/input';
import { plainWords } from '../text/runningText';
import { quote, union, type Span } from '../text/span';
import { collapseSpace, shorten } from '../util/strings';
import {
  declaredConvention,
  movedBy,
  otherConventions,
  relativeConvention,
  shifted,
  type OffsetConvention,
  type Unit,
} from './offsetConventions';

/** Receives the problems found in one file. */
export type FaultListener = Pick<Input, 'skip' | 'warn' | 'warnOnce'> &
  Partial<Pick<Input, 'side'>>;

/**
 * A mention whose spans are still in the file's unit, with exclusive ends. The quote of a
 * discontinuous mention may join its parts in any common way.
 */
export interface WrittenMention extends Mention {
  /** The start of the mention's sentence or passage in the text, in UTF-16 units. */
  origin?: number;
}

export interface Counting {
  /** The unit that the format's specification requires. */
  unit: Unit;
  /** Offset mistakes that are specific to this format. They are tried first. */
  extraConventions?: () => OffsetConvention[];
}

/** A quote that differs from the text in at most this share of its characters counts as a typo. */
const MAX_TYPO_SHARE = 0.25;
const MAX_COMPARED_LENGTH = 1000;
/** The largest constant shift of a document's offsets that is corrected, in characters. */
const MAX_SHIFT = 1000;

/**
 * Places one document's mentions in its text, keeping their order. If another offset convention
 * fits the quotes better than the declared one, it is used for all mentions, with a warning. A
 * mention that still covers the wrong words is skipped and reported. Without a text, the quotes are
 * kept.
 */
export function placeMentions(
  text: string | undefined,
  written: readonly WrittenMention[],
  counting: Counting,
  input: FaultListener,
): Mention[] {
  if (written.length === 0) {
    return [];
  }
  const convention =
    text === undefined
      ? declaredConvention('', 'utf16')
      : bestConvention(text, written, counting, input);
  const mentions: Mention[] = [];
  for (const { quoted, origin, ...mention } of written) {
    const placed = mention.spans.map((span) => convention.toText(span, origin));
    const fault = rangeFault(mention.spans, placed, text) ?? quoteFault(text, placed, quoted);
    if (fault?.isFatal) {
      mentions.push(...skipMisplaced({ ...mention, spans: placed }, fault.message, input));
      continue;
    }
    if (fault) {
      input.warn(mention.sourceLine, fault.message);
    }
    mention.spans = inOrder(placed);
    mentions.push(text === undefined && quoted !== undefined ? { ...mention, quoted } : mention);
  }
  return mentions;
}

/**
 * Reports a mention whose offsets miss its words. A system's mention is returned, flagged, so that
 * it counts as extra: dropping it would raise the system's precision.
 */
export function skipMisplaced(mention: Mention, fault: string, input: FaultListener): Mention[] {
  input.skip(mention.sourceLine, fault);
  return input.side === 'system' && !coversNothing(mention.spans)
    ? [{ ...mention, spans: inOrder(mention.spans), misplacement: fault }]
    : [];
}

function coversNothing(spans: Span[]): boolean {
  return spans.length === 0 || spans.some(({ start, end }) => start < 0 || start >= end);
}

/** Sorts spans, and merges them if any overlap. Spans that only touch stay separate. */
function inOrder(spans: Span[]): Span[] {
  if (spans.length === 1) {
    return spans;
  }
  const sorted = spans.toSorted((a, b) => a.start - b.start);
  const overlap = sorted.some((span, index) => index > 0 && span.start < sorted[index - 1].end);
  return overlap ? union(sorted) : sorted;
}

function bestConvention(
  text: string,
  written: readonly WrittenMention[],
  counting: Counting,
  input: FaultListener,
): OffsetConvention {
  const declared = declaredConvention(text, counting.unit);
  const misfitsOf = (convention: OffsetConvention) =>
    written.filter((each) => !fits(text, each, convention));
  const misfits = misfitsOf(declared);
  if (misfits.length === 0) {
    return declared;
  }
  const isQuoted = misfits.some(({ quoted }) => quoted !== undefined);
  // Without quotes, word boundaries are weak evidence, so all must fit. With quotes, a majority
  // must.
  let fewest = isQuoted ? Math.min(misfits.length, Math.ceil(written.length / 2)) : 1;
  let best = declared;
  for (const convention of alternativeConventions(text, written, counting, isQuoted)) {
    const count = misfitsOf(convention).length;
    if (count < fewest) {
      [best, fewest] = [convention, count];
    }
  }
  if (best === declared && isQuoted) {
    best = commonShift(text, written, declared) ?? declared;
  }
  if (best !== declared) {
    input.warnOnce(misfits[0].sourceLine, `the offsets ${best.cause}; they are corrected`);
  }
  return best;
}

/**
 * Finds a constant shift, as when only one side counts a heading. A single quote could match
 * elsewhere by chance, so this needs several quotes and exactly one distance that fits them all.
 */
function commonShift(text: string, written: readonly WrittenMention[], declared: OffsetConvention) {
  const withQuotes = written.filter(({ quoted, spans }) => quoted && spans.length > 0);
  if (new Set(withQuotes.map(({ spans }) => spans[0].start)).size < 2) {
    return undefined;
  }
  const [{ spans, quoted = '', origin }] = withQuotes;
  const { start } = declared.toText(spans[0], origin);
  const fitting: OffsetConvention[] = [];
  const last = Math.min(text.length, start + MAX_SHIFT);
  for (let at = Math.max(0, start - MAX_SHIFT); at <= last && fitting.length < 2; at++) {
    const convention = text.startsWith(quoted, at) && movedBy(declared, at - start);
    if (convention && at !== start && withQuotes.every((each) => fits(text, each, convention))) {
      fitting.push(convention);
    }
  }
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** Lists the conventions to try. Simpler ones come first, and win a tie. */
function alternativeConventions(
  text: string,
  written: readonly WrittenMention[],
  { unit, extraConventions }: Counting,
  isQuoted: boolean,
): OffsetConvention[] {
  const counts = [...(extraConventions?.() ?? []), ...otherConventions(text, unit)];
  if (!isQuoted) {
    return counts;
  }
  const units = written.some(({ origin }) => origin) ? new Set([unit, 'utf16'] as const) : [];
  return [
    ...counts,
    ...shifted(declaredConvention(text, unit), true),
    ...[...units].map((each) => relativeConvention(text, each, each === unit)),
    ...counts.flatMap((convention) => shifted(convention, false)),
  ];
}

function fits(
  text: string,
  { spans, quoted, origin }: WrittenMention,
  convention: OffsetConvention,
): boolean {
  const placed = spans.map((span) => convention.toText(span, origin));
  if (placed.some(({ start, end }) => start < 0 || start >= end || end > text.length)) {
    return false;
  }
  if (quoted === undefined) {
    return placed.every((span) => isWholeWords(text, span));
  }
  return isQuoteOf(text, placed, quoted) || isQuoteOf(text, inOrder(placed), quoted);
}

export function isWholeWords(text: string, { start, end }: Span): boolean {
  const isEdge = (at: number) =>
    at === 0 ||
    at === text.length ||
    !(/[\udc00-\udfff]/.test(text[at]) || runTogether(text[at - 1], text[at]));
  return isEdge(start) && isEdge(end) && !/\s/.test(text[start] + text[end - 1]);
}

/**
 * Compares loosely, since formats write line breaks and tabs as spaces. Extra white space at either
 * end does not match, because it indicates shifted offsets.
 */
function isQuoteOf(text: string, spans: Span[], quoted: string): boolean {
  const covered = quote(text, spans);
  if (covered === quoted) {
    return true;
  }
  const hasMoreAtEdge = [/^\s/, /\s$/].some((edge) => edge.test(covered) && !edge.test(quoted));
  return !hasMoreAtEdge && spellingsOf(text, spans).includes(comparable(quoted));
}

function comparable(words: string): string {
  return collapseSpace(words).normalize();
}

function spellingsOf(text: string, spans: Span[]): string[] {
  const parts = spans.map(({ start, end }) => text.slice(start, end));
  const joined = [' ', '', ' ... ', '...', ' … '].map((joint) => parts.join(joint));
  const whole = text.slice(spans[0].start, spans.at(-1)?.end);
  return [...joined, whole, plainWords(text, spans)].map(comparable);
}

interface Fault {
  message: string;
  isFatal: boolean;
}

function rangeFault(written: Span[], spans: Span[], text: string | undefined): Fault | undefined {
  const range = () => written.map(({ start, end }) => `from ${start} to ${end}`).join(' and ');
  if (coversNothing(spans)) {
    return { message: `the span ${range()} covers nothing`, isFatal: true };
  }
  if (text !== undefined && spans.some(({ end }) => end > text.length)) {
    const length = Array.from(text).length;
    const message = `the span ${range()} ends after the text, which has ${length} characters`;
    return { message, isFatal: true };
  }
  return undefined;
}

function quoteFault(text: string | undefined, spans: Span[], quoted?: string): Fault | undefined {
  if (text === undefined || quoted === undefined || quote(text, spans) === quoted) {
    return undefined;
  }
  const spellings = [spans, inOrder(spans)].flatMap((parts) => spellingsOf(text, parts));
  if (spellings.includes(comparable(quoted))) {
    return undefined;
  }
  const difference = `the offsets cover "${shorten(quote(text, spans))}", not "${shorten(quoted)}"`;
  return spellings.some((spelling) => isTypo(spelling, comparable(quoted)))
    ? { message: `${difference}; the offsets are used`, isFatal: false }
    : { message: `${difference}, and no usual way of counting explains it`, isFatal: true };
}

/**
 * Whether the strings differ only by case, punctuation or a typo. Shifted text does not qualify.
 */
function isTypo(covered: string, quoted: string): boolean {
  const [a, b] = [covered, quoted].map((words) =>
    words.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ''),
  );
  if (a === b) {
    return true;
  }
  const hasSameEdges = a[0] === b[0] && a.at(-1) === b.at(-1);
  const length = Math.max(a.length, b.length);
  return (
    hasSameEdges && length <= MAX_COMPARED_LENGTH && editDistance(a, b) <= MAX_TYPO_SHARE * length
  );
}
