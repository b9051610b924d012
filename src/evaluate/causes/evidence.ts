import type { IdRules } from '../../kb/idRules';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { compareMentions } from '../../model/mention';
import { compareText } from '../../text/strings';
import { type Annotation, linkKey } from '../annotations';
import type { Corpus } from '../corpus';
import { Concepts } from './concepts';
import { GoldUsage } from './goldUsage';
import { locationKey, SpanIndex } from './spanIndex';
import { Tally } from './tally';

/** All that can speak for a cause, beyond the error itself. */
export interface Evidence {
  /** In text order, without repeats. */
  gold: Annotation[];
  concepts: Concepts;
  usage: GoldUsage;
  systemCount: number;
  /** By `locationKey`, how many systems give each link. */
  votes: Tally;
  /** One annotation for each span that any system marks. */
  systemSpans: SpanIndex<Annotation>;
  systemAnnotations: Annotation[];
}

export function gatherEvidence(
  corpus: Corpus,
  sides: { gold: Annotation[]; systems: Annotation[][] },
  knowledgeBase: KnowledgeBase | undefined,
  rules: IdRules,
): Evidence {
  const gold = distinct(sides.gold);
  const votes = new Tally();
  const bySpan = new Map<string, Annotation>();
  for (const annotation of sides.systems.flatMap(distinct)) {
    votes.add(locationKey(annotation), linkKey(annotation));
    bySpan.set(locationKey(annotation), annotation);
  }
  const systemAnnotations = [...bySpan.values()];
  return {
    gold,
    concepts: new Concepts(gold, knowledgeBase, rules),
    usage: new GoldUsage(corpus, gold),
    systemCount: sides.systems.length,
    votes,
    systemSpans: new SpanIndex(systemAnnotations, (one) => one),
    systemAnnotations,
  };
}

/** In text order, and each link at a span once. */
export function distinct(annotations: Annotation[]): Annotation[] {
  const seen = new Set<string>();
  return inTextOrder(annotations).filter((annotation) => {
    const key = `${linkKey(annotation)} ${locationKey(annotation)}`;
    return !seen.has(key) && seen.add(key);
  });
}

export function inTextOrder(annotations: Annotation[]): Annotation[] {
  return annotations.toSorted(
    (a, b) =>
      compareText(a.document.id, b.document.id) ||
      compareMentions(a.mention, b.mention) ||
      compareText(linkKey(a), linkKey(b)),
  );
}
