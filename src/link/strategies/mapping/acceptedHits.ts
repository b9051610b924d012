import type { Draft, Resources } from '../../work';
import { agreementWith, normalizerOf } from '../norms';
import { coversClass } from '../selection';
import type { MappingEntry } from '../settings';
import { DEFAULT_MAPPING, MAPPING_STRATEGIES } from './registry';
import type { ConceptHit } from './strategy';

/** The approximate matches that a mapping strategy accepted. */
export interface AcceptedHits {
  strategy: MappingEntry['strategy'];
  /** Sorted best first, and never empty. */
  hits: ConceptHit[];
}

/**
 * Returns a function that tries the mapping strategies in order until one accepts some hits. It
 * caches its results, so create one for each document.
 */
export function acceptedHitsFinder(
  resources: Resources,
): (draft: Draft) => AcceptedHits | undefined {
  const known = new Map<string, AcceptedHits | undefined>();
  return (draft) => {
    const { words, className, hits = [] } = draft;
    const key = JSON.stringify([words, className, hits.map(({ sense }) => sense.concept)]);
    if (!known.has(key)) {
      known.set(key, findAcceptedHits(draft, resources));
    }
    return known.get(key);
  };
}

export function conceptHitsOf({ hits = [] }: Draft, { knowledgeBase }: Resources): ConceptHit[] {
  return hits.map((hit) => ({ ...hit, concept: knowledgeBase.conceptAt(hit.sense.concept) }));
}

/** Drops the hits whose label has different numbers or type designations from the text. */
export function agreeingHits(words: string, hits: ConceptHit[]): ConceptHit[] {
  const agrees = agreementWith(words);
  return hits.filter(({ sense, concept }) => agrees(sense.text, concept.className));
}

function findAcceptedHits(draft: Draft, resources: Resources): AcceptedHits | undefined {
  const { words } = draft;
  const { settings, similarity } = resources;
  const agreeing = agreeingHits(words, conceptHitsOf(draft, resources));
  const className = draft.className ?? agreeing.at(0)?.concept.className;
  const isSymbolic = normalizerOf(className).isSymbol(words);
  const kind = isSymbolic ? 'symbolic' : 'nonSymbolic';
  const chain = settings.mapping?.[kind] ?? DEFAULT_MAPPING[kind];
  for (const { strategy, classes, threshold } of chain) {
    const hits = MAPPING_STRATEGIES[strategy].keep(
      agreeing.filter(({ concept }) => coversClass(classes, concept.className ?? className)),
      { words, isSymbolic, threshold, similarity },
    );
    if (hits.length > 0) {
      return { strategy, hits };
    }
  }
  return undefined;
}
