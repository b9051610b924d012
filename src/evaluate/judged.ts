// Decides which documents and spans are scored: only what a person has judged counts as gold.
import { elevantArticleOf } from '../formats/elevant';
import { isDecided, type Mention } from '../model/mention';
import { extent, overlaps } from '../text/span';
import type { Annotation, GoldAndSystem } from './annotations';
import { SpanIndex } from './causes/spanIndex';
import type { ScoringChoices } from './choices';
import { documentsOf, type Corpus } from './corpus';

/**
 * Whether a gold mention is an unreviewed machine suggestion. Most formats have no statuses, and
 * all their links are read as `SELECTED`. So that status means "unreviewed" only in a corpus that
 * also has decisions. Otherwise a suggestion is recognised by the linker's provenance fields.
 */
export function isSuggestion(mention: Mention, gold: Corpus): boolean {
  if (isDecided(mention)) {
    return false;
  }
  const { author, matcher, reason, strategy } = mention.provenance ?? {};
  if (author !== undefined) {
    // A person marked the span, but the linker may have chosen its link, or its class alone.
    return (mention.link ?? strategy) !== undefined && reason !== undefined;
  }
  // Imported gold represents an unlinked mention as a span with no link and no candidates.
  const proposes = mention.link !== undefined || mention.meanings.length > 0;
  return matcher !== undefined || reason !== undefined || (proposes && hasDecisions(gold));
}

export function hasDecisions({ decidedIn }: Corpus): boolean {
  return decidedIn !== undefined && decidedIn.size > 0;
}

/** The ids of the documents that nobody has judged, which are left out on both sides. */
export interface Unjudged {
  /** Gold documents that contain only suggestions. */
  inGold: string[];
  /** Documents that only the system has. */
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

/**
 * Whether the gold includes texts. A bare list of mentions cannot distinguish a document without
 * mentions from one that nobody annotated.
 */
export function listsDocuments(gold: Corpus): boolean {
  return documentsOf(gold).some(({ text }) => text !== undefined);
}

/**
 * Removes the gold spans that are marked "not sure" or are only suggested. A system mention that
 * overlaps such a span is removed too, unless it also overlaps a judged gold mention.
 */
export function judgedSpans(
  { gold, system }: GoldAndSystem,
  isUnreviewed: (mention: Mention) => boolean,
) {
  const inDoubt = gold.filter(
    ({ mention }) => mention.status === 'NOT_SURE' || isUnreviewed(mention),
  );
  const notSure = inDoubt.filter(({ mention }) => mention.status === 'NOT_SURE');
  const suggestions = inDoubt.filter(({ mention }) => isUnreviewed(mention));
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

/**
 * Removes system mentions outside the annotated part of a text, which ELEVANT benchmarks may give.
 */
export function withinEvaluatedSpans(system: Annotation[], gold: Corpus): Annotation[] {
  const parts = new Map(
    documentsOf(gold).flatMap((document) => {
      const { evaluationSpan } = elevantArticleOf(document);
      return evaluationSpan ? [[document.id, evaluationSpan] as const] : [];
    }),
  );
  const isWithin = ({ document, mention }: Annotation) => {
    const part = parts.get(document.id);
    return !part || mention.unlocated !== undefined || overlaps(part, extent(mention.spans));
  };
  return parts.size === 0 ? system : system.filter(isWithin);
}
