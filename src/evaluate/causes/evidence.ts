import type { IdRules } from '../../kb/idRules';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { compareMentions } from '../../model/mention';
import { concatMap, groupBy } from '../../util/collections';
import { compareText } from '../../util/strings';
import { forEachPlace } from '../align';
import type { Annotation } from '../annotations';
import type { Corpus } from '../corpus';
import { Concepts } from './concepts';
import { EdgeWords } from './edgeWords';
import { GoldUsage } from './goldUsage';
import { SpanIndex } from './spanIndex';
import { Tally } from './tally';

/** The corpus-wide data from which causes and suspected gold errors are inferred. */
export interface Evidence {
  /** The gold mentions in text order, without duplicates. */
  gold: Annotation[];
  concepts: Concepts;
  usage: GoldUsage;
  edgeWords: EdgeWords;
  systemCount: number;
  /** For each `spanKey`, counts the systems that give each link. */
  votes: Tally;
  /** One annotation for each span that any system marks. */
  systemSpans: SpanIndex<Annotation>;
  systemAnnotations: Annotation[];
}

export function collectEvidence(
  corpus: Corpus,
  sides: { gold: Annotation[]; systems: Annotation[][] },
  knowledgeBase: KnowledgeBase | undefined,
  rules: IdRules,
): Evidence {
  const gold = distinct(sides.gold);
  const votes = new Tally();
  const bySpan = new Map<string, Annotation>();
  for (const annotation of concatMap(sides.systems, distinct)) {
    votes.add(annotation.spanKey, annotation.linkKey);
    bySpan.set(annotation.spanKey, annotation);
  }
  const systemAnnotations = [...bySpan.values()];
  return {
    gold,
    concepts: new Concepts(gold, knowledgeBase, rules),
    usage: new GoldUsage(corpus, gold),
    edgeWords: new EdgeWords(gold),
    systemCount: sides.systems.length,
    votes,
    systemSpans: new SpanIndex(systemAnnotations),
    systemAnnotations,
  };
}

/**
 * Removes annotations that repeat both span and link, and sorts the links at each span. The input
 * must be sorted by position.
 */
export function distinct(annotations: Annotation[]): Annotation[] {
  const kept: Annotation[] = [];
  forEachPlace({ gold: annotations, system: [] }, ({ gold: atPlace }) => {
    if (atPlace.length === 1) {
      kept.push(atPlace[0]);
      return;
    }
    atPlace.sort(
      (a, b) => compareMentions(a.mention, b.mention) || compareText(a.linkKey, b.linkKey),
    );
    const repeats = groupBy(atPlace, ({ linkKey, spanKey }) => `${linkKey} ${spanKey}`);
    repeats.forEach(([first]) => kept.push(first));
  });
  return kept;
}
