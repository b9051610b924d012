import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { asExtras, type Pair, sideOf } from '../align';
import type { GoldAndSystem } from '../annotations';
import { prepareMentions, type PreparedMentions, type ScoringOptions } from '../prepare';
import { inTextOrder } from '../caseOrder';
import { describeCase, type JoinedPair, joinShifted, otherClassFinder } from '../cases';
import type { Corpus } from '../corpus';
import { alignByDocument, isDocumentLevel } from '../documentLevel';
import { PlaceFinder } from '../places';
import { isError, isOneSided } from '../outcomes';
import { countCauses } from './counts';
import { type SuspectedError, findSuspectedErrors } from './suspectedErrors';
import { scoreLikeElevant } from './elevant';
import { type Evidence, collectEvidence } from './evidence';
import { wrongClusters } from './nilClusters';
import { suggestCause } from './rules';
import { SpanIndex } from './spanIndex';
import { rankSuspects } from './suspects';
import { SystemUsage } from './systemUsage';
import {
  answersOf,
  type Case,
  type Cause,
  type Explanation,
  type Scope,
  type SystemExplanation,
} from './types';
import { asUnplaced } from './unplaced';
import { quoted, wordsAt } from './wording';

interface AlignedSystem {
  corpus: Corpus;
  sides: PreparedMentions;
  /** As returned by `align`. */
  pairs: Pair[];
}

interface ExplainInput {
  gold: Corpus;
  /** May be empty, in which case only suspected gold errors are found. */
  systems: AlignedSystem[];
  knowledgeBase?: KnowledgeBase;
  /** The options with which the mentions were prepared. */
  rules: ScoringOptions;
}

/** Lists each system's cases, suggests a cause for each error, and ranks suspected gold errors. */
export function explain({ gold, systems, knowledgeBase, rules }: ExplainInput): Explanation {
  const noSystem = { name: '', documents: new Map() };
  const sides = systems.at(0)?.sides ?? prepareMentions(gold, noSystem, rules);
  const withoutLimits = (system: Corpus) =>
    rules.className === undefined && !rules.inBranches
      ? { gold: [], system: [] }
      : prepareMentions(gold, system, { ...rules, className: undefined, inBranches: false });
  const unnarrowed = systems.map(({ corpus }) => withoutLimits(corpus));
  const withSpans = systems.filter((one) => !isDocumentLevel(one.sides));
  const annotations = { gold: sides.gold, systems: withSpans.map((one) => one.sides.system) };
  const evidence = collectEvidence(gold, annotations, knowledgeBase, sides.rules);
  const suspectedErrors = findSuspectedErrors(evidence);
  // Do not propose to add a mention where the gold has one of a class that is not scored.
  for (const { spanKey } of (unnarrowed.at(0) ?? withoutLimits(noSystem)).gold) {
    if (suspectedErrors.get(spanKey)?.[0].correction.kind === 'add') {
      suspectedErrors.delete(spanKey);
    }
  }
  const places = new PlaceFinder();
  return {
    systems: systems.map((system, index) =>
      explainSystem(
        { ...system, allClasses: unnarrowed[index] },
        evidence,
        suspectedErrors,
        places,
      ),
    ),
    suspects: rankSuspects(suspectedErrors, evidence, places),
  };
}

function explainSystem(
  { sides, pairs, allClasses }: AlignedSystem & { allClasses: GoldAndSystem },
  evidence: Evidence,
  suspectedErrors: Map<string, SuspectedError[]>,
  places: PlaceFinder,
): SystemExplanation {
  const { concepts, usage, votes } = evidence;
  const elevant = scoreLikeElevant(sides, evidence);
  const unplaced = (pair: Pair) =>
    asUnplaced(describeCase(pair, undefined, { named: concepts.named, places }), pair, concepts);
  if (isDocumentLevel(sides)) {
    const cases = alignByDocument(sides).map(unplaced);
    return { cases, causes: countCauses(cases), elevant: elevant.counts };
  }
  const clusters = wrongClusters(pairs);
  const systemUsage = new SystemUsage(sides, usage);
  const otherClassAt = otherClassFinder(allClasses, sides);
  const mentions = {
    gold: new SpanIndex(sideOf(pairs, 'gold')),
    system: new SpanIndex(sideOf(pairs, 'system')),
  };

  const cases = joinShifted(pairs).map((pair): Case => {
    const { outcome, shifted, gold, system, subject } = pair;
    const described = describeCase(pair, otherClassAt(pair), { named: concepts.named, places });
    const cluster = clusters.get(pair);
    const scope = cluster ? 'link' : scopeOf(pair, systemUsage);
    if (!scope) {
      return described;
    }
    const key = subject.spanKey;
    described.scope = scope;
    described.cause =
      classConflictIn(described) ??
      suggestCause({
        outcome,
        shifted,
        gold,
        system,
        subject,
        scope,
        concepts,
        usage,
        votes,
        systemUsage,
        mentions,
        cluster,
        words: wordsAt(subject),
        suspectedErrors: suspectedErrors.get(key)?.filter(({ score }) => score > 0.5) ?? [],
        neighbour: isOneSided(outcome)
          ? mentions[gold ? 'system' : 'gold'].overlapping(subject).at(0)
          : undefined,
        foundInParts: elevant.foundInParts.has(key),
      });
    const ofSystem = shifted && system && elevant.categories.get(system.spanKey);
    const ofSubject = elevant.categories.get(key);
    const categories = ofSystem ? [...(ofSubject ?? []), ...ofSystem] : ofSubject;
    described.elevant = categories?.length ? categories : undefined;
    return described;
  });
  for (const pair of asExtras(sides.misplaced)) {
    cases.push(unplaced(pair));
  }
  cases.sort(inTextOrder);
  return { cases, causes: countCauses(cases), elevant: elevant.counts };
}

/**
 * Handles a span whose class differs between the sides. The rules see only the scored class, and
 * would treat the span as unannotated.
 */
function classConflictIn(item: Case): Cause | undefined {
  const [gold, system] = answersOf(item);
  if (!item.otherClass || gold?.className === undefined || system?.className === undefined) {
    return undefined;
  }
  const evidence = `The gold gives ${quoted(gold.words)} the class ${gold.className}, and the system ${system.className}.`;
  return { class: 'AN', name: 'Cross-Type Disambiguation', evidence, confirmed: false };
}

function scopeOf(pair: JoinedPair, systemUsage: SystemUsage): Scope | undefined {
  if (isOneSided(pair.outcome)) {
    return 'mention';
  }
  if (isError(pair.outcome)) {
    return 'link';
  }
  return systemUsage.hasWrongClass(pair) ? 'type' : undefined;
}
