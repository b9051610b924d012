import { compareMentions } from '../model/mention';
import { compareText } from '../text/strings';
import { type Annotation, linkKey, type Sides } from './annotations';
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
export function align(sides: Sides): Pair[] {
  const bySpan = new Map<string, Sides>();
  for (const side of ['gold', 'system'] as const) {
    for (const annotation of sides[side]) {
      const atSpan = bySpan.get(annotation.spanKey) ?? { gold: [], system: [] };
      atSpan[side].push(annotation);
      bySpan.set(annotation.spanKey, atSpan);
    }
  }
  return [...bySpan.values()].map(pairOf).sort(comparePairs);
}

export function countOutcomes(pairs: Pair[]): Record<Outcome, number> {
  const counts = OUTCOMES.map((label) => [
    label,
    pairs.filter(({ outcome }) => outcome === label).length,
  ]);
  return Object.fromEntries(counts) as Record<Outcome, number>;
}

function pairOf(atSpan: Sides): Pair {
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
  const otherLinks = new Set(other.map(linkKey));
  const sorted = own.toSorted(
    (a, b) => compareText(linkKey(a), linkKey(b)) || compareMentions(a.mention, b.mention),
  );
  return sorted.find((annotation) => !otherLinks.has(linkKey(annotation))) ?? sorted.at(0);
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
  return linkKey(gold) === linkKey(system) ? 'correct link' : 'wrong-link';
}

function comparePairs({ subject: a }: Pair, { subject: b }: Pair): number {
  return compareText(a.document.id, b.document.id) || compareMentions(a.mention, b.mention);
}
