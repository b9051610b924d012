import { linkedIds, linkTo } from '../../model/mention';
import { shiftSpan } from '../../text/edits';
import { extent, spansKey, type Span } from '../../text/span';
import { readingOf } from '../candidates';
import { spell, unfoldings, type Unfolding } from '../coordinations';
import { interpret } from '../interpret';
import { stemsOf } from '../lookalikes/stems';
import { isJoined, tokensIn, tokensOf, type Token } from '../tokens';
import type { Draft, Resources, Step } from '../work';
import { sensesOfRewording } from './rewordings';

const CONJUNCTIONS = new Set(['and', 'or', 'nor']);
/** How many words beyond a mention a list may reach, on either side. */
const REACH = 7;

/**
 * Finds lists that share words with a mention. "lung and liver cancer" becomes one composite mention,
 * or with `nested` one for each member, which reaches to the words it shares.
 */
export const findCoordinations: Step = (work, resources) => {
  if (work.hasGivenSpans) {
    work.drafts
      .filter(({ meanings }) => meanings.length === 0)
      .forEach((draft) => linkAsList(draft, resources));
    return;
  }
  const tokens = tokensOf(work);
  const taken = new Set(work.drafts.map(({ spans }) => spansKey(spans)));
  for (const { spans } of work.drafts.filter(({ isDoubtful }) => !isDoubtful)) {
    for (const span of listsAround(tokens, extent(spans))) {
      const words = work.text.slice(span.start, span.end);
      const members = taken.has(spansKey([span]))
        ? undefined
        : readList(words, resources, { mustShare: true });
      if (members) {
        const found = resources.nested
          ? members.map(({ pieces, ...member }) => ({
              ...member,
              spans: [shiftSpan(extent(pieces), span.start)],
            }))
          : [composite({ spans: [span], words }, members)];
        work.drafts.push(...found.filter((draft) => !taken.has(spansKey(draft.spans))));
        found.forEach((draft) => taken.add(spansKey(draft.spans)));
        break;
      }
    }
  }
};

/** The spans that reach from a mention across a conjunction, the longest first. */
function listsAround(tokens: Token[], mention: Span): Span[] {
  const [from, to] = tokensIn(tokens, mention);
  const isConjunction = (token: Token | undefined) =>
    isJoinedOrListed(token) && CONJUNCTIONS.has(token.folded);
  const spans: Span[] = [];
  if (isConjunction(tokens[from - 1]) || tokens[from]?.gap?.trim() === '/') {
    for (
      let first = from - 1;
      first >= Math.max(0, from - REACH) && isJoinedOrListed(tokens[first + 1]);
      first--
    ) {
      spans.push(
        ...(isContent(tokens[first]) ? [{ start: tokens[first].start, end: mention.end }] : []),
      );
    }
  }
  if (isConjunction(tokens[to]) || /^[/,]$/.test(tokens[to]?.gap?.trim() ?? '')) {
    for (let last = to; last < to + REACH && isJoinedOrListed(tokens[last]); last++) {
      spans.push(
        ...(isContent(tokens[last]) ? [{ start: mention.start, end: tokens[last].end }] : []),
      );
    }
  }
  return spans.sort((a, b) => b.end - b.start - (a.end - a.start));
}

function isJoinedOrListed(token: Token | undefined): token is Token {
  return /^[/,]$/.test(token?.gap?.trim() ?? '') || isJoined(token);
}

function isContent({ stem, folded }: Token): boolean {
  return stem !== '' && !CONJUNCTIONS.has(folded);
}

type Member = Omit<Draft, 'spans'> & { pieces: Span[] };

/** The members of a list, if there is a reading in which each is a label and they are not all one concept. */
function readList(
  phrase: string,
  resources: Resources,
  { mustShare }: { mustShare: boolean },
): Member[] | undefined {
  // Words side by side with commas alone are as often two clauses as a list.
  if (!/\b(and|or|nor)\b|\//i.test(phrase)) {
    return undefined;
  }
  const sharesWords = (unfolding: Unfolding) => unfolding.some((pieces) => pieces.length > 1);
  const readings = unfoldings(phrase);
  const apart = readings.find((unfolding) => !sharesWords(unfolding));
  if (mustShare && apart && readMembers(phrase, apart, resources)) {
    return undefined;
  }
  for (const unfolding of mustShare ? readings.filter(sharesWords) : readings) {
    const members = readMembers(phrase, unfolding, resources);
    if (members && new Set(members.map(bestId)).size > 1) {
      return members;
    }
  }
  return undefined;
}

function readMembers(
  phrase: string,
  unfolding: Unfolding,
  resources: Resources,
): Member[] | undefined {
  const members: Member[] = [];
  for (const pieces of unfolding) {
    const member = readMember(spell(phrase, pieces), resources);
    if (!member) {
      return undefined;
    }
    members.push({ ...member, pieces });
  }
  return members;
}

function readMember(words: string, resources: Resources): Omit<Draft, 'spans'> | undefined {
  const { knowledgeBase } = resources;
  let reading = readingOf(knowledgeBase, words);
  if (!reading) {
    const senses = sensesOfRewording(resources, stemsOf(words));
    reading = senses.length > 0 ? interpret(knowledgeBase, senses, words) : undefined;
  }
  const reason = `The words are a member of a list, and stand for “${words}”.`;
  return (
    reading && {
      ...reading,
      words,
      provenance: { ...reading.provenance, matcher: 'coordination', reason },
    }
  );
}

function bestId(member: Member): string {
  return linkedIds(member).at(0) ?? member.meanings[0].id;
}

function composite(draft: Pick<Draft, 'spans' | 'words'>, members: Member[]): Draft {
  const reason = `The words are a list of ${members.map(({ words }) => `“${words}”`).join(' and ')}.`;
  return {
    ...draft,
    className: members[0].className,
    status: 'SELECTED',
    link: linkTo(...new Set(members.map(bestId))),
    meanings: [],
    provenance: { matcher: 'coordination', strategy: 'coordination', reason },
  };
}

/** For words that are known to be a mention. */
export function linkAsList(draft: Draft, resources: Resources): void {
  const members = readList(draft.words, resources, { mustShare: false });
  if (members) {
    const linked = composite(draft, members);
    Object.assign(draft, linked, { className: draft.className ?? linked.className });
  }
}
