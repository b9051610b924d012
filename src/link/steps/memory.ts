import { rankCandidates } from '../../model/candidates';
import { linkedIds } from '../../model/mention';
import { withClosingBracket } from '../../text/resize';
import { memoize } from '../../util/collections';
import { counted } from '../../util/strings';
import { interpretWords } from '../candidates';
import { draftOn, newDraft, UNINTERPRETED } from '../drafts';
import { linksByCount, type TermCounts } from '../learning/memory';
import { tokensOf, type Draft, type Resources, type Step, type Work } from '../work';

/**
 * Suggests the links that users chose before for the same terms, including terms in no knowledge
 * base.
 */
export const applyMemory: Step = (work, resources) => {
  if (resources.memory.isEmpty) {
    return;
  }
  if (work.hasGivenSpans) {
    work.drafts.forEach((draft) => recallLink(draft, resources, true));
    return;
  }
  const { memory } = resources;
  const isLocal = memoize((words: string) => {
    const known = memory.recall(words);
    return known !== undefined && memory.isLocalShorthand(known);
  });
  const drafts = work.drafts.concat(findRemembered(work, resources));
  drafts.filter(({ words }) => !isLocal(words)).forEach((draft) => recallLink(draft, resources));
  // "PD" for Parkinson's disease in one text says little about a text that lacks that disease.
  // A single letter has too many other uses even in a text that has it.
  const named = new Set(drafts.flatMap(linkedIds));
  work.drafts = drafts.filter((draft) => {
    if (!isLocal(draft.words)) {
      return true;
    }
    const [best] = linksByCount(memory.recall(draft.words));
    const isSupported = draft.words.length > 1 && linkedIds(best).every((id) => named.has(id));
    if (isSupported) {
      recallLink(draft, resources);
    }
    return isSupported || draft.provenance?.matcher !== 'memory';
  });
};

/** As "ES) cells" does. A term such as "(R)-warfarin" is remembered with both brackets. */
const LEAVES_BRACKET = /^[^(]*\) /;

/** Creates drafts for the occurrences of remembered terms that have no draft yet. */
function findRemembered(work: Work, { memory, knowledgeBase }: Resources): Draft[] {
  const tokens = tokensOf(work);
  const found: Draft[] = [];
  tokens.forEach(({ start, folded }, first) => {
    for (let last = first, prefix = folded; memory.hasPrefix(prefix);) {
      const span = {
        start,
        end: withClosingBracket(work.text, { start, end: tokens[last].end }).end,
      };
      const words = work.text.slice(start, span.end);
      if (
        !draftOn(work.drafts, span) &&
        memory.recall(words)?.links.size &&
        !LEAVES_BRACKET.test(words)
      ) {
        const meanings = interpretWords(knowledgeBase, words)?.meanings ?? [];
        found.push(
          newDraft([span], words, {
            ...UNINTERPRETED,
            meanings,
            provenance: { matcher: 'memory' },
          }),
        );
      }
      if (tokens[++last]?.gap === undefined) {
        break;
      }
      prefix += ` ${tokens[last].folded}`;
    }
  });
  return found;
}

/**
 * Gives a draft the link that was chosen most often for its term. On a tie, the draft is left
 * unlinked.
 */
export function recallLink(
  draft: Draft,
  { memory, knowledgeBase }: Resources,
  keepsClass = false,
): void {
  const known = memory.recall(draft.words);
  const [best, next] = linksByCount(known);
  if (!known || !best) {
    return;
  }
  const remembered = linksByCount(known).flatMap(({ link, count }) =>
    linkedIds({ link }).length === 1
      ? linkedIds({ link }).map((id) => ({
          id,
          className: knowledgeBase.find(id)?.className,
          probability: count,
        }))
      : [],
  );
  // One decision weighs twice as much as all the evidence from labels.
  const fromLabels = draft.meanings.map((candidate) => ({
    ...candidate,
    probability: candidate.probability / 2,
  }));
  const isClear = best.count > (next?.count ?? 0);
  const [className] = [...best.classes].sort((a, b) => b[1] - a[1])[0];
  const reason = isClear
    ? `People have chosen this for these words ${counted(best.count, 'time')}.`
    : 'People have linked these words in several ways.';
  Object.assign(draft, {
    meanings: rankCandidates([...remembered, ...fromLabels]),
    className: (keepsClass ? draft.className : undefined) ?? className ?? draft.className,
    status: isClear ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link: isClear ? best.link : undefined,
    isTentative: false,
    provenance: {
      matcher: draft.provenance?.matcher,
      strategy: isClear ? 'memory' : undefined,
      confidence: isClear ? shareOf(best.count, known) : undefined,
      reason,
    },
  } satisfies Partial<Draft>);
}

/**
 * The fraction of decisions for a link, smoothed so that a single decision does not give certainty.
 */
function shareOf(count: number, known: TermCounts): number {
  return (
    count /
    (linksByCount(known).reduce((sum, other) => sum + other.count, 0) + known.rejections + 0.25)
  );
}
