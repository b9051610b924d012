// Converts between a SemText term's status and meanings, and a mention's link and candidates.
import { isDeepStrictEqual } from 'node:util';
import { rankCandidates } from '../../model/candidates';
import { isDecided, linkedIds, linkTo, type Meaning as OurMeaning } from '../../model/mention';
import type { Annotation } from '../common/additions';
import type { KeptTerm, Meaning, Term } from './schema';

type Choice = Pick<Term, 'meaningStatus' | 'selectedMeaning' | 'meanings'>;

/** Returns an error message if a term's status contradicts its selected meaning. */
export function choiceFault({ meaningStatus, selectedMeaning }: Choice): string | undefined {
  if (meaningStatus === 'SELECTED' || meaningStatus === 'REVIEWED') {
    const fault = `a ${meaningStatus} term needs a "selectedMeaning" with an id`;
    return selectedMeaning?.id ? undefined : fault;
  }
  return selectedMeaning ? `a ${meaningStatus} term cannot have a "selectedMeaning"` : undefined;
}

/** Returns the mention that SemText's own keys imply, without Referent's additions. */
export function annotationOf({ meaningStatus, selectedMeaning, meanings }: Choice): Annotation {
  const confidence = meaningStatus === 'SELECTED' ? selectedMeaning?.probability : undefined;
  return {
    status: meaningStatus,
    link: selectedMeaning ? linkTo(selectedMeaning.id) : undefined,
    meanings: candidatesAmong(meanings),
    provenance: confidence === undefined ? undefined : { confidence },
  };
}

/** Returns the candidates, best first. Drops empty and repeated ids, which only SemText allows. */
function candidatesAmong(meanings: Meaning[]): OurMeaning[] {
  const seen = new Set(['']);
  return meanings
    .toSorted((a, b) => b.probability - a.probability)
    .filter(({ id }) => !seen.has(id) && seen.add(id))
    .map(({ id, probability }) => ({ id, probability }));
}

/** Builds a term's status and meanings from its preserved data, updated with any changes. */
export function choiceFor(mention: Annotation, kept: KeptTerm | undefined): Choice {
  const meanings = meaningsFor(mention, kept?.meanings ?? []);
  const id = linkedIds(mention).at(0);
  if (id === undefined) {
    const meaningStatus = isDecided(mention) ? 'NOT_SURE' : 'TO_DISAMBIGUATE';
    return { meaningStatus, selectedMeaning: null, meanings };
  }
  const known = [kept?.selectedMeaning, ...meanings, ...(kept?.meanings ?? [])].find(
    (meaning) => meaning?.id === id,
  );
  const probability = mention.provenance?.confidence ?? known?.probability ?? 1;
  const isAsRead = probability === known?.probability;
  return {
    meaningStatus: isDecided(mention) ? 'REVIEWED' : 'SELECTED',
    selectedMeaning: isAsRead ? known : meaningOf(id, Math.max(0, probability), known),
    meanings,
  };
}

/**
 * Returns the original meanings if unchanged. A new list is distinct, sorted and sums to 1, as in
 * SemText.
 */
function meaningsFor({ meanings }: Annotation, kept: Meaning[]): Meaning[] {
  const scores = meanings.map(({ id, probability }) => ({ id, probability }));
  if (isDeepStrictEqual(scores, candidatesAmong(kept))) {
    return kept;
  }
  const known = new Map(kept.toReversed().map((meaning) => [meaning.id, meaning]));
  return rankCandidates(scores).map(({ id, probability }) =>
    meaningOf(id, probability, known.get(id)),
  );
}

function meaningOf(id: string, probability: number, known?: Meaning | null): Meaning {
  return known
    ? { ...known, probability }
    : { id, kind: 'UNKNOWN', probability, name: {}, description: {}, metadata: {} };
}
