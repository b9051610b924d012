// Detects systems whose offsets are systematically off, such as by counting bytes or from 1.

import type { Document } from '../model/document';
import { memoizeWeakly } from '../util/collections';
import { Offsets } from '../text/offsets';
import { compareSpans, countLeading, extent, type Span } from '../text/span';
import { compareText } from '../util/strings';
import { sideOf, type Pair } from './align';
import type { Annotation, GoldAndSystem } from './annotations';

interface OffsetError {
  /** Completes the sentence "It seems that …". */
  cause: string;
  /** Returns the span that a system with this mistake would output for a gold span. */
  apply(span: Span, document: Document): Span | undefined;
}

function moved(cause: string, startBy: number, endBy: number): OffsetError {
  return { cause, apply: ({ start, end }) => ({ start: start + startBy, end: end + endBy }) };
}

/**
 * Models a system that counts characters differently. `next` advances its count by one character.
 */
function miscounted(cause: string, next: Counter): OffsetError {
  // Cached per document, because one long text may hold all the mentions.
  const tablesOf = memoizeWeakly(({ text = '' }: Document) => ({
    counts: countsAlong(text, next),
    offsets: new Offsets(text, 'codePoints'),
  }));
  const apply: OffsetError['apply'] = ({ start, end }, document) => {
    if (document.text === undefined || end > document.text.length) {
      return undefined;
    }
    const { counts, offsets } = tablesOf(document);
    return offsets.fromFile({ start: counts[start], end: counts[end] });
  };
  return { cause, apply };
}

type Counter = (count: number, codePoint: number, isFirstLine: boolean) => number;

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** Maps each offset in a text to the offset that the system would write. */
function countsAlong(text: string, next: Counter): Int32Array {
  const counts = new Int32Array(text.length + 1);
  let isFirstLine = true;
  for (let offset = 0; offset < text.length;) {
    const codePoint = text.codePointAt(offset) ?? 0;
    const after = offset + (codePoint > 0xffff ? 2 : 1);
    counts[after] = next(counts[offset], codePoint, isFirstLine);
    isFirstLine &&= codePoint !== LINE_FEED;
    offset = after;
  }
  return counts;
}

function utf8Length(codePoint: number): number {
  return 1 + Number(codePoint > 0x7f) + Number(codePoint > 0x7ff) + Number(codePoint > 0xffff);
}

const OFFSET_ERRORS: OffsetError[] = [
  moved('the system writes exclusive ends where the format has inclusive ones', 0, 1),
  moved('the system writes inclusive ends where the format has exclusive ones', 0, -1),
  moved('the system counts from 1, or counts a byte-order mark', 1, 1),
  moved('the gold counts from 1, or counts a byte-order mark', -1, -1),
  moved('the system counts from 1 and includes the end', 1, 0),
  miscounted('the system counts UTF-8 bytes', (count, code) => count + utf8Length(code)),
  miscounted(
    'the system counts UTF-16 code units',
    (count, code) => count + (code > 0xffff ? 2 : 1),
  ),
  miscounted(
    'the system counts two characters for each line break',
    (count, code) => count + Number(code !== CARRIAGE_RETURN) + Number(code === LINE_FEED),
  ),
  miscounted('the system counts nothing between title and abstract', (count, code, isFirstLine) =>
    isFirstLine && code === LINE_FEED ? count : count + 1,
  ),
  miscounted('the system counts from the start of each section or line', (count, code) =>
    code === LINE_FEED ? 0 : count + 1,
  ),
];

/** Each hypothesis is tested on at most this many unmatched gold mentions. */
const SAMPLE_SIZE = 200;
const MIN_EXPLAINED = 3;
/**
 * The share that a hypothesis must explain. Ordinary boundary errors rarely have the same shift.
 */
const MIN_SHARE = 0.25;

/**
 * Returns the systematic offset mistake that explains many unmatched gold spans, if there is one.
 */
export function findOffsetError(
  sides: GoldAndSystem,
  pairs: Pair[],
): { cause: string; share: number } | undefined {
  const unmatched = pairs.filter(({ outcome }) => outcome === 'missing');
  const sample = sampleOf(sideOf(unmatched, 'gold'));
  const explainedBy = (offsetError: OffsetError) =>
    sample.filter(({ document, mention }) => {
      const span = offsetError.apply(extent(mention.spans), document);
      return span && has(sides.system, document, span) && !has(sides.gold, document, span);
    }).length;
  const [best] = OFFSET_ERRORS.map((offsetError) => ({
    cause: offsetError.cause,
    count: explainedBy(offsetError),
  })).sort((a, b) => b.count - a.count);
  const share = best.count / sample.length;
  return best.count >= MIN_EXPLAINED && share >= MIN_SHARE
    ? { cause: best.cause, share }
    : undefined;
}

/** Samples across all offsets, because some mistakes grow along a text. */
function sampleOf(annotations: Annotation[]): Annotation[] {
  const stride = Math.ceil(annotations.length / SAMPLE_SIZE);
  return annotations
    .map((annotation) => {
      const { start, end } = extent(annotation.mention.spans);
      return { annotation, place: `${start} ${end} ${annotation.document.id}` };
    })
    .sort((a, b) => compareText(a.place, b.place))
    .filter((_, index) => index % stride === 0)
    .map(({ annotation }) => annotation);
}

/** Whether a sorted list has a mention with this document, start and end. */
function has(side: Annotation[], { id }: Document, span: Span): boolean {
  const orderAt = (index: number) =>
    compareText(side[index].document.id, id) ||
    compareSpans(extent(side[index].mention.spans), span);
  const before = countLeading(side.length, (index) => orderAt(index) < 0);
  return before < side.length && orderAt(before) === 0;
}
