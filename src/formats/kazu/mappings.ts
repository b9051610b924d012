// Converts between a KAZU entity's mappings and candidates, and a mention's link and `meanings`.
// KAZU saves sets in arbitrary order, so mappings and candidate ids are sorted on reading.
import { isDeepStrictEqual } from 'node:util';
import { splitId } from '../../kb/ids';
import { linkedIds, linkTo, type Meaning, type Provenance } from '../../model/mention';
import { compareText } from '../../util/strings';
import type { Annotation } from '../common/additions';
import { OUR_NAME, type Candidate, type KeptEntity, type Mapping } from './schema';

/** KAZU's link confidence levels as numbers. */
const LEVELS = { HIGHLY_LIKELY: 0.9, PROBABLE: 0.7, POSSIBLE: 0.5 } as const;
type Level = keyof typeof LEVELS;

type Linking = Pick<KeptEntity, 'mappings' | 'linking_candidates'>;

/** The `search_score` of an exact match. */
const FULL_SCORE = 100;

/** Returns the mention that KAZU's own keys imply, without Referent's additions. */
export function annotationOf(entity: Linking & Pick<KeptEntity, 'entity_class'>): Annotation {
  const chosen = chosenMappings(entity.mappings ?? []);
  return {
    className: entity.entity_class,
    status: chosen.length > 0 ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link: chosen.length > 0 ? linkTo(...idsOfMappings(chosen)) : undefined,
    meanings: meaningsOf(entity),
    provenance: chosen.length > 0 ? provenanceOf(chosen[0]) : undefined,
  };
}

function isAmbiguous(mapping: Mapping): boolean {
  return mapping.disambiguation_confidence === 'AMBIGUOUS';
}

/**
 * Returns the mappings that form the link. Cross-references name the same concept again, so they
 * count only if there is no direct mapping.
 */
function chosenMappings(mappings: Mapping[]): Mapping[] {
  const chosen = mappings.filter((mapping) => mapping.idx !== '' && !isAmbiguous(mapping));
  const direct = chosen.filter((mapping) => mapping.xref_source_parser_name === undefined);
  return (direct.length > 0 ? direct : chosen).sort(compareMappings);
}

function compareMappings(a: Mapping, b: Mapping): number {
  return compareText(a.idx, b.idx) || compareText(JSON.stringify(a), JSON.stringify(b));
}

function idsOfMappings(mappings: Mapping[]): string[] {
  return [...new Set(mappings.map(({ idx }) => idx))].sort(compareText);
}

function provenanceOf(mapping: Mapping): Provenance | undefined {
  const { string_match_strategy: strategy, disambiguation_confidence: level } = mapping;
  const choice = level === undefined || level === 'AMBIGUOUS' ? 1 : LEVELS[level];
  const confidence = Math.min(LEVELS[mapping.string_match_confidence], choice);
  return strategy === OUR_NAME ? undefined : { strategy, confidence };
}

function idsAndSources([{ associated_id_sets: sets }]: Candidate): [string, string][] {
  const pairs = sets.flatMap((set) => set.ids_and_source ?? []).filter(([id]) => id !== '');
  return pairs.sort(([a], [b]) => compareText(a, b));
}

/**
 * Returns the candidates: each id with its best synonym's score, plus KAZU's ambiguous mappings.
 */
function meaningsOf({ mappings = [], linking_candidates: candidates = [] }: Linking): Meaning[] {
  const scores = new Map<string, number>();
  for (const candidate of candidates) {
    const [, { exact_match: isExact, search_score: score = 0 }] = candidate;
    for (const [id] of idsAndSources(candidate)) {
      scores.set(id, Math.max(scores.get(id) ?? 0, isExact ? 1 : score / FULL_SCORE));
    }
  }
  const rivals = idsOfMappings(mappings.filter(isAmbiguous)).filter((id) => id !== '');
  for (const id of rivals.filter((rival) => !scores.has(rival))) {
    scores.set(id, 1 / rivals.length);
  }
  return Array.from(scores, ([id, probability]) => ({ id, probability })).sort(
    (a, b) => b.probability - a.probability,
  );
}

/** Returns the original mappings if the link is unchanged, otherwise mappings for the new link. */
export function mappingsFor(mention: Annotation, kept: Linking): Mapping[] {
  const { mappings = [] } = kept;
  const ids = [...new Set(linkedIds(mention))];
  const isUnchanged = isDeepStrictEqual(
    new Set(ids),
    new Set(idsOfMappings(chosenMappings(mappings))),
  );
  if (!isUnchanged || mention.link?.kind === 'nil') {
    return ids.map((id) => mappingTo(id, mention, kept));
  }
  const offered = new Set(['', ...mention.meanings.map(({ id }) => id)]);
  return mappings.filter((mapping) => !isAmbiguous(mapping) || offered.has(mapping.idx));
}

function mappingTo(id: string, { provenance }: Annotation, kept: Linking): Mapping {
  const known = kept.mappings?.find(({ idx }) => idx === id);
  if (known) {
    const choice = {
      disambiguation_confidence: 'HIGHLY_LIKELY',
      disambiguation_strategy: OUR_NAME,
    } as const;
    return { ...known, xref_source_parser_name: undefined, ...(isAmbiguous(known) && choice) };
  }
  return {
    // Documents do not store concept labels, so use the id.
    default_label: id,
    ...originOf(id, kept.linking_candidates ?? []),
    idx: id,
    string_match_strategy: provenance?.strategy ?? OUR_NAME,
    string_match_confidence: levelOf(provenance?.confidence ?? 1),
  };
}

function originOf(id: string, candidates: Candidate[]): Pick<Mapping, 'source' | 'parser_name'> {
  for (const candidate of candidates) {
    const pair = idsAndSources(candidate).find(([each]) => each === id);
    if (pair) {
      return { source: pair[1], parser_name: candidate[0].parser_name };
    }
  }
  return { source: sourceOf(id), parser_name: OUR_NAME };
}

function sourceOf(id: string): string {
  return splitId(id).namespace.toUpperCase() || OUR_NAME;
}

function levelOf(confidence: number): Level {
  if (confidence >= LEVELS.HIGHLY_LIKELY) {
    return 'HIGHLY_LIKELY';
  }
  return confidence >= LEVELS.PROBABLE ? 'PROBABLE' : 'POSSIBLE';
}

/** KAZU's candidates are synonyms. New candidates use the mention's own words as the synonym. */
interface Synonym {
  match: string;
  norm: string;
  isSymbolic: boolean;
}

/** Returns the original candidates that the mention still has, plus one for each new candidate. */
export function candidatesFor(meanings: Meaning[], kept: Linking, synonym: Synonym): Candidate[] {
  const offered = new Set(meanings.map(({ id }) => id));
  const candidates = (kept.linking_candidates ?? []).filter((candidate) => {
    const pairs = idsAndSources(candidate);
    return pairs.length === 0 || pairs.some(([id]) => offered.has(id));
  });
  const held = new Set(meaningsOf({ ...kept, linking_candidates: candidates }).map(({ id }) => id));
  for (const { id, probability } of meanings) {
    if (id !== '' && !held.has(id)) {
      held.add(id);
      candidates.push([
        {
          raw_synonyms: [synonym.match],
          synonym_norm: synonym.norm,
          parser_name: OUR_NAME,
          is_symbolic: synonym.isSymbolic,
          associated_id_sets: [{ ids_and_source: [[id, sourceOf(id)]] }],
          aggregated_by: 'UNAMBIGUOUS',
        },
        { search_score: FULL_SCORE * Math.min(1, Math.max(0, probability)) },
      ]);
    }
  }
  return candidates;
}
