import { comparePriors } from '../../kb/priors';
import { rankCandidates } from '../../model/candidates';
import type { Meaning } from '../../model/mention';
import { idSetsOf } from '../strategies/idSets';
import { MAPPING_STRATEGIES } from '../strategies/mapping/registry';
import type { ConceptHit } from '../strategies/mapping/strategy';
import {
  agreeingHits,
  conceptHitsOf,
  acceptedHitsFinder,
  type AcceptedHits,
} from '../strategies/mapping/acceptedHits';
import { guessBest, selectBest } from '../strategies/selection';
import type { Draft, Step, Work } from '../work';

/**
 * When no strategy accepts a hit, hits with different numbers or types are down-weighted by this
 * factor.
 */
const DISAGREEING_WEIGHT = 0.5;

/** Runs the mapping strategies, which decide which of a draft's approximate matches to accept. */
export const map: Step = (work, resources) => {
  const acceptedHitsOf = acceptedHitsFinder(resources);
  for (const draft of work.drafts.filter(({ link, hits }) => !link && hits?.length)) {
    const accepted = acceptedHitsOf(draft);
    if (accepted) {
      applyAccepted(work, draft, accepted);
    } else {
      offerCandidates(work, draft, conceptHitsOf(draft, resources));
    }
  }
};

function applyAccepted(work: Work, draft: Draft, { strategy, hits }: AcceptedHits): void {
  const { relation } = MAPPING_STRATEGIES[strategy];
  const setOf = idSetsOf(hits.map(({ sense }) => sense));
  const isOneSet = new Set(hits.map(({ sense }) => setOf(sense.concept))).size === 1;
  const match = `The words ${relation} “${hits[0].sense.text}”`;
  draft.meanings = candidatesOf(hits);
  if (isOneSet && !draft.isTentative) {
    selectBest(work, draft, { strategy, reason: `${match}.` });
  } else {
    const problem = isOneSet ? 'may not be a mention' : 'fit several concepts about equally well';
    draft.provenance = { ...draft.provenance, reason: `${match}, but ${problem}.` };
  }
}

function offerCandidates(work: Work, draft: Draft, hits: ConceptHit[]): void {
  const agreeing = new Set(agreeingHits(draft.words, hits));
  const weighed = hits.map((hit) =>
    agreeing.has(hit) ? hit : { ...hit, score: hit.score * DISAGREEING_WEIGHT },
  );
  draft.meanings = candidatesOf(weighed.sort((a, b) => b.score - a.score));
  if (work.hasGivenSpans && !draft.isTentative) {
    guessBest(work, draft);
  } else {
    draft.provenance = { ...draft.provenance, reason: 'No label is near enough to the words.' };
  }
}

function candidatesOf(hits: ConceptHit[]): Meaning[] {
  // Of equally similar candidates, the more common comes first.
  const byPrior = hits.toSorted((a, b) => comparePriors(a.concept, b.concept));
  return rankCandidates(
    byPrior.map(({ concept: { id, className }, score }) => ({ id, className, probability: score })),
  );
}
