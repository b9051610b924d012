import { compareMentions } from '../model/mention';
import { groupBy } from '../util/collections';
import { compareText } from '../util/strings';
import { type Annotation, comparePlaces, type GoldAndSystem } from './annotations';
import { type Outcome, OUTCOMES } from './outcomes';

/** The gold mention and the system mention at one span, and the outcome of comparing them. */
export interface Pair {
  outcome: Outcome;
  gold?: Annotation;
  system?: Annotation;
  /** The gold mention if there is one, otherwise the system mention. */
  subject: Annotation;
}

/**
 * Pairs gold and system mentions that have exactly the same spans. Sorted by document and offset.
 */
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

/** Turns system mentions that cannot match any gold mention into pairs with the outcome `extra`. */
export function asExtras(system: Annotation[]): Pair[] {
  return align({ gold: [], system });
}

/**
 * Calls `visit` with each group of mentions that share a document, start and end. Both lists are
 * sorted, so one merge pass is enough.
 */
export function forEachPlace(
  { gold, system }: GoldAndSystem,
  visit: (atPlace: GoldAndSystem) => void,
  isDone?: () => boolean,
): void {
  let goldFrom = 0;
  let systemFrom = 0;
  while ((goldFrom < gold.length || systemFrom < system.length) && !isDone?.()) {
    const order = orderOf(gold.at(goldFrom), system.at(systemFrom));
    const atPlace = {
      gold: order <= 0 ? runFrom(gold, goldFrom) : [],
      system: order >= 0 ? runFrom(system, systemFrom) : [],
    };
    goldFrom += atPlace.gold.length;
    systemFrom += atPlace.system.length;
    visit(atPlace);
  }
}

/** A side that has ended comes last. */
function orderOf(gold: Annotation | undefined, system: Annotation | undefined): number {
  return gold && system ? comparePlaces(gold, system) : Number(!gold) - Number(!system);
}

function runFrom(side: Annotation[], from: number): Annotation[] {
  let to = from + 1;
  while (to < side.length && comparePlaces(side[to], side[from]) === 0) {
    to++;
  }
  return to === from + 1 ? [side[from]] : side.slice(from, to);
}

function isContinuous({ mention }: Annotation): boolean {
  return mention.spans.length === 1;
}

export function splitByGaps(atPlace: GoldAndSystem): GoldAndSystem[] {
  const [gold, system] = [atPlace.gold, atPlace.system].map((side) =>
    groupBy(side, ({ spanKey }) => spanKey),
  );
  return Array.from(new Set([...gold.keys(), ...system.keys()]), (spanKey) => ({
    gold: gold.get(spanKey) ?? [],
    system: system.get(spanKey) ?? [],
  }));
}

/** Returns the gold mentions, or the system mentions, of these pairs. */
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
 * Picks which of several mentions at one span goes into the pair. A link that the other side lacks
 * is preferred: it lowers the scores, so it must be listed as an error. The choice does not depend
 * on input order.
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
