import { rankMeanings } from '../../model/meanings';
import { linkedIds } from '../../model/mention';
import { withClosingBracket } from '../../text/resize';
import { spansKey } from '../../text/span';
import { counted } from '../../text/strings';
import { readingOf } from '../candidates';
import { linksByCount, type Recollection } from '../learning/memory';
import { tokensOf } from '../tokens';
import type { Draft, Resources, Step } from '../work';

/** Suggests what people have chosen for the same words, also for words that are in no dictionary. */
export const applyMemory: Step = (work, resources) => {
  const { memory } = resources;
  if (memory.isEmpty) {
    return;
  }
  const tokens = work.hasGivenSpans ? [] : tokensOf(work);
  const taken = new Set(work.drafts.map(({ spans }) => spansKey(spans)));
  tokens.forEach(({ start, folded }, first) => {
    for (let last = first, beginning = folded; memory.hasBeginning(beginning);) {
      const end = withClosingBracket(work.text, { start, end: tokens[last].end }).end;
      const words = work.text.slice(start, end);
      if (memory.recall(words)?.links.size && !taken.has(spansKey([{ start, end }]))) {
        const reading = readingOf(resources.knowledgeBase, words);
        work.drafts.push({
          spans: [{ start, end }],
          words,
          status: 'TO_DISAMBIGUATE',
          meanings: reading?.meanings ?? [],
          provenance: { matcher: 'memory' },
        });
      }
      if (tokens[++last]?.gap === undefined) {
        break;
      }
      beginning += ` ${tokens[last].folded}`;
    }
  });
  work.drafts.forEach((draft) => recallLink(draft, resources, work.hasGivenSpans));
};

/** Gives a draft the link that its words have most often had. If two tie, it is left open. */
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
  // Each decision weighs twice as much as all that the labels say.
  const fromLabels = draft.meanings.map((meaning) => ({
    ...meaning,
    probability: meaning.probability / 2,
  }));
  const isClear = best.count > (next?.count ?? 0);
  const [className] = [...best.classes].sort((a, b) => b[1] - a[1])[0];
  const reason = isClear
    ? `People have chosen this for these words ${counted(best.count, 'time')}.`
    : 'People have linked these words in several ways.';
  Object.assign(draft, {
    meanings: rankMeanings([...remembered, ...fromLabels]),
    className: (keepsClass ? draft.className : undefined) ?? className ?? draft.className,
    status: isClear ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link: isClear ? best.link : undefined,
    isDoubtful: false,
    provenance: {
      matcher: draft.provenance?.matcher,
      strategy: isClear ? 'memory' : undefined,
      confidence: isClear ? shareOf(best.count, known) : undefined,
      reason,
    },
  } satisfies Partial<Draft>);
}

/** One unseen dissent is allowed for, so that a single decision is not taken for certainty. */
function shareOf(count: number, known: Recollection): number {
  return (
    count /
    (linksByCount(known).reduce((sum, other) => sum + other.count, 0) + known.rejections + 0.25)
  );
}
