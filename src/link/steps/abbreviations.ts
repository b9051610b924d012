import { linkTo } from '../../model/mention';
import { contains, countLeading, extent, overlaps, type Span } from '../../text/span';
import { groupBy } from '../../util/collections';
import { interpretWords } from '../candidates';
import type { Definition } from '../definitions';
import { draftOn, newDraft } from '../drafts';
import { definitionsIn, type Draft, type Resources, type Step, type Work } from '../work';
import { recallLink } from './memory';
import { hitsFor } from './search';

/** A long form supports a concept if it is at least this similar to one of the concept's labels. */
const MIN_AGREEMENT = 0.5;
/** A mention must cover this fraction of a long form to pass its link to the abbreviation. */
const MIN_COVER = 0.6;
const LINKING_WORD = /\s(of|in|and|or)\s/i;

/** Gives each occurrence of an abbreviation the link and candidates of its long form. */
export const linkAbbreviations: Step = (work, resources) => {
  const definitions = definitionsIn(work);
  if (definitions.length === 0) {
    return;
  }
  const ends = new Set(definitions.map(({ long }) => long.end));
  const endOf = ({ spans }: Draft) => spans[spans.length - 1].end;
  const byEnd = groupBy(
    work.drafts.filter((draft) => ends.has(endOf(draft))),
    endOf,
  );
  const added: Draft[] = [];
  for (const definition of definitions) {
    const source = sourceOf(definition, byEnd.get(definition.long.end) ?? [], work, resources);
    for (const use of definition.uses) {
      const draft = draftOn(work.drafts, use);
      if (source && draft) {
        const givenClass = work.hasGivenSpans ? draft.className : undefined;
        Object.assign(draft, copyOf(source, definition), {
          className: givenClass ?? source.className,
        });
      } else if (source && !work.hasGivenSpans) {
        added.push(newDraft([use], source.words, copyOf(source, definition)));
      } else if (draft) {
        checkAgainstLongForm(
          draft,
          work.text.slice(definition.long.start, definition.long.end),
          work,
          resources,
        );
      }
    }
  }
  expandWithinDrafts(work, definitions);
  work.drafts = work.drafts.concat(added);
};

/** The draft that an abbreviation stands for. `ending` are those that end where its long form does. */
function sourceOf({ long }: Definition, ending: Draft[], work: Work, resources: Resources) {
  const source = draftOn(ending, long) ?? ending.find((draft) => standsFor(draft, long));
  if (!source || !standsFor(source, long)) {
    return undefined;
  }
  const { start } = source.spans[0];
  // In "deleted in colorectal cancer (DCC)", the mention is not what the long form names.
  if (start >= long.start || work.hasGivenSpans) {
    return LINKING_WORD.test(work.text.slice(long.start, start)) ? undefined : source;
  }
  // The mention has more words than the short form, as in "maternal phenylketonuria (PKU)".
  const words = work.text.slice(long.start, long.end);
  const own = interpretWords(resources.knowledgeBase, words);
  if (own) {
    return newDraft([long], words, { ...own, isTagged: source.isTagged });
  }
  return LINKING_WORD.test(work.text.slice(start, long.start)) ? undefined : source;
}

function standsFor({ spans, isTentative }: Draft, long: Span): boolean {
  const { start, end } = extent(spans);
  return !isTentative && end - start >= MIN_COVER * (long.end - long.start);
}

function copyOf(source: Draft, { short }: Definition): Omit<Draft, 'spans'> {
  const { words, className, status, link, meanings, provenance, isTagged } = source;
  const reason = `The text defines “${short}” as “${words}”.`;
  const explanation = { ...provenance, matcher: 'abbreviation', reason };
  return {
    words,
    className,
    status,
    link,
    meanings,
    provenance: explanation,
    isTentative: false,
    isTagged,
  };
}

/**
 * Handles an abbreviation whose long form is not a mention. The draft stays, but keeps its link
 * only if the long form supports it.
 */
function checkAgainstLongForm(
  draft: Draft,
  longForm: string,
  { hasGivenSpans }: Work,
  resources: Resources,
): void {
  const short = draft.words;
  const near = hitsFor(longForm, resources).filter(({ score }) => score >= MIN_AGREEMENT);
  const agreeing = draft.meanings.filter(({ id }) =>
    near.some(({ sense }) => resources.knowledgeBase.conceptAt(sense.concept).id === id),
  );
  const reason = `The text defines “${short}” as “${longForm}”.`;
  const provenance = { matcher: draft.provenance?.matcher, reason };
  if (agreeing.length > 0) {
    Object.assign(draft, {
      words: longForm,
      status: 'SELECTED',
      link: linkTo(agreeing[0].id),
      isTentative: false,
      provenance: { ...provenance, strategy: 'abbreviation' },
    });
  } else if (hasGivenSpans || draft.isTagged) {
    const interpretation = interpretWords(resources.knowledgeBase, longForm);
    Object.assign(
      draft,
      { words: longForm, status: 'TO_DISAMBIGUATE', link: undefined, meanings: [], provenance },
      interpretation,
      { className: draft.className },
    );
    recallLink(draft, resources);
  } else if (draft.provenance?.matcher !== 'memory') {
    Object.assign(draft, {
      status: 'TO_DISAMBIGUATE',
      link: undefined,
      isTentative: true,
      provenance,
    });
  }
}

/**
 * Expands abbreviations inside drafts without candidates, as the long form of "G6PD deficiency" may
 * match.
 */
function expandWithinDrafts({ drafts, text }: Work, definitions: Definition[]): void {
  const withoutCandidates = drafts.filter(
    ({ link, meanings, spans }) => !link && meanings.length === 0 && spans.length === 1,
  );
  if (withoutCandidates.length === 0) {
    return;
  }
  const uses = definitions
    .flatMap(({ uses: own, long }) => own.map((use) => ({ use, long })))
    .sort((a, b) => a.use.start - b.use.start);
  for (const draft of withoutCandidates) {
    const [span] = draft.spans;
    const next = uses.at(countLeading(uses.length, (index) => uses[index].use.start < span.start));
    if (next && contains(span, next.use) && draft.words === text.slice(span.start, span.end)) {
      const longForm = overlaps(span, next.long) ? '' : text.slice(next.long.start, next.long.end);
      draft.words =
        text.slice(span.start, next.use.start) + longForm + text.slice(next.use.end, span.end);
    }
  }
}
