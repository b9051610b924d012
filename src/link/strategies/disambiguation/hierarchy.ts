import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { memoize, memoizeWeakly } from '../../../util/collections';
import { evidenceConcepts } from './evidence';
import type { DisambiguationStrategy } from './strategy';

/** How many edges are followed from a concept. Further up, everything is related. */
const MAX_STEPS = 2;
/** The winner needs this many times the score of the next. */
const MIN_RATIO = 2;
const MIN_SCORE = 0.25;

/** Maps the concepts that a concept's edges lead to, and itself, to a weight that halves with each edge. */
const surroundingsIn = memoizeWeakly(({ graph }: KnowledgeBase) =>
  memoize((concept: number) => {
    const weights = new Map([[concept, 1]]);
    for (const [reached, weight] of weights) {
      for (const { target } of weight > 2 ** -MAX_STEPS ? graph.edgesFrom(reached) : []) {
        weights.set(target, weights.get(target) ?? weight / 2);
      }
    }
    return weights;
  }),
);

/** A concept that is linked in the passage, and how near it is to some other concept. */
interface Neighbour {
  concept: number;
  weight: number;
}

/** Selects the candidate that is nearest in the hierarchy to the passage's other links. */
export const hierarchy: DisambiguationStrategy = {
  hasScope: true,
  start({ passages, knowledgeBase }, { scope, threshold = MIN_SCORE }) {
    const surroundingsOf = surroundingsIn(knowledgeBase);
    const nearestIn = passages.summaries(scope, (drafts) => {
      const nearest = new Map<number, Neighbour>();
      for (const concept of new Set(
        drafts.flatMap((one) => evidenceConcepts(one, knowledgeBase)),
      )) {
        surroundingsOf(concept).forEach((weight, reached) => {
          if (weight > (nearest.get(reached)?.weight ?? 0)) {
            nearest.set(reached, { concept, weight });
          }
        });
      }
      return nearest;
    });
    return ({ draft, candidates }) => {
      const nearest = nearestIn(draft);
      const neighbours = candidates.map(({ index }) => neighbourOf(surroundingsOf(index), nearest));
      return {
        scores: neighbours.map((neighbour) => neighbour?.weight ?? 0),
        isClear: (best, rival) =>
          candidates.length > 1 && best >= threshold && best >= MIN_RATIO * rival,
        explain(winner) {
          const { concept } = neighbours[candidates.indexOf(winner)] as Neighbour;
          const { name } = knowledgeBase.conceptAt(concept);
          return `This ${scope} also has “${name}”, which is nearest to this concept in the hierarchy.`;
        },
      };
    };
  },
};

/** The linked concept with the shortest path to a candidate. */
function neighbourOf(surroundings: Map<number, number>, nearest: Map<number, Neighbour>) {
  let best: Neighbour | undefined;
  for (const [reached, own] of surroundings) {
    const other = nearest.get(reached);
    if (other && own * other.weight > (best?.weight ?? 0)) {
      best = { concept: other.concept, weight: own * other.weight };
    }
  }
  return best;
}
