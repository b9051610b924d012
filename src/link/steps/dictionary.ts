import type { KnowledgeBase } from '../../kb/knowledgeBase';
import type { Sense } from '../../kb/sense';
import type { Match, TermMatch } from '../../match/match';
import type { PatternSettings } from '../../match/patterns';
import { linkTo } from '../../model/mention';
import { memoizeWeakly, memoizeWords } from '../../util/collections';
import { counted } from '../../util/strings';
import { interpretWords } from '../candidates';
import { newDraft, UNINTERPRETED, type Interpretation } from '../drafts';
import { interpret } from '../interpret';
import type { Draft, Step } from '../work';

/**
 * A cache entry: the last interpretation of a surface form, and the senses that it was computed
 * from.
 */
interface LastInterpretation {
  words: string;
  senses: readonly Sense[];
  interpretation: Interpretation;
}

/** Cached, because a few thousand terms account for most mentions in any corpus. */
const lastInterpretationsIn = memoizeWeakly<KnowledgeBase, (words: string) => LastInterpretation>(
  () => memoizeWords((words) => ({ words, senses: [], interpretation: UNINTERPRETED })),
);

/** Finds the knowledge base's labels and the user's patterns. */
export const findLabels: Step = (work, { matcher, knowledgeBase }) => {
  const { text, regions } = work;
  if (work.hasGivenSpans) {
    for (const draft of work.drafts) {
      const interpretation = interpretWords(knowledgeBase, draft.words);
      Object.assign(draft, interpretation, {
        className: draft.className ?? interpretation?.className,
      });
    }
    return;
  }
  for (const [index, region] of regions.entries()) {
    for (const match of matcher.match(text, region, work.prescan?.keyHits[index])) {
      work.drafts.push(toDraft(knowledgeBase, match, text));
    }
  }
};

function toDraft(knowledgeBase: KnowledgeBase, match: Match, text: string): Draft {
  const spans = [{ start: match.start, end: match.end }];
  const words = text.slice(match.start, match.end);
  if ('pattern' in match) {
    return newDraft(spans, words, interpretPattern(knowledgeBase, match.pattern));
  }
  if (match.distance > 0) {
    return newDraft(spans, words, interpretFuzzyMatch(knowledgeBase, match, words));
  }
  const { senses } = match;
  const last = lastInterpretationsIn(knowledgeBase)(words);
  if (
    senses.length !== last.senses.length ||
    senses.some((sense, at) => sense !== last.senses[at])
  ) {
    last.interpretation = interpretLabel(knowledgeBase, senses, last.words);
    last.senses = senses;
  }
  return newDraft(spans, last.words, last.interpretation);
}

function interpretLabel(
  knowledgeBase: KnowledgeBase,
  senses: readonly Sense[],
  words: string,
): Interpretation {
  const { className, status, link, meanings, provenance } = interpret(knowledgeBase, senses, words);
  const isTentative = senses.every(({ confidence }) => confidence === 'POSSIBLE');
  return {
    className,
    status,
    link,
    meanings,
    isTentative,
    provenance: { matcher: 'exact', ...provenance },
  };
}

function interpretFuzzyMatch(
  knowledgeBase: KnowledgeBase,
  { senses, distance }: TermMatch,
  words: string,
): Interpretation {
  const { provenance, ...interpretation } = interpret(knowledgeBase, senses, words);
  const difference = `The words are ${counted(distance, 'edit')} away from a label.`;
  const reason = `${difference} ${provenance?.reason ?? ''}`.trim();
  return {
    ...interpretation,
    provenance: { matcher: 'fuzzy', ...provenance, reason },
    metadata: { referent: { distance } },
  };
}

function interpretPattern(knowledgeBase: KnowledgeBase, pattern: PatternSettings): Interpretation {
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
