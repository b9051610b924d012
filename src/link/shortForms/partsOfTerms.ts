// Parts of a term that the text also has in full: "Merkel", or "α cells" for "pancreatic α cells".
import { greekAsNames } from '../../kb/curation/alphabets';
import { rankCandidates } from '../../model/candidates';
import { linkedIds } from '../../model/mention';
import type { Span } from '../../text/span';
import { addTo, memoizeWeakly, memoizeWords } from '../../util/collections';
import type { StemIndex } from '../approximate/stemIndex';
import { draftOn, isCovered, newDraft, type Interpretation } from '../drafts';
import { isJoined, type Token } from '../tokens';
import { tokensOf, type Draft, type Resources, type Work } from '../work';
import { fitsAt, keyOfWord, partsOfTerm, type Part } from './parts';

/** A part, and the mentions that it may stand for. They have different candidates. */
interface Shortening {
  part: Part;
  sources: Draft[];
}

const partsIn = memoizeWeakly((index: StemIndex) =>
  memoizeWords((words) => partsOfTerm(words, index)),
);

export function findPartsOfTerms(work: Work, resources: Resources): Draft[] {
  const { index } = resources.labelSearch;
  const byFirstWord = shorteningsIn(work.drafts, index);
  const found: Draft[] = [];
  const tokens = byFirstWord.size > 0 ? tokensOf(work) : [];
  for (let first = 0; first < tokens.length; first++) {
    const shortenings = byFirstWord.get(keyOfWord(tokens[first].lexeme, index));
    shortenings?.forEach(({ part, sources }) => {
      if (hasWords(tokens, first, part, index) && fitsAt(part, tokens, first, work.text, index)) {
        const span = { start: tokens[first].start, end: tokens[first + part.keys.length - 1].end };
        found.push(...draftsOfPart(span, { part, sources }, work, resources));
      }
    });
  }
  return found;
}

/** Returns a new draft for an occurrence of a part, or updates the draft that it has already. */
function draftsOfPart(span: Span, { part, sources }: Shortening, work: Work, resources: Resources) {
  const known = draftOn(work.drafts, span);
  const words = work.text.slice(span.start, span.end);
  const isFree = known ? isOfName(part) : !isCovered(work.drafts, span);
  if (!isFree || !sources.some((source) => mayStandFor(words, part, source, resources))) {
    return [];
  }
  if (known) {
    reconsider(known, part, sources);
    return [];
  }
  return [newDraft([span], words, standingFor(sources, part))];
}

function shorteningsIn(drafts: Draft[], index: StemIndex): Map<string, Shortening[]> {
  const partsOf = partsIn(index);
  const byName = new Map<string, Shortening>();
  const byFirstWord = new Map<string, Shortening[]>();
  for (const draft of drafts) {
    const isSure = !draft.isTentative && draft.meanings.length > 0;
    for (const part of isSure ? partsOf(draft.words) : []) {
      const known = byName.get(part.name);
      if (!known) {
        const shortening = { part, sources: [draft] };
        byName.set(part.name, shortening);
        addTo(byFirstWord, part.keys[0], shortening);
      } else if (!known.sources.some(({ meanings }) => meanings[0].id === draft.meanings[0].id)) {
        known.sources.push(draft);
      }
    }
  }
  return byFirstWord;
}

function hasWords(tokens: Token[], first: number, { keys }: Part, index: StemIndex): boolean {
  return keys.every((key, at) => {
    const token = tokens[first + at];
    return at === 0 || (isJoined(token) && keyOfWord(token.lexeme, index) === key);
  });
}

function isOfName({ kind }: Part): boolean {
  return kind === 'surname' || kind === 'first name' || kind === 'outer names';
}

/** What the knowledge base has to confirm, since the text alone would mislead. */
function mayStandFor(words: string, part: Part, source: Draft, resources: Resources): boolean {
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

function standingFor(sources: Draft[], part: Part): Interpretation {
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
function reconsider(draft: Draft, part: Part, sources: Draft[]): void {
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
