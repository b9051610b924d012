import { quote } from '../../text/span';
import { isCurated } from '../candidates';
import { leaveOpen } from '../drafts';
import { evidenceFinder, logOddsOf } from '../evidence';
import { scoreOf, type Weights } from '../learning/choice';
import { acceptsOf } from '../learning/memory';
import { hasUpdatesSinceTraining } from '../learning/updates';
import { verifierFeatures } from '../learning/verifier';
import type { Draft, Resources, Step, Work } from '../work';
import { byPriority, withoutOverlaps } from './merge';

/** Below 0.5, since a missed mention costs the annotator more than a wrong suggestion. */
const MIN_MENTION_PROBABILITY = 0.35;
/** A term that an earlier step left open in doubt stays open, until data shows it to be this rare. */
const MIN_DOUBTED_PROBABILITY = 0.15;
/** A link raises F1 if its chance of being right is above about half of F1. */
const MIN_CONFIDENCE = 0.38;

/**
 * Gives each link the probability that its span and its concepts are right. After training, it also
 * drops the drafts that are unlikely to be mentions. It runs just before `merge`, whichever steps
 * are configured.
 */
export const assignConfidence: Step = (work, resources) => {
  const { verifier, tagger } = resources.model ?? {};
  // The verifier would take a tagger that is left out for one that found nothing.
  if (verifier && !work.hasGivenSpans && (work.tagged || !tagger)) {
    verify(work, resources, verifier);
    return;
  }
  const evidenceOf = evidenceFinder(work, resources);
  for (const draft of work.drafts) {
    if (draft.link && !hasOwnConfidence(draft)) {
      const ranked = work.hasGivenSpans ? draft.linkProbability : undefined;
      setConfidence(draft, ranked ?? sigmoid(logOddsOf(evidenceOf(draft))));
    }
  }
};

/** A pattern is the user's own rule, and the memory has counted decisions. */
function hasOwnConfidence({ provenance, linkProbability }: Draft): boolean {
  return (
    provenance?.strategy === 'pattern' ||
    (provenance?.strategy === 'memory' && linkProbability === undefined)
  );
}

function verify(work: Work, resources: Resources, weights: Weights): void {
  const scores = new Map<Draft, number>();
  verifierFeatures(work, resources).forEach((features, index) => {
    const draft = work.drafts[index];
    const probability = sigmoid(scoreOf(weights, features));
    const confidence = probability * (draft.linkProbability ?? 1);
    const isWanted = isAskedFor(draft, work, resources);
    const isDoubted = draft.isTentative && draft.provenance?.matcher !== 'tagger';
    if (
      !isWanted &&
      probability < (isDoubted ? MIN_DOUBTED_PROBABILITY : MIN_MENTION_PROBABILITY)
    ) {
      return;
    }
    scores.set(draft, isWanted ? 1 : (probability + confidence) / 2);
    draft.isTentative &&= !isWanted && probability < MIN_MENTION_PROBABILITY;
    if (draft.link && !isWanted && confidence < MIN_CONFIDENCE) {
      leaveOpen(draft, reasonForDoubt(draft));
    } else if (draft.link && !hasOwnConfidence(draft)) {
      setConfidence(draft, confidence);
    }
  });
  const kept = [...scores.keys()];
  const byScore = (a: Draft, b: Draft) =>
    (scores.get(b) ?? 0) - (scores.get(a) ?? 0) || byPriority(a, b);
  work.drafts = resources.nested ? kept : withoutOverlaps(kept, byScore);
}

/** Patterns, added labels and decisions that are newer than the model all overrule it. */
function isAskedFor({ provenance, spans }: Draft, { text }: Work, resources: Resources): boolean {
  const words = quote(text, spans);
  return (
    provenance?.matcher === 'pattern' ||
    isCurated(resources.knowledgeBase, words) ||
    (acceptsOf(resources.memory.recall(words)) > 0 && hasUpdatesSinceTraining(words, resources))
  );
}

function reasonForDoubt({ isTentative }: Draft): string {
  return isTentative ? 'The words may not be a mention here.' : 'No candidate is likely enough.';
}

/** Two digits are all that the estimate can claim, and it never claims certainty. */
function setConfidence(draft: Draft, probability: number): void {
  const confidence = Math.min(99, Math.round(100 * probability)) / 100;
  const { matcher, strategy, reason } = draft.provenance ?? {};
  // The usual case gets one shape, which V8 makes and copies several times faster.
  draft.provenance =
    matcher && strategy && reason
      ? { matcher, strategy, confidence, reason }
      : { ...draft.provenance, confidence };
}

function sigmoid(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}
