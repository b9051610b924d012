// Only what a person has judged is gold.
import { elevantArticleOf } from '../formats/elevant';
import { isDecided, type Mention } from '../model/mention';
import { extent, overlaps } from '../text/span';
import type { Annotation, GoldAndSystem } from './annotations';
import { SpanIndex } from './causes/spanIndex';
import type { ScoringChoices } from './choices';
import { documentsOf, type Corpus } from './corpus';

/**
 * Whether a mention of the gold is a machine's that nobody has reviewed. Most formats have no
 * statuses, and all their links are read as `SELECTED`. So the status alone tells only in a corpus
 * that has decisions too. Elsewhere it takes the traces that a linker leaves.
 */
export function isSuggestion(mention: Mention, gold: Corpus): boolean {
  if (isDecided(mention)) {
    return false;
  }
  const { author, matcher, reason } = mention.provenance ?? {};
  if (author !== undefined) {
    // A person marked the span, and may have left its link to the linker.
    return mention.link !== undefined && reason !== undefined;
  }
  // A span with neither a link nor candidates is how imported gold says that it has no link.
  const proposes = mention.link !== undefined || mention.meanings.length > 0;
  return matcher !== undefined || reason !== undefined || (proposes && hasDecisions(gold));
}

export function hasDecisions({ decidedIn }: Corpus): boolean {
  return decidedIn !== undefined && decidedIn.size > 0;
}

/** The ids of the documents that nobody has judged, which are left out on both sides. */
export interface Unjudged {
  /** Those of the gold that hold nothing but suggestions. */
  inGold: string[];
  /** Those that only the system has. */
  inSystem: string[];
}

export function unjudgedDocuments(gold: Corpus, system: Corpus, choices: ScoringChoices): Unjudged {
  const inGold = [...gold.documents]
    .filter(([id, copies]) => {
      const isUnreviewed = (mentions: Mention[]) =>
        mentions.every((one) => isSuggestion(one, gold));
      return (
        !choices.unreviewed &&
        !gold.decidedIn?.has(id) &&
        copies.some(({ mentions }) => mentions.length > 0) &&
        copies.every(({ mentions }) => isUnreviewed(mentions))
      );
    })
    .map(([id]) => id);
  const scope = choices.documents ?? (listsDocuments(gold) ? 'gold' : 'all');
  const others = [...system.documents.keys()].filter((id) => !gold.documents.has(id));
  return { inGold, inSystem: scope === 'gold' ? others : [] };
}

/** A list of mentions alone cannot tell a document without any from one that nobody has read. */
function listsDocuments(gold: Corpus): boolean {
  return documentsOf(gold).some(({ text }) => text !== undefined);
}

/**
 * Leaves out the spans that the gold is not sure of or has only a suggestion for. A system's mention
 * that overlaps one goes too, unless it also overlaps gold: its own edges are no better judged.
 */
export function judgedSpans(
  { gold, system }: GoldAndSystem,
  isUnreviewed: (mention: Mention) => boolean,
) {
  const notSure = gold.filter(({ mention }) => mention.status === 'NOT_SURE');
  const suggestions = gold.filter(({ mention }) => isUnreviewed(mention));
  if (notSure.length + suggestions.length === 0) {
    return { gold, system, leftOut: { unsure: 0, suggestions: 0 } };
  }
  const [unsure, open] = [notSure, suggestions].map(
    (some) => new Set(some.map(({ spanKey }) => spanKey)),
  );
  const judged = gold.filter(
    ({ mention, spanKey }) => !isUnreviewed(mention) && !unsure.has(spanKey),
  );
  judged.forEach(({ spanKey }) => open.delete(spanKey));
  const [inGold, inQuestion] = [judged, notSure.concat(suggestions)].map(
    (some) => new SpanIndex(some),
  );
  const isJudged = (one: Annotation) =>
    !unsure.has(one.spanKey) &&
    !open.has(one.spanKey) &&
    (inQuestion.overlapping(one).length === 0 || inGold.overlapping(one).length > 0);
  return {
    gold: judged,
    system: system.filter(isJudged),
    leftOut: { unsure: unsure.size, suggestions: open.size },
  };
}

/** An ELEVANT benchmark may say that only a part of a text was annotated. */
export function withinEvaluatedSpans(system: Annotation[], gold: Corpus): Annotation[] {
  const parts = new Map(
    documentsOf(gold).flatMap((document) => {
      const { evaluationSpan } = elevantArticleOf(document);
      return evaluationSpan ? [[document.id, evaluationSpan] as const] : [];
    }),
  );
  const isWithin = ({ document, mention }: Annotation) => {
    const part = parts.get(document.id);
    return !part || overlaps(part, extent(mention.spans));
  };
  return parts.size === 0 ? system : system.filter(isWithin);
}
