import type { IdRules } from '../../kb/idRules';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { type Pair, sideOf } from '../align';
import type { Sides } from '../annotations';
import { prepareSides, type PreparedSides } from '../sides';
import { describeCase, type JoinedPair, joinShifted } from '../cases';
import type { Corpus } from '../corpus';
import { PlaceFinder } from '../places';
import { isError } from '../report';
import { countCauses } from './counts';
import { type Doubt, findDoubts } from './doubts';
import { scoreLikeElevant } from './elevant';
import { type Evidence, gatherEvidence } from './evidence';
import { wrongClusters } from './nilClusters';
import { suggestCause } from './rules';
import { SpanIndex } from './spanIndex';
import { rankSuspects } from './suspects';
import type { Case, Explanation, Scope, SystemExplanation } from './types';
import { sharesClass, wordsAt } from './wording';

export interface AlignedSystem {
  corpus: Corpus;
  sides: PreparedSides;
  /** In the order of `align`. */
  pairs: Pair[];
}

export interface ExplainInput {
  gold: Corpus;
  /** With none, there are only suspects. */
  systems: AlignedSystem[];
  knowledgeBase?: KnowledgeBase;
  /** Those by which the sides were prepared. */
  rules: IdRules;
}

/** Lists each system's cases, suggests a cause for each error, and ranks doubts about the gold. */
export function explain({ gold, systems, knowledgeBase, rules }: ExplainInput): Explanation {
  const sides =
    systems.at(0)?.sides ?? prepareSides(gold, { name: '', documents: new Map() }, rules);
  const annotations = { gold: sides.gold, systems: systems.map((one) => one.sides.system) };
  const evidence = gatherEvidence(gold, annotations, knowledgeBase, sides.rules);
  const doubts = findDoubts(evidence);
  const places = new PlaceFinder();
  return {
    systems: systems.map((system) => explainSystem(system, evidence, doubts, places)),
    suspects: rankSuspects(doubts, evidence.concepts.named, places),
  };
}

function explainSystem(
  { sides, pairs }: AlignedSystem,
  evidence: Evidence,
  doubts: Map<string, Doubt[]>,
  places: PlaceFinder,
): SystemExplanation {
  const { concepts, usage } = evidence;
  const elevant = scoreLikeElevant(sides, evidence);
  const clusters = wrongClusters(pairs);
  const hasWrongClass = classTest(sides);
  const opposite = {
    missing: new SpanIndex(sideOf(pairs, 'system')),
    extra: new SpanIndex(sideOf(pairs, 'gold')),
  };

  const cases = joinShifted(pairs).map((pair): Case => {
    const { outcome, shifted, gold, system, subject } = pair;
    const described = describeCase(pair, concepts.named, places);
    const cluster = clusters.get(pair);
    const scope = cluster ? 'link' : scopeOf(pair, hasWrongClass);
    if (!scope) {
      return described;
    }
    const key = subject.spanKey;
    const isOneSided = outcome === 'missing' || outcome === 'extra';
    described.scope = scope;
    described.cause = suggestCause({
      outcome,
      shifted,
      gold,
      system,
      subject,
      scope,
      concepts,
      usage,
      cluster,
      words: wordsAt(subject),
      doubts: doubts.get(key)?.filter(({ score }) => score > 0.5) ?? [],
      neighbour: isOneSided ? opposite[outcome].overlapping(subject).at(0) : undefined,
      foundInParts: elevant.foundInParts.has(key),
    });
    const ofSystem = shifted && system && elevant.categories.get(system.spanKey);
    const ofSubject = elevant.categories.get(key);
    const categories = ofSystem ? [...(ofSubject ?? []), ...ofSystem] : ofSubject;
    described.elevant = categories?.length ? categories : undefined;
    return described;
  });
  return { cases, causes: countCauses(cases), elevant: elevant.counts };
}

function scopeOf(pair: JoinedPair, hasWrongClass: (pair: Pair) => boolean): Scope | undefined {
  if (pair.outcome === 'missing' || pair.outcome === 'extra') {
    return 'mention';
  }
  if (isError(pair.outcome)) {
    return 'link';
  }
  return hasWrongClass(pair) ? 'type' : undefined;
}

/** Classes are compared only if the system uses any of the gold's names for them. */
function classTest(sides: Sides): (pair: Pair) => boolean {
  const [right, given] = [sides.gold, sides.system].map((side) =>
    [...new Set(side.map(({ mention }) => mention.className))]
      .filter((name) => name !== undefined)
      .join('|'),
  );
  const comparable = right !== '' && sharesClass(right, given);
  return ({ gold, system }) =>
    comparable &&
    gold?.mention.className !== undefined &&
    !sharesClass(gold.mention.className, system?.mention.className ?? '');
}
