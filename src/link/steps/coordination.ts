import type { Sense } from '../../kb/sense';
import { linkedIds, linkTo } from '../../model/mention';
import { shiftSpan } from '../../text/edits';
import { extent, spansKey, union, type Span } from '../../text/span';
import { withoutOuterSpace } from '../../text/sentences';
import { memoizeByWords, type LabelLookup } from '../approximate/labels';
import { sensesOfPhrase } from '../candidates';
import { expansionsOf, joinPieces, type Expansion } from '../coordinations';
import { draftOn, isCovered, newDraft, type Interpretation } from '../drafts';
import { interpret } from '../interpret';
import { listStyleOf } from '../listStyle';
import { listsAround } from '../lists';
import { tokensOf, type Draft, type Resources, type Step } from '../work';

/**
 * Finds coordinations that share words with a mention. "lung and liver cancer" becomes one
 * composite mention, or one mention for each member, as the list style says.
 */
export const findCoordinations: Step = (work, resources) => {
  if (work.hasGivenSpans) {
    work.drafts
      .filter(({ meanings }) => meanings.length === 0)
      .forEach((draft) => linkAsList(draft, resources));
    return;
  }
  const { index } = resources.labelSearch;
  const added: Draft[] = [];
  const addedSpans = new Set<string>();
  const isTaken = (spans: Span[]) =>
    (spans.length === 1 && draftOn(work.drafts, spans[0])) || addedSpans.has(spansKey(spans));
  const listsOf = (span: Span) =>
    work.prescan?.listsAround(span) ?? listsAround(tokensOf(work), span, index);
  for (const { spans, isTentative, provenance } of work.drafts) {
    // The prescan knows no broken words, and they are not worth splitting the text into words.
    const isSkipped = isTentative || provenance?.matcher === 'hyphenation';
    for (const span of isSkipped ? [] : listsOf(extent(spans))) {
      const found =
        isTaken([span]) || cutsMention(work.drafts, span)
          ? []
          : draftsOfList(work.text, span, resources);
      if (found.length > 0) {
        added.push(...found.filter((draft) => !isTaken(draft.spans)));
        found.forEach((draft) => addedSpans.add(spansKey(draft.spans)));
        break;
      }
    }
  }
  work.drafts = work.drafts.concat(added);
};

/** Whether a mention reaches out of the span, as "lip pits" does in "cleft lip and palate, lip". */
function cutsMention(drafts: Draft[], { start, end }: Span): boolean {
  return (
    isCovered(drafts, { start: start - 1, end: start + 1 }) ||
    isCovered(drafts, { start: end - 1, end: end + 1 })
  );
}

const listsIn = memoizeByWords((phrase, lookup) => readList(phrase, lookup, { mustShare: true }));

function draftsOfList(text: string, span: Span, resources: Resources): Draft[] {
  const phrase = text.slice(span.start, span.end);
  const members = listsIn(resources)(phrase);
  if (!members) {
    return [];
  }
  const style = listStyleOf(resources);
  if (style === 'composite') {
    return [newDraft([span], phrase, composite(members))];
  }
  return members.map(({ pieces, words, interpretation }) => {
    const inText = pieces.map((piece) => shiftSpan(piece, span.start));
    const spans = union(inText).map((piece) => withoutOuterSpace(text, piece));
    return newDraft(style === 'gapped' ? spans : [extent(spans)], words, interpretation);
  });
}

interface Member {
  pieces: Span[];
  /** The member's full form, including the shared words. */
  words: string;
  interpretation: Interpretation;
}

/**
 * Returns the members of the first expansion in which all are labels and not all the same concept.
 */
function readList(
  phrase: string,
  lookup: LabelLookup,
  { mustShare }: { mustShare: boolean },
): Member[] | undefined {
  // Phrases that are separated only by commas are as often clauses as list members.
  if (!/\b(and|or|nor)\b|\//i.test(phrase)) {
    return undefined;
  }
  const sharesWords = (expansion: Expansion) => expansion.some((pieces) => pieces.length > 1);
  const expansions = expansionsOf(phrase);
  for (const expansion of mustShare ? expansions.filter(sharesWords) : expansions) {
    const members = readMembers(phrase, expansion, lookup);
    if (members && new Set(members.map(bestId)).size > 1) {
      const apart = mustShare ? expansions.find((other) => !sharesWords(other)) : undefined;
      return apart && readMembers(phrase, apart, lookup) ? undefined : members;
    }
  }
  return undefined;
}

function readMembers(
  phrase: string,
  expansion: Expansion,
  lookup: LabelLookup,
): Member[] | undefined {
  const found: { pieces: Span[]; words: string; senses: Sense[] }[] = [];
  for (const pieces of expansion) {
    const words = joinPieces(phrase, pieces);
    const senses = sensesOfPhrase(lookup, words);
    if (senses.length === 0) {
      return undefined;
    }
    found.push({ pieces, words, senses });
  }
  return found.map(({ pieces, words, senses }) => {
    const interpretation = interpret(lookup.knowledgeBase, senses, words);
    const reason = `The words are a member of a list, and stand for “${words}”.`;
    const provenance = { matcher: 'coordination', ...interpretation.provenance, reason };
    return { pieces, words, interpretation: { ...interpretation, provenance } };
  });
}

function bestId({ interpretation }: Member): string {
  return linkedIds(interpretation).at(0) ?? interpretation.meanings[0].id;
}

function composite(members: Member[]): Interpretation {
  const reason = `The words are a list of ${members.map(({ words }) => `“${words}”`).join(' and ')}.`;
  return {
    className: members[0].interpretation.className,
    status: 'SELECTED',
    link: linkTo(...new Set(members.map(bestId))),
    meanings: [],
    provenance: { matcher: 'coordination', strategy: 'coordination', reason },
  };
}

/** Links a draft to several concepts if it is a coordination. The draft must be a known mention. */
export function linkAsList(draft: Draft, resources: Resources): void {
  const members = readList(draft.words, resources, { mustShare: false });
  if (members) {
    const linked = composite(members);
    Object.assign(draft, linked, { className: draft.className ?? linked.className });
  }
}
