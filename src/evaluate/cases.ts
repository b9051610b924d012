import { linkedIds } from '../model/mention';
import { extent, type Span, spansKey } from '../text/span';
import type { Pair } from './align';
import { type Annotation, linkKey } from './annotations';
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
    pairs.filter(({ outcome }) => outcome === 'extra'),
    ({ subject }) => subject,
  );
  const candidates = pairs
    .filter(({ outcome, subject }) => outcome === 'missing' && !isOtherReading(subject))
    .flatMap((missing) =>
      extras.overlapping(missing.subject).map((extra) => ({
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
  return pairs.flatMap((pair): JoinedPair | [] => {
    const partner = partners.get(pair);
    if (!partner) {
      return pair;
    }
    return pair.outcome === 'missing' ? { ...pair, system: partner.system, shifted: true } : [];
  });
}

function fitOf(gold: Annotation, system: Annotation): number {
  const a = extent(gold.mention.spans);
  const b = extent(system.mention.spans);
  const shared = Math.min(a.end, b.end) - Math.max(a.start, b.start);
  const whole = Math.max(a.end, b.end) - Math.min(a.start, b.start);
  return Number(linkKey(gold) === linkKey(system)) + shared / whole;
}

/** Adds to a pair what a person needs to judge it. */
export function describeCase(pair: JoinedPair, nameOf: NameOf, places: PlaceFinder): Case {
  const { outcome, shifted, gold, system, subject } = pair;
  const sideKey = (side?: Annotation) => (side ? [spansKey(side.mention.spans), ...side.ids] : []);
  const confidence = system?.mention.provenance?.confidence;
  const spans = [gold, system].flatMap((side) => side?.mention.spans ?? []);
  return {
    id: JSON.stringify([subject.document.id, sideKey(gold), sideKey(system)]),
    documentId: subject.document.id,
    outcome,
    ...(shifted && { shifted }),
    ...(gold && { gold: answerOf(gold, nameOf) }),
    ...(system && { system: answerOf(system, nameOf) }),
    context: contextOf(subject.document.text, spans),
    place: places.find(subject),
    ...(confidence !== undefined && { confidence }),
  };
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
  const start = Math.min(...spans.map((span) => span.start));
  const end = Math.max(...spans.map((span) => span.end));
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
