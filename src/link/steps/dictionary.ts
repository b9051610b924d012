import type { KnowledgeBase } from '../../kb/knowledgeBase';
import type { Match, TermMatch } from '../../match/match';
import type { PatternSettings } from '../../match/patterns';
import { linkTo } from '../../model/mention';
import { counted } from '../../text/strings';
import { readingOf } from '../candidates';
import { interpret } from '../interpret';
import type { Draft, Step } from '../work';

type Reading = Omit<Draft, 'spans' | 'words'>;

/** Finds the knowledge base's labels and the user's patterns. */
export const findLabels: Step = (work, { matcher, knowledgeBase }) => {
  const { text, regions, quick } = work;
  if (work.hasGivenSpans) {
    for (const draft of work.drafts) {
      const reading = readingOf(knowledgeBase, draft.words);
      Object.assign(draft, reading, { className: draft.className ?? reading?.className });
    }
    return;
  }
  const matches = regions.flatMap((region) => matcher.match(text, region, { quick }));
  work.drafts = work.drafts.concat(matches.map((match) => toDraft(knowledgeBase, match, text)));
};

function toDraft(knowledgeBase: KnowledgeBase, match: Match, text: string): Draft {
  const { start, end } = match;
  const words = text.slice(start, end);
  const reading =
    'pattern' in match
      ? readPattern(knowledgeBase, match.pattern)
      : readTerm(knowledgeBase, match, words);
  return { spans: [{ start, end }], words, ...reading };
}

function readTerm(
  knowledgeBase: KnowledgeBase,
  { senses, distance }: TermMatch,
  words: string,
): Reading {
  const { provenance, ...reading } = interpret(knowledgeBase, senses, words);
  const isDoubtful = senses.every(({ confidence }) => confidence === 'POSSIBLE');
  if (distance === 0) {
    return { ...reading, isDoubtful, provenance: { matcher: 'exact', ...provenance } };
  }
  const difference = `The words are ${counted(distance, 'edit')} away from a label.`;
  const reason = `${difference} ${provenance?.reason ?? ''}`.trim();
  return {
    ...reading,
    provenance: { matcher: 'fuzzy', ...provenance, reason },
    metadata: { referent: { distance } },
  };
}

function readPattern(knowledgeBase: KnowledgeBase, pattern: PatternSettings): Reading {
  const provenance = { matcher: 'pattern', reason: `The words match /${pattern.regex}/.` };
  if (pattern.id === undefined) {
    return { className: pattern.class, status: 'TO_DISAMBIGUATE', meanings: [], provenance };
  }
  const concept = knowledgeBase.find(pattern.id);
  const id = concept?.id ?? pattern.id;
  const className = pattern.class ?? concept?.className;
  return {
    className,
    status: 'SELECTED',
    link: linkTo(id),
    meanings: [{ id, className, probability: 1 }],
    provenance: { ...provenance, strategy: 'pattern', confidence: 1 },
  };
}
