import { compareMentions } from '../model/mention';
import { groupBy } from '../util/collections';
import { compareText } from '../util/strings';
import { type Annotation, comparePlaces, type GoldAndSystem } from './annotations';
import { type Outcome, OUTCOMES } from './report';

/** What the two sides have at one span. */
export interface Pair {
  outcome: Outcome;
  gold?: Annotation;
  system?: Annotation;
  /** The gold's annotation, or else the system's. */
  subject: Annotation;
}

/** Pairs mentions by exact span. The pairs are ordered by document id, then by place. */
export function align(sides: GoldAndSystem): Pair[] {
  const pairs: Pair[] = [];
  forEachPlace(sides, (atPlace) => {
    if (atPlace.gold.every(isContinuous) && atPlace.system.every(isContinuous)) {
      pairs.push(pairOf(atPlace));
    } else {
      const bySpan = splitByGaps(atPlace).map(pairOf);
      bySpan.sort((a, b) => compareMentions(a.subject.mention, b.subject.mention));
      bySpan.forEach((pair) => pairs.push(pair));
    }
  });
  return pairs;
}

/** For a system's mentions that can match nothing. */
export function asExtras(system: Annotation[]): Pair[] {
  return align({ gold: [], system });
}

/**
 * Visits the mentions that have one document, start and end, in the order of the sides. As both are
 * sorted, it walks along them together and needs no table of spans.
 */
export function forEachPlace(
  { gold, system }: GoldAndSystem,
  visit: (atPlace: GoldAndSystem) => void,
): void {
  let goldFrom = 0;
  let systemFrom = 0;
  while (goldFrom < gold.length || systemFrom < system.length) {
    const isGoldNext =
      systemFrom === system.length ||
      (goldFrom < gold.length && comparePlaces(gold[goldFrom], system[systemFrom]) <= 0);
    const next = isGoldNext ? gold[goldFrom] : system[systemFrom];
    const atPlace = { gold: runAt(next, gold, goldFrom), system: runAt(next, system, systemFrom) };
    goldFrom += atPlace.gold.length;
    systemFrom += atPlace.system.length;
    visit(atPlace);
  }
}

function runAt(place: Annotation, side: Annotation[], from: number): Annotation[] {
  let to = from;
  while (to < side.length && comparePlaces(side[to], place) === 0) {
    to++;
  }
  return side.slice(from, to);
}

function isContinuous({ mention }: Annotation): boolean {
  return mention.spans.length === 1;
}

function splitByGaps(atPlace: GoldAndSystem): GoldAndSystem[] {
  const [gold, system] = [atPlace.gold, atPlace.system].map((side) =>
    groupBy(side, ({ spanKey }) => spanKey),
  );
  return Array.from(new Set([...gold.keys(), ...system.keys()]), (spanKey) => ({
    gold: gold.get(spanKey) ?? [],
    system: system.get(spanKey) ?? [],
  }));
}

/** The annotations that stand for one side in the pairs. */
export function sideOf(pairs: Pair[], side: keyof GoldAndSystem): Annotation[] {
  return pairs.map((pair) => pair[side]).filter((annotation) => annotation !== undefined);
}

export function countOutcomes(pairs: Pair[]): Record<Outcome, number> {
  const counts = Object.fromEntries(OUTCOMES.map((label) => [label, 0]));
  pairs.forEach(({ outcome }) => counts[outcome]++);
  return counts as Record<Outcome, number>;
}

function pairOf(atSpan: GoldAndSystem): Pair {
  const gold = representative(atSpan.gold, atSpan.system);
  const system = representative(atSpan.system, atSpan.gold);
  return {
    outcome: outcomeOf(gold, system),
    gold,
    system,
    subject: gold ?? (system as Annotation),
  };
}

/**
 * Of several mentions at one span, one whose link the other side lacks, if there is any. That link
 * costs a point in the measures, so it must show as an error. The order of the input plays no part.
 */
function representative(own: Annotation[], other: Annotation[]): Annotation | undefined {
  if (own.length <= 1) {
    return own[0];
  }
  const otherLinks = new Set(other.map(({ linkKey }) => linkKey));
  const sorted = own.toSorted(
    (a, b) => compareText(a.linkKey, b.linkKey) || compareMentions(a.mention, b.mention),
  );
  return sorted.find((annotation) => !otherLinks.has(annotation.linkKey)) ?? sorted.at(0);
}

function outcomeOf(gold: Annotation | undefined, system: Annotation | undefined): Outcome {
  if (!gold) {
    return 'extra';
  }
  if (!system) {
    return 'missing';
  }
  if (gold.ids.length === 0) {
    return system.ids.length === 0 ? 'correct nil' : 'nil-as-link';
  }
  if (system.ids.length === 0) {
    return 'link-as-nil';
  }
  return gold.linkKey === system.linkKey ? 'correct link' : 'wrong-link';
}
