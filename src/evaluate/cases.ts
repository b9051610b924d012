import { linkedIds } from '../model/mention';
import { extent, type Span, spansKey } from '../text/span';
import type { Pair } from './align';
import type { Annotation } from './annotations';
import { isOtherReading } from './causes/elevantMatches';
import { SpanIndex } from './causes/spanIndex';
import type { Answer, Case, Context } from './causes/types';
import type { PlaceFinder } from './places';

/** In UTF-16 code units, on each side of the mention. */
const CONTEXT_LENGTH = 90;

export type NameOf = (id: string) => string | undefined;

/** A pair, or a missing and an extra one that overlap. Those have the outcome `missing`. */
export interface JoinedPair extends Pair {
  shifted?: true;
}

/** Joins overlapping missing and extra spans one to one: equal links first, then the closest. */
export function joinShifted(pairs: Pair[]): JoinedPair[] {
  const extras = new SpanIndex(
    pairs
      .filter(({ outcome }) => outcome === 'extra')
      .map((pair) => ({ document: pair.subject.document, mention: pair.subject.mention, pair })),
  );
  const candidates = pairs
    .filter(({ outcome, subject }) => outcome === 'missing' && !isOtherReading(subject))
    .flatMap((missing) =>
      extras.overlapping(missing.subject).map(({ pair: extra }) => ({
        missing,
        extra,
        fit: fitOf(missing.subject, extra.subject),
      })),
    );
  const partners = new Map<Pair, Pair>();
  // The sort is stable and the pairs are in text order, so ties go to the earlier span.
  for (const { missing, extra } of candidates.sort((a, b) => b.fit - a.fit)) {
    if (!partners.has(missing) && !partners.has(extra)) {
      partners.set(missing, extra).set(extra, missing);
    }
  }
  return pairs
    .filter((pair) => pair.outcome !== 'extra' || !partners.has(pair))
    .map((pair): JoinedPair => {
      const partner = pair.outcome === 'missing' && partners.get(pair);
      return partner ? { ...pair, system: partner.system, shifted: true } : pair;
    });
}

function fitOf(gold: Annotation, system: Annotation): number {
  const a = extent(gold.mention.spans);
  const b = extent(system.mention.spans);
  const shared = Math.min(a.end, b.end) - Math.max(a.start, b.start);
  const whole = Math.max(a.end, b.end) - Math.min(a.start, b.start);
  return Number(gold.linkKey === system.linkKey) + shared / whole;
}

/** Adds to a pair what a person needs to judge it. */
export function describeCase(pair: JoinedPair, nameOf: NameOf, places: PlaceFinder): Case {
  const { outcome, shifted, gold, system, subject } = pair;
  const { spans } = subject.mention;
  const shown = shifted && system ? spans.concat(system.mention.spans) : spans;
  return {
    id: JSON.stringify([subject.document.id, sideKey(gold), sideKey(system)]),
    documentId: subject.document.id,
    outcome,
    shifted,
    gold: gold && answerOf(gold, nameOf),
    system: system && answerOf(system, nameOf),
    context: contextOf(subject.document.text, shown),
    place: places.find(subject),
    confidence: system?.mention.provenance?.confidence,
  };
}

function sideKey(side: Annotation | undefined): string[] {
  return side ? [spansKey(side.mention.spans), ...side.ids] : [];
}

export function answerOf(annotation: Annotation, nameOf: NameOf): Answer {
  const { mention } = annotation;
  return {
    kind: mention.link?.kind ?? 'none',
    concepts: linkedIds(mention).map((id) => ({ id, name: nameOf(id) })),
    className: mention.className,
    spans: mention.spans,
    words: mention.spans.map((span) => textOrOffsets(annotation.document.text, span)).join(' … '),
  };
}

function textOrOffsets(text: string | undefined, { start, end }: Span): string {
  return text?.slice(start, end) || `characters ${start}–${end}`;
}

/** The text around all of the spans, which may be in any order. */
export function contextOf(text = '', spans: Span[]): Context {
  const start = spans.reduce((least, span) => Math.min(least, span.start), Infinity);
  const end = spans.reduce((most, span) => Math.max(most, span.end), 0);
  const from = Math.max(0, start - CONTEXT_LENGTH);
  const to = end + CONTEXT_LENGTH;
  // A cut may fall between the two halves of one character.
  const before = text.slice(from, start).replace(/^[\udc00-\udfff]/, '');
  const after = text.slice(end, to).replace(/[\ud800-\udbff]$/, '');
  return {
    start,
    before: from > 0 && before !== '' ? `…${before}` : before,
    mention: textOrOffsets(text, { start, end }),
    after: to < text.length ? `${after}…` : after,
  };
}
