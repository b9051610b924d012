import type { Draft, Resources } from '../../work';
import { agreementWith, normalizerOf } from '../norms';
import { coversClass } from '../selection';
import type { MappingEntry } from '../settings';
import { DEFAULT_MAPPING, MAPPING_STRATEGIES } from './registry';
import type { ConceptHit } from './strategy';

export interface Survivors {
  strategy: MappingEntry['strategy'];
  /** Sorted best first, and never empty. */
  hits: ConceptHit[];
}

/**
 * Returns a function that tries the mapping strategies in order until one accepts some hits. It
 * caches its results, so create one for each document.
 */
export function survivorFinder(resources: Resources): (draft: Draft) => Survivors | undefined {
  const known = new Map<string, Survivors | undefined>();
  return (draft) => {
    const { words, className, hits = [] } = draft;
    const key = JSON.stringify([words, className, hits.map(({ sense }) => sense.concept)]);
    if (!known.has(key)) {
      known.set(key, findSurvivors(draft, resources));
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

function findSurvivors(draft: Draft, resources: Resources): Survivors | undefined {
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
