import { extent } from '../../text/span';
import { groupBy, memoizeWeakly, memoizeWords } from '../../util/collections';
import { isCurated } from '../candidates';
import { doubtAbout, isLarge, type Doubt } from '../doubts';
import { leaveOpen } from '../drafts';
import { evidenceConcepts } from '../strategies/disambiguation/evidence';
import type { Draft, Resources, Step } from '../work';

/** Unlinks the matches that are seldom mentions and makes them tentative, or drops them. */
export const raiseDoubts: Step = (work, resources) => {
  if (work.hasGivenSpans) {
    return;
  }
  const known = doubtsIn(resources.labelSearch);
  let hasCapitals: boolean | undefined;
  work.drafts = work.drafts.filter((draft) => {
    if (draft.meanings.length === 0 || draft.provenance?.matcher === 'pattern') {
      return true;
    }
    const cached = known(draft.words);
    const doubt = (cached.doubt ??= findDoubt(draft, resources));
    if (doubt && doubt.action === 'open') {
      leaveOpen(draft, doubt.reason);
    } else if (doubt && doubt.action === 'dropIfCased') {
      return !(hasCapitals ??= /\p{Lu}/u.test(work.text));
    }
    return !doubt || doubt.action === 'open';
  });
  if (resources.nested && isLarge(resources)) {
    doubtInnerHeads(work.drafts, resources);
  }
};

/** By words, since the same words always have the same candidates. False means no doubt. */
const doubtsIn = memoizeWeakly(() => memoizeWords((): { doubt?: Doubt | false } => ({})));

function findDoubt(draft: Draft, resources: Resources): Doubt | false {
  const doubt = doubtAbout(draft, resources);
  return doubt !== undefined && !isCurated(resources.knowledgeBase, draft.words) && doubt;
}

/**
 * The last words of a term usually name what it is a kind of, as in "ulcerative colitis". Where the
 * hierarchy denies that, they do not have their own meaning: a "basal cell nevus" is no nevus.
 */
function doubtInnerHeads(drafts: Draft[], { knowledgeBase }: Resources): void {
  const linked = drafts.filter(({ link, provenance }) => link && provenance?.matcher !== 'pattern');
  for (const [outer, ...inner] of groupBy(linked, ({ spans }) => extent(spans).end).values()) {
    const [concept] = inner.length > 0 ? evidenceConcepts(outer, knowledgeBase) : [];
    const above = concept === undefined ? new Set() : knowledgeBase.graph.withAncestors(concept);
    for (const draft of above.size > 1 ? inner : []) {
      const isHead = !/\s(of|in|on|at|to)\s/.test(outer.words);
      if (isHead && !evidenceConcepts(draft, knowledgeBase).some((own) => above.has(own))) {
        leaveOpen(draft, `The words end “${outer.words}”, which is no kind of this concept.`);
      }
    }
  }
}
