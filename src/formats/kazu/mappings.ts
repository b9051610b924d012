// Between an entity's mappings and candidates, and a mention's link and meanings. KAZU holds mappings
// and a candidate's ids in sets, and saves them in any order, so they are read sorted.
import { isDeepStrictEqual } from 'node:util';
import { splitId } from '../../kb/ids';
import { LEVELS, type Level } from '../../link/strategies/selection';
import { linkedIds, linkTo, type Meaning, type Provenance } from '../../model/mention';
import { compareText } from '../../util/strings';
import type { Annotation } from '../common/additions';
import { OUR_NAME, type Candidate, type KeptEntity, type Mapping } from './schema';

type Linking = Pick<KeptEntity, 'mappings' | 'linking_candidates'>;

/** The `search_score` of a synonym that equals the words. */
const FULL_SCORE = 100;

/** What an entity says in KAZU's own keys. */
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

/** A cross-reference names the same concept again, and would make the link a composite. */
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

/** Each id with the score of its best synonym, and then those that KAZU could not tell apart. */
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

/** The mappings that were read, as far as the mention still agrees with them. */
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
    // A document does not hold its concepts' labels.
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

/** A candidate is a synonym in KAZU. Ours are the mention's own words. */
interface Synonym {
  match: string;
  norm: string;
  isSymbolic: boolean;
}

/** The candidates that were read and are still among the meanings, and one for each new meaning. */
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
