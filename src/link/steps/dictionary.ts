import { singularOf } from '../../kb/curation/english';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { isFoundInTexts, type Sense } from '../../kb/sense';
import type { Match, TermMatch } from '../../match/match';
import type { PatternSettings } from '../../match/patterns';
import { linkTo } from '../../model/mention';
import type { Span } from '../../text/span';
import { memoizeWeakly, memoizeWords } from '../../util/collections';
import { counted } from '../../util/strings';
import { matchBrokenWords } from '../brokenWords';
import { interpretWords, sensesOfWords } from '../candidates';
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
  /** The length of an article that the mention is better without, or 0. */
  article: number;
}

/** Cached, because a few thousand terms account for most mentions in any corpus. */
const lastInterpretationsIn = memoizeWeakly<KnowledgeBase, (words: string) => LastInterpretation>(
  () => memoizeWords((words) => ({ words, senses: [], interpretation: UNINTERPRETED, article: 0 })),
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
  // A pattern sees the text exactly as it is written.
  const labelsIn = (joined: string, all: Span) =>
    matcher.match(joined, all).filter((match) => !('pattern' in match));
  for (const [index, region] of regions.entries()) {
    for (const match of matcher.match(text, region, work.prescan?.keyHits[index])) {
      work.drafts.push(toDraft(knowledgeBase, match, text.slice(match.start, match.end)));
    }
    for (const { match, words } of matchBrokenWords(text, region, labelsIn)) {
      const draft = toDraft(knowledgeBase, match, words);
      const reason = `Without the hyphen, the words are “${words}”. ${draft.provenance?.reason ?? ''}`;
      draft.provenance = { ...draft.provenance, matcher: 'hyphenation', reason };
      work.drafts.push(draft);
    }
  }
};

function toDraft(knowledgeBase: KnowledgeBase, match: Match, words: string): Draft {
  const spans = [{ start: match.start, end: match.end }];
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
    last.article = lengthOfArticle(knowledgeBase, senses, last.words);
  }
  if (last.article > 0) {
    const span = { start: match.start + last.article, end: match.end };
    return newDraft([span], last.words.slice(last.article), last.interpretation);
  }
  return newDraft(spans, last.words, last.interpretation);
}

/** "the brain" is a synonym of "brain", whereas "The Hague" needs its article. */
function lengthOfArticle(knowledgeBase: KnowledgeBase, senses: readonly Sense[], words: string) {
  const length = /^the\s+/i.exec(words)?.[0].length ?? 0;
  const without =
    length > 0 && !/^\S+ \p{Lu}/u.test(senses[0].text)
      ? sensesOfWords(knowledgeBase, words.slice(length))
      : [];
  return senses.every(({ concept }) => without.some((other) => other.concept === concept))
    ? length
    : 0;
}

/**
 * Adds the concept that is named by the singular, if the words are only short for a collection of
 * such things: "lungs" is a synonym of "pair of lungs", but mostly the plural of "lung".
 */
function withSingular(knowledgeBase: KnowledgeBase, senses: readonly Sense[], words: string) {
  const ending = ` of ${words.toLowerCase()}`;
  const isCollection = ({ concept, scope }: Sense) =>
    scope !== 'name' && knowledgeBase.conceptAt(concept).name.endsWith(ending);
  if (!words.endsWith('s') || !senses.every(isCollection)) {
    return senses;
  }
  const singular = sensesOfWords(knowledgeBase, singularOf(words)).filter(isFoundInTexts);
  return [...singular.filter(({ scope }) => scope === 'name'), ...senses];
}

function interpretLabel(
  knowledgeBase: KnowledgeBase,
  senses: readonly Sense[],
  words: string,
): Interpretation {
  const { className, status, link, meanings, provenance } = interpret(
    knowledgeBase,
    withSingular(knowledgeBase, senses, words),
    words,
  );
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
