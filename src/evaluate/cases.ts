import { splitId } from '../kb/ids';
import { linkedIds } from '../model/mention';
import { extent, type Span, spansKey } from '../text/span';
import type { Pair } from './align';
import type { Annotation, GoldAndSystem } from './annotations';
import { isAlternativeLabel } from './causes/elevantMatches';
import { SpanIndex } from './causes/spanIndex';
import { answersOf, type Answer, type Case } from './causes/types';
import { contextOf, textOrOffsets } from './context';
import type { PlaceFinder } from './places';

/** Looks up the concept names for a link's ids, given as the file wrote them. */
export type NameLink = (ids: readonly string[]) => Answer['concepts'];

/**
 * A pair, or a missing span joined with an overlapping extra span (a "shifted" span). A joined pair
 * has the outcome `missing`.
 */
export interface JoinedPair extends Pair {
  shifted?: true;
}

/**
 * Joins each missing span with at most one overlapping extra span, so that a boundary error is
 * listed once. Equal links are preferred, then the largest overlap.
 */
export function joinShifted(pairs: Pair[]): JoinedPair[] {
  const extras = new SpanIndex(
    pairs
      .filter(({ outcome }) => outcome === 'extra')
      .map((pair) => ({ document: pair.subject.document, mention: pair.subject.mention, pair })),
  );
  const candidates = pairs
    .filter(({ outcome, subject }) => outcome === 'missing' && !isAlternativeLabel(subject))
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
  return Number(looseLinkOf(gold) === looseLinkOf(system)) + shared / whole;
}

/** Uses the ids as written, so that scoring options never change which spans are joined. */
function looseLinkOf({ mention }: Annotation): string {
  return JSON.stringify(
    linkedIds(mention)
      .map((id) => splitId(id).local)
      .sort(),
  );
}

/**
 * Used when only one class is scored. Returns a function that, for a missing or extra span, finds
 * an overlapping mention of an unscored class on the other side.
 */
export function otherClassFinder(all: GoldAndSystem, scored: GoldAndSystem) {
  const [gold, system] = (['gold', 'system'] as const).map((side) => {
    const taken = new Set(all[side].length > 0 ? scored[side].map(({ spanKey }) => spanKey) : []);
    return new SpanIndex(all[side].filter(({ spanKey }) => !taken.has(spanKey)));
  });
  return (pair: Pair): Annotation | undefined => {
    const { subject } = pair;
    const nearby = pair.gold && pair.system ? [] : (pair.gold ? system : gold).overlapping(subject);
    return (
      nearby.find(({ spanKey }) => spanKey === subject.spanKey) ??
      nearby.sort((a, b) => fitOf(b, subject) - fitOf(a, subject)).at(0)
    );
  };
}

/** Builds a case from a pair by adding concept names, context and the location in the file. */
export function describeCase(
  pair: JoinedPair,
  otherClass: Annotation | undefined,
  { named, places }: { named: NameLink; places: PlaceFinder },
): Case {
  const { outcome, shifted, gold, system, subject } = pair;
  const { spans } = subject.mention;
  const shown = shifted && system ? spans.concat(system.mention.spans) : spans;
  const item: Case = {
    id: '',
    documentId: subject.document.id,
    outcome,
    shifted,
    gold: gold && answerOf(gold, named),
    system: system && answerOf(system, named),
    otherClass: otherClass && answerOf(otherClass, named),
    missedLink: outcome === 'missing' ? subject.ids.join('|') : undefined,
    context: contextOf(subject.document.text, shown),
    place: places.find(subject),
    confidence: system?.mention.provenance?.confidence,
    // Filled in later for errors. Declaring the keys here gives all cases one hidden class in V8.
    scope: undefined,
    rank: undefined,
    cause: undefined,
    elevant: undefined,
  };
  item.id = JSON.stringify([item.documentId, ...answersOf(item).map(sideKey)]);
  return item;
}

function sideKey(side: Answer | undefined): string[] {
  return side ? [spansKey(side.spans), ...side.concepts.map(({ id }) => id).sort()] : [];
}

export function answerOf(annotation: Annotation, named: NameLink): Answer {
  const { document, mention } = annotation;
  const wordsOf = (span: Span) => textOrOffsets(document.text, span);
  return {
    kind: mention.link?.kind ?? 'none',
    concepts: named(linkedIds(mention)),
    cluster: mention.link?.kind === 'nil' ? mention.link.cluster : undefined,
    className: mention.className,
    spans: mention.spans,
    words:
      mention.spans.length === 1
        ? wordsOf(mention.spans[0])
        : mention.spans.map(wordsOf).join(' … '),
    ...(mention.attributes && { attributes: mention.attributes }),
  };
}
