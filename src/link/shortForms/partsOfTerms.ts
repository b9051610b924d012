// Parts of a term that the text also has in full: "Merkel", or "α cells" for "pancreatic α cells".
import { greekAsNames } from '../../kb/curation/alphabets';
import { rankCandidates } from '../../model/candidates';
import { compareMentions, linkedIds } from '../../model/mention';
import { quote, spansKey } from '../../text/span';
import { groupBy } from '../../util/collections';
import { draftOn, isCovered, newDraft, type Interpretation } from '../drafts';
import type { Draft, Resources, Work } from '../work';
import { PART_KINDS, PLACE_KINDS, type Place } from './place';

const IS_PART = new Set<string>(PART_KINDS);

/** The drafts that are a label or a variant of one, as the prescan finds them too. */
export function termsAmong(drafts: Draft[]): Draft[] {
  return drafts.filter(
    ({ provenance, isTentative }) =>
      !isTentative && (provenance?.matcher === 'exact' || provenance?.matcher === 'rewording'),
  );
}

/** Returns drafts for the parts, and updates those that a part of a name has already. */
export function draftsOfParts(places: Place[], work: Work, resources: Resources): Draft[] {
  const isFree = (place: Place) =>
    draftOn(work.drafts, place.span) ? isOfName(place) : !isCovered(work.drafts, place.span);
  const free = places.filter((place) => IS_PART.has(place.kind) && isFree(place));
  if (free.length === 0) {
    return [];
  }
  const terms = new Map(
    termsAmong(work.drafts)
      .toReversed()
      .map((term) => [term.words, term]),
  );
  const bySpan = groupBy(free, ({ span }) => spansKey([span]));
  return [...bySpan.values()].flatMap((same) => {
    const { span } = same[0];
    const words = quote(work.text, [span]);
    const sourcesOf = ({ evidence }: Place) =>
      evidence.flatMap((term) => terms.get(quote(work.text, [term])) ?? []);
    const fitting = same
      .filter((place) =>
        sourcesOf(place).some((source) => mayStandFor(words, place, source, resources)),
      )
      .sort((a, b) => PLACE_KINDS.indexOf(a.kind) - PLACE_KINDS.indexOf(b.kind));
    if (fitting.length === 0) {
      return [];
    }
    const sources = oneForEachConcept(fitting.flatMap(sourcesOf));
    const known = draftOn(work.drafts, span);
    if (known) {
      reconsider(known, fitting[0], sources);
    }
    return known ? [] : newDraft([{ ...span }], words, standingFor(sources, fitting[0]));
  });
}

/** The first of the drafts that have the same best candidate, in text order. */
function oneForEachConcept(drafts: Draft[]): Draft[] {
  const byConcept = groupBy(drafts.sort(compareMentions), ({ meanings }) => meanings[0].id);
  return [...byConcept.values()].map(([first]) => first);
}

function isOfName({ kind }: Place): boolean {
  return kind === 'surname' || kind === 'first name' || kind === 'outer names';
}

/** What the knowledge base has to confirm, since the text alone would mislead. */
function mayStandFor(words: string, part: Place, source: Draft, resources: Resources): boolean {
  const { knowledgeBase, labelSearch } = resources;
  const concept = knowledgeBase.indexOf(source.meanings[0].id);
  if (concept === undefined || part.kind === 'agent') {
    return concept !== undefined;
  }
  if (isOfName(part) || part.kind === 'eponym') {
    // The capitals must not come from a heading or from the start of a sentence.
    return knowledgeBase.conceptAt(concept).labels.some(({ text }) => /\p{Lu}/u.test(text));
  }
  // Many kinds of cell are "progenitor cells", so no label of another concept may be nearer.
  const hits = labelSearch.find(greekAsNames(words));
  return hits.some(
    ({ value, score }) =>
      score === hits[0].score &&
      knowledgeBase.sensesOf(value).some((sense) => sense.concept === concept),
  );
}

function standingFor(sources: Draft[], part: Place): Interpretation {
  const matcher = isOfName(part) ? 'name-part' : 'short-form';
  const terms = sources.map(({ words }) => `“${words}”`).join(' or ');
  const reason = `The words are a part of ${terms}, which this text has in full.`;
  const meanings = rankCandidates(sources.flatMap((source) => source.meanings));
  const [{ className, status, link }] = sources;
  return sources.length === 1 && link
    ? { className, status, link, meanings, provenance: { matcher, strategy: 'full-form', reason } }
    : { status: 'TO_DISAMBIGUATE', meanings, provenance: { matcher, reason } };
}

const PERSON = /^(per|pers|person|people|human)s?$/i;

/** Handles a part that is a label too. */
function reconsider(draft: Draft, part: Place, sources: Draft[]): void {
  const isCandidate = (source: Draft) =>
    linkedIds(source).some((id) => draft.meanings.some((candidate) => candidate.id === id));
  const fitting = sources.filter(
    (source) =>
      isCandidate(source) || (part.kind === 'surname' && PERSON.test(source.className ?? '')),
  );
  if (fitting.length === 0 || draft.provenance?.matcher === 'pattern') {
    return;
  }
  const { meanings, provenance, ...rest } = standingFor(fitting, part);
  const others = draft.meanings.map((other) => ({ ...other, probability: other.probability / 4 }));
  if (rest.link && linkedIds(rest)[0] === linkedIds(draft)[0]) {
    return;
  }
  Object.assign(
    draft,
    { link: undefined, ...rest },
    {
      meanings: rankCandidates([...meanings, ...others]),
      provenance: { ...provenance, matcher: draft.provenance?.matcher },
      isTentative: false,
    },
  );
}
